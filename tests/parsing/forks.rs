//! `#[fork]` and `GLR`.

use crate::expected;
use grammar_runtime::{ErrorKind, grammar};
use std::cell::Cell;

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Shown(String);

fn note(log: &mut Vec<String>, text: String) -> Shown {
    log.push(text.clone());
    Shown(text)
}

fn list(all: Vec<Shown>) -> String {
    Vec::from_iter(all.into_iter().map(|it| it.0)).join(" ")
}

back_ends! { arrows [coded shift_reduce]
    #[max_depth = 300]
    grammar(log: &mut Vec<String>) {
        token NAME = r"[a-z]+";
        token REGEX = r"/[^/]+/";
        soft "async";
        split REGEX;
        right "=>" "=";
        left "/";

        #[recover] #[tree] #[prefix] #[label = "an expression"]
        pub expr -> Shown
            ::= name:name => { note(log, name.to_owned()) }
              | text:REGEX => { note(log, text.to_owned()) }
              | name:name "=" value:expr => { note(log, format!("(set {name} {})", value.0)) }
              | a:expr "/" b:expr => { note(log, format!("(div {} {})", a.0, b.0)) }
              | "(" all:expr ++ "," ")" => { note(log, format!("(group {})", list(all))) }
              | "async" "(" all:expr ** "," ")" => { note(log, format!("(call {})", list(all))) }
              | #[fork] "async"? "(" all:parameter ** "," ")" "=>" body:expr => |span| {
                    note(log, format!("(arrow@{} [{}] {})", span.start, list(all), body.0))
                };
        name -> &'input str ::= NAME;
        parameter -> Shown
            ::= name:name => { note(log, format!("${name}")) }
              | name:name "=" value:expr => { note(log, format!("${name}={}", value.0)) };
    }

    fn parse(text: &str) -> String {
        G::parse_expr(text, &mut Vec::new()).unwrap().0
    }

    #[test]
    fn are_told_from_groups_at_any_distance() {
        assert_eq!(parse("(a, b)"), "(group a b)");
        assert_eq!(parse(" (a, b) => (c)"), "(arrow@1 [$a $b] (group c))");
        assert_eq!(parse("(a = (b = c) => b, d)"), "(group (set a (arrow@5 [$b=c] b)) d)");
        assert_eq!(parse("async (a) => async (a)"), "(arrow@0 [$a] (call a))");
    }

    #[test]
    fn read_split_tokens_inside_a_fork() {
        assert_eq!(parse("(a = b / c / /d/) => a"), "(arrow@0 [$a=(div (div b c) /d/)] a)");
        assert_eq!(parse("(a) / b / c"), "(div (div (group a) b) c)");
    }

    #[test]
    fn run_each_action_once_and_in_order() {
        let order = ["$a", "c", "(group c)", "$b=(group c)", "d", "(arrow@0 [$a $b=(group c)] d)"];
        let (text, mut log) = ("(a, b = (c)) => d", Vec::new());
        G::parse_expr(text, &mut log).unwrap();
        assert_eq!(std::mem::take(&mut log), order);
        assert_eq!(G::recover_expr(&format!("{text} ?"), &mut log).errors.len(), 1);
        assert_eq!(log, order);
    }

    #[test]
    fn fail_where_the_last_choice_does() {
        let error = G::parse_expr("(a, b) c", &mut Vec::new()).unwrap_err();
        assert_eq!((error.span().start, expected(&error)), (7, vec!["`=>`", "`/`", "end of input"]));
        let error = G::parse_expr("(a, (b)) => c", &mut Vec::new()).unwrap_err();
        assert_eq!((error.span().start, expected(&error)), (9, vec!["`/`", "end of input"]));
        let error = G::parse_expr("(a, b =", &mut Vec::new()).unwrap_err();
        assert!(error.is_incomplete() && error.to_string().contains("expected an expression, found"));
    }

    #[test]
    fn stay_open_through_a_repair() {
        let recovered = G::recover_expr("(a, b, c,, d) => e", &mut Vec::new());
        assert_eq!(recovered.value.unwrap().0, "(arrow@0 [$a $b $c $d] e)");
        assert_eq!(recovered.errors.len(), 1);
        for text in ["(a, b) => c", "(a, b c) => d", "(a, b ? ? ? ? ? ? , = = = , , ,"] {
            let tree = G::tree_expr(text);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            let has_parameter = tree.root().descendants().any(|node| node.name() == "parameter");
            assert!(has_parameter || !text.contains("=>"), "{tree:?}");
        }
    }

    #[test]
    fn end_a_prefix() {
        let (value, end) = G::prefix_expr("(a, b) ; c", &mut Vec::new()).unwrap();
        assert_eq!((&value.0[..], end), ("(group a b)", 6));
    }

    #[test]
    fn nest_without_multiplying() {
        let text = format!("{}a{}", "(a = ".repeat(200), ")".repeat(200));
        assert_eq!(parse(&text).matches("group").count(), 200);
        assert_eq!(parse(&text.replace(')', ") => a")).matches("arrow").count(), 200);
    }

    #[test]
    fn cannot_hide_nesting() {
        let text = format!("(a, b = {}c{})", "(".repeat(400), ")".repeat(400));
        let error = G::parse_expr(&text, &mut Vec::new()).unwrap_err();
        let errors = G::recover_expr(&text, &mut Vec::new()).errors;
        assert!(matches!(error.kind(), ErrorKind::TooDeep));
        assert_eq!(Vec::from_iter(errors.iter().map(ToString::to_string)), [error.to_string()]);
    }

    #[test]
    fn stay_open_for_long() {
        let text = format!("({}a) => b", "a, ".repeat(50_000));
        assert_eq!(parse(&text).matches("$a").count(), 50_001);
    }
}

