//! What correct grammars mean.

use super::{EXTERNAL, WHOLE_NOTATION, rules, sound};
use crate::{ParsedGrammar, read, snake_case};
use grammar_base::model::*;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

fn body(text: &str) -> ParsedGrammar {
    sound(&format!("grammar G; {text}"))
}

fn token_names(parsed: &ParsedGrammar) -> Vec<&str> {
    parsed.grammar.tokens.iter().skip(2).map(|token| token.name.as_str()).collect()
}

fn first_alternative(parsed: &ParsedGrammar) -> &Alternative {
    &parsed.grammar.rules[RuleId(0)].alternatives[0]
}

#[test]
fn header() {
    let ParsedGrammar { grammar, source, .. } = sound(WHOLE_NOTATION);
    assert_eq!((grammar.name.as_str(), grammar.class), ("Whole", Class::Lr(LrClass::Lr1)));
    assert_eq!(grammar.docs, ["Every part of the notation but `extern`."]);
    let options = &grammar.options;
    assert!(options.ignore_case && options.bytes && options.trace && options.canonical);
    assert_eq!((options.table, options.max_depth), (false, Some(100)));
    assert_eq!(options.conflicts.unwrap().0, ConflictCounts { shift_reduce: 1, reduce_reduce: 0 });
    assert_eq!(source.line(grammar.class_place).map(|it| it.number), Some(8));
    let header = source.header.unwrap();
    assert_eq!(header.visibility.to_string(), "pub (crate)");
    assert_eq!(header.generics.params.len(), 2);
    assert_eq!(header.generics.where_clause.unwrap().predicates.len(), 1);
    let parameters: Vec<_> =
        header.parameters.iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
    assert_eq!(parameters, ["builder: &'a mut B", "limit: Map < u8 , u8 >"]);
    assert_eq!(source.error_type.unwrap().to_string(), "Box < dyn Fault + Send >");
}

#[test]
fn every_form_of_item() {
    assert_eq!(
        rules(&sound(WHOLE_NOTATION)),
        [
            "stmt_list ::= (stmt)*",
            r#"stmt ::= "if" expr stmt #[greedy] ("else" stmt)? | "get" ID ++? "," ("from" ID | ()) NEWLINE | BEGIN INDENT stmt_list DEDENT | error ";""#,
            r#"expr ::= expr ("+" | "-" | "<" | ">>") expr | #[prec(NEG)] "-" expr | expr "!" | "{" pair!(ID, expr) ** "," "}" type? | "'" (TEXT | "${" expr "}")* "'" LONG+ b"\xff" | NUM"#,
            r#"type ::= () | "as" ID"#,
            r#"pair!(ID, expr) ::= ID ":" expr"#,
        ]
    );
}

#[test]
fn bindings_and_actions() {
    let ParsedGrammar { grammar, source, .. } = sound(WHOLE_NOTATION);
    let alternatives = &grammar.rules[RuleId(1)].alternatives;
    let bindings =
        alternatives[..2].iter().flat_map(|a| &a.items).filter_map(|i| i.binding.as_ref());
    let bindings: Vec<_> =
        bindings.map(|b| (source.code(b.pattern).to_string(), b.spanned)).collect();
    let expected = [("c", false), ("mut a", false), ("b", false), ("names", true)];
    assert_eq!(bindings, expected.map(|(pattern, spanned)| (pattern.to_owned(), spanned)));
    let action = alternatives[0].action.as_ref().unwrap();
    assert_eq!(source.code(action.span.unwrap()).to_string(), "span");
    assert!(source.code(action.code).to_string().starts_with("{ Stmt :: If"));
}

