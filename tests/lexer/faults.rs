//! What the lexer says about bad text, and how much of it one error covers.

use crate::support::{Packed, lexer_of};
use grammar_runtime::__private::Lexeme;

const TOKENS: &str = r##"
    token STR = r#""([^"\\\x00-\x1f]|\\(["\\n]|u[0-9a-f]{4}))*""#;
    token CHAR = r"'([^'\\]|\\n)'";
    token NUM = r"-?[0-9]+(\.[0-9]+)?";
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    s ::= "true" "null" ",";
"##;

#[test]
fn each_mistake_is_one_lexeme_with_its_cause() {
    let packed = Packed::new(TOKENS);
    for (bad, after, fault) in [
        ("@#", "1", "0..2: `@#` is not a token"),
        ("banana", ",1", "0..6: `banana` is not a token"),
        ("trux", " 1", "0..4: `trux` is not a token"),
        ("-", ",1", "0..1: `-` is not a token"),
        ("\u{200b}\0", "1", r"0..4: `\u{200b}\0` is not a token"),
        ("tru", "", "0..3: the input ends in the middle of a token, after `tru` (incomplete)"),
        ("\"a 1", "", "0..1: unclosed string, opened by this `\"` (incomplete)"),
        ("\"a\\u1", "", "0..1: unclosed string, opened by this `\"` (incomplete)"),
        ("\"é 1", "\r\n1", "0..1: unclosed string: nothing on its line closes this `\"`"),
        ("/* a\n*", "", "0..2: unclosed comment, opened by this `/*` (incomplete)"),
        (r#""a\q \" \z 2""#, "1", r"2..4: invalid escape `\q` in a string"),
        (r#""\u12x4 2""#, "1", r"1..6: invalid escape `\u12x` in a string"),
        (r#""\u12""#, "1", r"1..5: invalid escape `\u12` in a string"),
        (r#""\é 2"#, "\n1", r"1..4: invalid escape `\é` in a string"),
        ("\"a\t2\"", "1", r"2..3: `\t` is not allowed in this string"),
        ("'ab'", "1", "2..3: `b` is not allowed in this string"),
        (r"'\q'", "1", r"1..3: invalid escape `\q` in a string"),
        ("'a", ",1", "0..1: unclosed string: nothing on its line closes this `'`"),
    ] {
        let input = format!("{bad}{after}");
        assert_eq!(packed.fault(&input), fault);
        assert_eq!(packed.lex(&input), format!("INVALID({bad}) {}", packed.lex(after)).trim());
    }
}

#[test]
fn long_bad_text_is_quoted_in_part() {
    let message = Packed::new(TOKENS).fault(&"é".repeat(1000));
    assert_eq!(message, format!("0..2000: `{}…` is not a token", "é".repeat(24)));
}

#[test]
fn unfinished_text_knows_what_it_could_become() {
    let packed = Packed::new(&format!(r#"{TOKENS} skip nested("(*", "*)"); t ::= "try" "tr";"#));
    let tables = packed.tables();
    for (input, kinds) in [
        ("t", &[r#""tr""#, r#""true""#, r#""try""#][..]),
        ("tr", &[r#""true""#, r#""try""#]),
        ("tr ", &[]),
        ("1.", &["NUM"]),
        ("\"a", &["STR"]),
        ("\"\\q", &[]),
        ("/* a", &["SKIPPED"]),
        ("(* a", &["SKIPPED"]),
    ] {
        let mut lexer = lexer_of(&tables, input.as_bytes());
        let lexeme = lexer.next();
        assert_eq!(packed.names(lexer.could_become(lexeme)), kinds, "{input}");
    }
}

#[test]
fn a_comment_that_was_read_as_operators_can_be_explained() {
    let packed = Packed::new(&format!(r#"{TOKENS} t ::= "/" "*" ".";"#));
    let tables = packed.tables();
    let unclosed = |input: &str| {
        let mut lexer = lexer_of(&tables, input.as_bytes());
        while lexer.next().kind != Lexeme::END {}
        lexer.unclosed().map(|fault| format!("{}: {fault}", fault.span.start))
    };
    assert_eq!(unclosed("1 /**/ /* 2 /* 3").unwrap(), "7: unclosed comment, opened by this `/*`");
    assert_eq!(unclosed("1 / * 2."), None);
}