back_ends! { the_marked_reading_wins [coded shift_reduce]
    #[allow(deprecated)]
    grammar() {
        pub far -> String
            ::= #[fork] "if" a:far => { format!("if({a})") }
              | "if" a:far "else" b:far => { format!("if({a}, {b})") }
              | "x" => { "x".into() };
        pub near -> String
            ::= "if" a:near b:#[fork] ["else" near] => { format!("if({a}{})", b.map_or(String::new(), |b| format!(", {b}"))) }
              | "x" => { "x".into() };
        pub runs -> Vec<usize> ::= run*;
        run -> usize ::= all:#[fork] "x"+ => { all.len() } | "x" "!" => { 0 };
    }

    #[test]
    fn whichever_it_is() {
        assert_eq!(G::parse_far("if if x else x").unwrap(), "if(if(x), x)");
        assert_eq!(G::parse_near("if if x else x").unwrap(), "if(if(x, x))");
    }

    #[test]
    fn unless_it_leads_nowhere() {
        assert_eq!(G::parse_far("if if x else x else x").unwrap(), "if(if(x, x), x)");
        assert_eq!(G::parse_runs("x x x x ! x").unwrap(), [3, 0, 1]);
    }
}

back_ends! { external [coded shift_reduce]
    grammar(pulled: &Cell<usize>) {
        extern String { "=" => text if text == "=", ";" => text if text == ";", WORD(text: String) => text }
        #[recover]
        pub lines -> Vec<(String, usize)> ::= line*;
        line -> (String, usize)
            ::= words:value+ ";" => { (words.concat(), pulled.get()) }
              | #[fork] words:target+ "=" ";" => { (words.concat(), pulled.get()) };
        value -> String ::= WORD;
        target -> String ::= word:WORD => { word.to_uppercase() };
    }

    #[test]
    fn tokens_are_pulled_only_until_one_choice_is_left() {
        let pulled = Cell::new(0);
        let words = |text: &'static str| text.split(' ').map(String::from).inspect(|_| pulled.set(pulled.get() + 1));
        let lines = G::parse_lines(words("a b = ; c d ; e ;"), &pulled).unwrap();
        assert_eq!(lines, [("AB".into(), 4), ("cd".into(), 7), ("e".into(), 9)]);
        let recovered = G::recover_lines(words("a b = = ; c d ;"), &pulled);
        assert_eq!((&recovered.value.unwrap()[0].0[..], recovered.errors.len()), ("AB", 1));
    }
}

back_ends! { layout_and_modes [coded shift_reduce]
    grammar() {
        indent;
        token NAME = r"[a-z]+";
        token "'" => push(string);
        mode string { token TEXT = r"[^']+"; token "'" => pop; }

        #[recover] #[tree]
        pub blocks -> Vec<&'static str> ::= block*;
        block -> &'static str
            ::= plain body "stop" NEWLINE => { "plain" }
              | #[fork] looping body "again" NEWLINE => { "looping" }
              | error NEWLINE => { "error" };
        plain ::= NAME;
        looping ::= NAME;
        body ::= NEWLINE INDENT (("'" TEXT "'" | "(" NAME* ")") NEWLINE)+ DEDENT;
    }

    #[test]
    fn are_as_they_were_when_the_tokens_are_read_again() {
        let text = "a\n  'stop'\n  (b\nc)\nagain\nd\n 'again'\nstop";
        assert_eq!(G::parse_blocks(text).unwrap(), ["looping", "plain"]);
        let leaves = G::tree_blocks(text).leaves().map(|leaf| leaf.text()).collect::<String>();
        assert_eq!(leaves, text);
    }

    #[test]
    fn can_be_backed_out_of() {
        let recovered = G::recover_blocks("a\n  'b'\nother\nd\n 'e'\nagain");
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["error", "looping"], 1));
    }
}

grammar! {
    #[allow(deprecated)]
    grammar General: GLR;

    #[recover]
    pub pairs -> String ::= a:pairs b:pairs => { format!("({a}{b})") } | "a" => { "a".into() };
    pub palindrome -> usize ::= () => { 0 } | "a" n:palindrome "a" => { n + 1 } | "b" n:palindrome "b" => { n + 1 };
    pub hidden -> usize ::= nothing n:hidden "b" => { n + 1 } | "a" => { 0 };
    nothing ::= ();
    pub earlier -> u8 ::= first => { 1 } | second => { 2 };
    first ::= "a";
    second ::= "a";
}

#[test]
fn glr_takes_the_shift_or_else_the_earlier_alternative() {
    assert_eq!(General::parse_pairs("aaaa").unwrap(), "(a(a(aa)))");
    assert_eq!(General::parse_earlier("a").unwrap(), 1);
}

#[test]
fn glr_takes_grammars_that_no_lookahead_settles() {
    assert_eq!(General::parse_palindrome("abbaabba").unwrap(), 4);
    assert!(General::parse_palindrome("abbaab").is_err());
    assert_eq!(General::parse_hidden("abbb").unwrap(), 3);
    assert_eq!(expected(&General::parse_hidden("b").unwrap_err()), ["`a`"]);
}

#[test]
fn endless_ambiguity_is_cut_off() {
    let text = "a".repeat(1 << 20);
    let error = General::parse_pairs(&text).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooAmbiguous) && error.span().start > 100, "{error}");
}