#[test]
fn token_declarations() {
    let grammar = sound(WHOLE_NOTATION).grammar;
    let token = |name: &str| grammar.tokens.iter().find(|token| token.name == name).unwrap();
    assert_eq!(token("NUM").label.as_deref(), Some("a number"));
    assert_eq!(token("NUM").docs, ["Digits."]);
    assert_eq!(token("BEGIN").literal.as_deref(), Some("BEGIN"));
    assert!(token("\"get\"").soft.is_some() && token("\">>\"").split.is_some());
    assert_eq!(token("\"+\"").level, Some(LevelId(1)));
    assert_eq!(grammar.levels[LevelId(3)].markers, ["NEG"]);
    let lexicon = &grammar.lexicon;
    assert_eq!(grammar.tokens[lexicon.indent.as_ref().unwrap().dedent].name, "DEDENT");
    assert!(lexicon.modes.iter().all(|mode| !mode.skips_whitespace));
    assert_eq!(lexicon.matchers[MatcherId(0)].priority, -1);
    let matchers = |text: &str| {
        let text = Text::Literal(text.to_owned());
        let found = lexicon.matchers.iter().filter(|matcher| matcher.text == text);
        found
            .map(|m| (m.mode, m.token.is_some(), m.extension.is_some(), m.mode_change))
            .collect::<Vec<_>>()
    };
    let main = ModeId::MAIN;
    let string = ModeId(1);
    let push = |mode| Some(ModeChange::Push(mode));
    let pop = Some(ModeChange::Pop);
    assert_eq!(matchers("'"), [(main, true, false, push(string)), (string, true, false, pop)]);
    assert_eq!(matchers("${"), [(string, true, true, push(main))]);
    assert_eq!(matchers("/*"), [(main, false, true, None)]);
    assert_eq!(matchers("if"), [(main, true, false, None)]);
}

#[test]
fn external_tokens() {
    let ParsedGrammar { grammar, source, .. } = sound(EXTERNAL);
    assert!(grammar.lexicon.matchers.is_empty());
    let arms = &grammar.lexicon.external.as_ref().unwrap().arms;
    let summary: Vec<_> = arms
        .iter()
        .map(|arm| (grammar.tokens[arm.token].description(), arm.payload.len()))
        .collect();
    assert_eq!(summary, [("`+`".into(), 0), ("a number".into(), 1), ("NAME".into(), 2)]);
    assert!(source.code(arms[2].pattern).to_string().ends_with("B > (text)"));
}

