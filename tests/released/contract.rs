//! The notation.

use grammar_runtime::grammar;

grammar! {
    /// Arithmetic on floats.
    pub grammar Calc: LALR(1);

    token NUM = r"[0-9]+(\.[0-9]+)?";

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr -> f64
        ::= a:expr "+" b:expr => { a + b }
          | a:expr "-" b:expr => { a - b }
          | a:expr "*" b:expr => { a * b }
          | a:expr "/" b:expr => { a / b }
          | #[prec(NEG)] "-" a:expr => { -a }
          | "(" expr ")"
          | n:NUM => { n.parse()? };
}

grammar! {
    grammar Sums: LL(1);
    token ID = r"[a-z]+";
    <expr>   ::= <term> { ("+" | "-") <term> };
    <term>   ::= <factor> { ("*" | "/") <factor> };
    <factor> ::= ID | "(" <expr> ")";
}

grammar! {
    #[ignore_case]
    #[max_depth = 8]
    grammar Config(seen: &mut usize): LL(2);

    type Error = std::num::ParseIntError;
    #[label = "a name"]
    token NAME = r"[a-z]+";
    #[priority = 1]
    token NUM = r"[0-9]+";
    soft "set";
    split ">>";
    skip r" +";
    skip nested("/*", "*/");
    indent;

    pub file -> Vec<(&'input str, Vec<u8>)> ::= entry*;
    entry -> (&'input str, Vec<u8>) ::= "set" name:NAME values:block!(number) => { *seen += 1; (name, values) };
    block!(x) -> Vec<x> ::= NEWLINE INDENT all:x ++? "," NEWLINE DEDENT;
    number -> u8 ::= n:NUM => { n.parse()? } | "<" number ">" | ">>" => { 0 };
}

#[test]
fn grammars_keep_their_meaning() {
    assert_eq!(Calc::parse_expr("2 * (3 + 4)").unwrap(), 14.0);
    assert!(Sums::parse_expr("a * (b + c)").is_ok());
    let mut seen = 0;
    let entries = Config::parse_file("SET set /* a /* b */ */\n  1, <<2>>, >>,\n", &mut seen);
    assert_eq!((entries.unwrap(), seen), (vec![("set", vec![1, 2, 0])], 1));
}
