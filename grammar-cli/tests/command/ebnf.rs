//! Importing BNF and EBNF as people print them.

use crate::harness::File;
use crate::support::textbook;

/// What `import` prints after the header, on one line.
#[track_caller]
pub fn rules(name: &str, text: &str) -> String {
    let rust = File::new(name, text).run("import").ok();
    let body = rust.split_once("LALR(1);").unwrap().1.trim_end().strip_suffix('}').unwrap();
    body.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn textbook_arrows_primes_and_epsilon() {
    let text = "E  → T E′\nE′ → + T E′ | ε\nT  -> F T'\nT' -> * F T’\n   -> ϵ\nF → ( E ) ∣ id\n";
    let expected = r#"pub E ::= T E_prime; E_prime ::= "+" T E_prime | (); T ::= F T_prime; T_prime ::= "*" F T_prime | (); F ::= "(" E ")" | "id";"#;
    assert_eq!(rules("g.bnf", text), expected);
    assert_eq!(rules("g.ebnf", text), expected);
    assert_eq!(rules("g.bnf", "E→TE'\nE'→+TE'|ε\nT→FT'\nT'→*FT'|λ\nF→(E)|id"), expected);
    assert_eq!(rules("g.bnf", "1. S -> aSb | ab"), r#"pub S ::= "a" S "b" | "a" "b";"#);
}

#[test]
fn every_textbook_row_reads_as_it_is_printed() {
    for line in include_str!("../../../tests/data/textbook.tsv").lines().skip(1) {
        let (name, text) = (line.split('\t').next().unwrap(), line.rsplit('\t').next().unwrap());
        let expected =
            textbook::named(name).cfg.body().split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(rules("g.bnf", text), format!("pub {expected}"));
        let arrows = text.replace(" ; ", "\n");
        let arrows: Vec<_> = arrows.lines().map(|rule| rule.replacen('=', "→", 1)).collect();
        assert_eq!(rules("g.bnf", &arrows.join("\n")), format!("pub {expected}"));
    }
}

#[test]
fn classic_bnf() {
    let text = "<if stmt> ::= if <test> then <stmt-list> ;\n<stmt-list> ::=\n  | <empty>\n  | <stmt-list> x := <number>\n<test> ::= x <= x | x < x";
    let expected = r#"pub if_stmt ::= "if" test "then" stmt_list ";"; stmt_list ::= () | stmt_list "x" ":=" number; test ::= "x" "<=" "x" | "x" "<" "x"; token number;"#;
    assert_eq!(rules("g.bnf", text), expected);
    File::new("g.bnf", text).run("check").says(0, "matches its own name: `number`");
    let quoted = "<type> ::= “int” | ‘[’ <type> ’]’ | \"\" | '\"' | \"'\"";
    assert_eq!(rules("g.bnf", quoted), r#"pub type_ ::= "int" | "[" type_ "]" | () | "\"" | "'";"#);
}

#[test]
fn unquoted_brackets_follow_the_file_name_and_say_so() {
    let text = "<e> → <t> {(+ | -) <t>}\n<t> → id [ ! ] | ( <e> )";
    let expected = r#"pub e ::= t (("+" | "-") t)*; t ::= "id" "!"? | "(" e ")";"#;
    assert_eq!(rules("g.ebnf", text), expected);
    File::new("g.bnf", "<b> ::= { <b> } | x").run("sets").says(0, "read as terminals");
}

#[test]
fn iso_ebnf() {
    let text = r#"(* The start comes last. *)
        digit excluding zero = "1" | "2" ; digit = "0" | digit excluding zero ;
        natural number = digit excluding zero, { digit } ;
        list = [ "-" ], natural number, 2 * "!", { ",", ? any letter ? }- ."#;
    let expected = r#"pub list ::= "-"? natural_number "!" "!" ("," any_letter)+; token natural_number = r"[12][012]*"; token any_letter;"#;
    assert_eq!(rules("g.ebnf", text), expected);
}

#[test]
fn wirth_with_ranges() {
    let text = "Call = name \"(\" [ Call { \",\" Call } ] \")\" .\nname = letter { letter | \"0\" … \"9\" } .\nletter = 'a'..'z' .";
    let expected =
        r#"pub Call ::= name "(" (Call ("," Call)*)? ")"; token name = r"[a-z][a-z0-9]*";"#;
    assert_eq!(rules("g.ebnf", text), expected);
}

#[test]
fn w3c_ebnf_parses_text() {
    let file = File::new(
        "xml.ebnf",
        r#"/* Elements with attributes. */
[1] element ::= '<' Name (S Name '=' Value)* '>' element* '</' Name '>' [ WFC: Names Match ]
[2] S       ::= (#x20 | #x9)+
[3] Name    ::= Start (Start | [-.0-9])*
[4] Start   ::= [a-zA-Z] | [#xC0-#xD6]
[4a] Value  ::= '"' ([^<"] - '&')* '"' | "'" [eE]? "'"
"#,
    );
    file.feed("parse", r#"<a-1 À="x y" b='E'><b></b></a-1>"#).ok();
    file.feed("parse", r#"<a b="&"></a>"#).says(1, "<stdin>:1:");
    file.feed("parse", "<1></1>").says(1, "expected Name");
}

#[test]
fn a_string_with_escapes_is_one_token() {
    let text = r#"list ::= '[' (string | list)* ']'
        string ::= '"' char* '"'
        char ::= [^"\] | '\' ["\n]"#;
    let tree = File::new("g.ebnf", text).feed("parse", r#"[ "a ] \"" [] ]"#).ok();
    assert!(tree.contains(r#"string "\"a ] \\\"\"""#), "{tree}");
}

#[test]
fn a_rule_about_characters_may_be_empty() {
    let file = File::new("g.ebnf", "s ::= '(' ws s? ')'\nws ::= [#x5F]* [.]?");
    for (input, code) in [("()", 0), ("(__.(.))", 0), ("(._)", 1)] {
        assert_eq!(file.feed("parse", input).code, code, "{input}");
    }
}

#[test]
fn mistakes_are_shown_in_place() {
    for (text, message, place) in [
        ("", "expected a rule", "1:1"),
        ("a = 'x' ;\nb = ( 'y' ;", "this `(` has no `)`", "2:5"),
        ("a = 'x ;", "this quote is not closed", "1:5"),
        ("a = 'x' ) ;", "unexpected `)`", "1:9"),
        ("a = 'x' (* ;", "this comment has no `*)`", "1:9"),
        ("a = 99999 * 'x' ;", "repeats to more than", "1:5"),
        ("a = 'z'..'a' ;", "runs backwards", "1:5"),
    ] {
        let output = File::new("g.ebnf", text).run("check");
        output.says(1, message);
        output.says(1, &format!("g.ebnf:{place}"));
    }
}

#[test]
fn damaged_text_gives_rust_or_an_error() {
    use grammar_cli::import::ebnf::{Dialect, import};
    let pieces = [
        "a", "B", "B'", "aBc", "<a b>", "'x'", "\"", "“y”", "[a-z]", "[^'", "#x41", "(", ")", "[",
        "]", "{", "}", "|", "*", "+", "?", "-", ",", ";", ".", "…", "2", "ε", " ", " ", "\n",
        "\nB → ", "\na = ", "::=", "é", "'\\'", "x₁",
    ];
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..3000 {
        let body: String =
            (0..rng.usize(..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let text = format!("a {} {body}\n", if rng.bool() { "=" } else { "::=" });
        let dialect = if rng.bool() { Dialect::Bnf } else { Dialect::Ebnf };
        let Ok(imported) = import(&text, grammar_cli::import::Choices::named("G"), dialect) else {
            continue;
        };
        let call = imported.text.split_once("! {").unwrap().1.strip_suffix("}\n").unwrap();
        let reading = grammar_core::front::read_str(call).expect(&text);
        assert_eq!(reading.diagnostics, [], "{text}{call}");
    }
}