#[test]
fn equal_strings_are_one_token_numbered_by_first_appearance() {
    let parsed = body(
        r##"left "-" "unused"; s ::= '+' "+" PLUS r"a+" r#"a+"# r"b+" "-" "IF";
            token PLUS = "+"; token B = r"b+"; token IF;"##,
    );
    assert_eq!(token_names(&parsed), ["\"-\"", "PLUS", "r\"a+\"", "B", "IF"]);
    assert_eq!(parsed.grammar.lexicon.matchers.len(), 5);
    assert_eq!(parsed.grammar.levels[LevelId(0)].markers, ["\"unused\""]);
    assert!(parsed.grammar.lexicon.modes[ModeId::MAIN].skips_whitespace);
    assert_eq!(token_names(&sound(r#"#[ignore_case] grammar G; s ::= "If" "IF";"#)), ["\"If\""]);
    assert!(!body("skip; s ::= 'a';").grammar.lexicon.modes[ModeId::MAIN].skips_whitespace);
}

#[test]
fn no_word_is_reserved() {
    let words = "token skip left soft mode indent extern type grammar pub mut where fn error ε";
    for word in words.split(' ') {
        let parsed = body(&format!("pub {word} -> u8 ::= 'a'\n{word}\n{word}; s ::=\n{word};"));
        assert_eq!(
            rules(&parsed),
            [format!("{word} ::= \"a\" {word} {word}"), format!("s ::= {word}")]
        );
        let parsed = body(&format!("token {word} = 'a'; left\n{word}; s ::=\n{word} 'b';"));
        assert_eq!(rules(&parsed), [format!("s ::= {word} \"b\"")]);
        body(&format!("mode m {{ token {word} = 'a'; }} s ::=\n{word};"));
        body(&format!("extern T {{ {word} => T::A }} s ::=\n{word};"));
    }
    let parsed = body("s ::= both!('a', 'b'); both!(left, right) ::=\nleft\nright;");
    assert_eq!(rules(&parsed)[1], r#"both!("a", "b") ::= "a" "b""#);
}

#[test]
fn silent_items() {
    let parsed = body(
        r#"token PLUS = "+"; s ::= "+" PLUS r"a" plain typed error "x"? id!("y") ();
           plain ::= ; typed -> u8 ::= ; id!(x) -> x ::= x;"#,
    );
    let silent: Vec<_> = first_alternative(&parsed).items.iter().map(|item| item.silent).collect();
    assert_eq!(silent, [true, false, false, true, false, true, false, false]);
    assert!(!parsed.grammar.rules[RuleId(3)].alternatives[0].items[0].silent);
}

#[test]
fn greedy_lands_on_what_can_go_on() {
    let marks = |text: &str| {
        let parsed = body(&format!("s ::= {text};"));
        let alternative = first_alternative(&parsed);
        let shown = parsed.grammar.show_alternative(alternative);
        (alternative.greedy.is_some(), shown.replace('"', "'"))
    };
    assert_eq!(marks("#[greedy] 'a' 'b'"), (true, "#[greedy] 'a' 'b'".into()));
    assert_eq!(marks("#[greedy] 'a'* 'b'"), (false, "#[greedy] 'a'* 'b'".into()));
    assert_eq!(marks("'a' x:#[greedy] 'b'?"), (false, "'a' #[greedy] 'b'?".into()));
    assert_eq!(
        marks("#[greedy] ('a' | | 'b')"),
        (false, "(#[greedy] 'a' | () | #[greedy] 'b')".into())
    );
}

#[test]
fn instances_are_shared_by_equal_arguments() {
    let parsed = body(
        r#"token P = "+"; s ::= list!('a') list!("a") list!(list!('a')) list!('a' 'b' | ε);
           list!(x) -> Vec<x> ::= x list!(x) | ;"#,
    );
    let names: Vec<_> =
        parsed.grammar.rules.iter().map(|rule| rule.name.replace('"', "'")).collect();
    assert_eq!(names, ["s", "list!('a')", "list!(list!('a'))", "list!(('a' 'b' | ()))"]);
    assert_eq!(parsed.grammar.rules[RuleId(1)].arguments[0].0, "x");
    let values_differ = body(r#"token P = "+"; s ::= id!(P P) id!("+" P); id!(x) -> x ::= x;"#);
    assert_eq!(values_differ.grammar.rules.len(), 3);
}

#[test]
fn the_first_rule_is_public_only_if_no_other_is() {
    let entries = |text| body(text).grammar.entries().map(|rule| rule.0).collect::<Vec<_>>();
    assert_eq!(entries("t!(x) ::= x; #[tree] a ::= t!(b); b ::= ;"), [0]);
    assert_eq!(entries("a ::= ; pub b ::= a; pub(super) <c-2> ::= ;"), [1, 2]);
}

#[test]
fn macro_fragments_are_transparent() {
    // Each `[…]` becomes an invisible group.
    fn hide(tokens: TokenStream) -> TokenStream {
        let hide_tree = |tree| match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                TokenTree::Group(Group::new(Delimiter::None, hide(group.stream())))
            }
            other => other,
        };
        tokens.into_iter().map(hide_tree).collect()
    }
    let text = r#"[] grammar [G]; token [A] = [[r"a"]]; [pub(crate)] [s] -> [Vec<u8>] ::= [x]:[A] ["b"] => [{ x }];"#;
    let parsed = read(hide(text.parse().unwrap()));
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(rules(&parsed), ["s ::= A \"b\""]);
    assert!(first_alternative(&parsed).action.is_some());
}

#[test]
fn function_names() {
    let names = ["TopLevel", "HTTPHeader", "expr", "Utf8Char", "A_B", "URL", "Größe"];
    let expected = ["top_level", "http_header", "expr", "utf8_char", "a_b", "url", "größe"];
    assert_eq!(names.map(snake_case), expected);
}
