//! `#[inline]`, labels and lints on rules, `EOF`, `#[prefix]`, `|span, text|`, named patterns, `split`
//! for patterns, soft line breaks, guards, `switch`, and modes that extend another.

use grammar_runtime::grammar;

grammar! {
    #[deny(warnings)]
    grammar Sums;
    pattern DIGITS = r"[0-9]+";
    token INT = r"-?(?&DIGITS)";
    split INT;
    soft "\n";
    left "-";
    left "*";

    pub lines -> Vec<(&'input str, i64)> ::= line*;
    line -> (&'input str, i64) ::= value:sum ("\n" | EOF) => |_span, text| { (text.trim(), value) };
    #[prefix] #[label = "a sum"]
    pub sum -> i64 ::= a:sum apply:op b:sum => { apply(a, b) } | n:INT => { n.parse()? };
    #[inline]
    op -> fn(i64, i64) -> i64 ::= "-" => { |a, b| a - b } | "*" => { |a, b| a * b };
    #[allow(unused)]
    spare ::= "spare";
}

#[test]
fn sums() {
    assert_eq!(Sums::parse_lines("7-2*\n3\n-1").unwrap(), [("7-2*\n3", 1), ("-1", -1)]);
    assert_eq!(Sums::prefix_sum("2 * 3 ; x").unwrap(), (6, 5));
    assert_eq!(Sums::parse_sum("2 *").unwrap_err().expected().collect::<Vec<_>>(), ["INT"]);
}

grammar! {
    grammar Fields(known: &[&str]): LL(1);
    token NAME = r"[a-z]+";
    token KNOWN = NAME if |text| { known.contains(&text) };
    token "=" => switch(value);
    mode value: main {
        token TEXT = r"[a-z]+";
        token ";" => switch(main);
    }
    fields -> Vec<(&'input str, &'input str)> ::= (KNOWN "=" TEXT ";")*;
}

#[test]
fn fields() {
    assert_eq!(Fields::parse_fields("a = a; a = b;", &["a"]).unwrap(), [("a", "a"), ("a", "b")]);
    assert!(Fields::parse_fields("b = a;", &["a"]).is_err());
}
