//! `#[prec()]`, and `token NAME;` in a mode.

use grammar_runtime::grammar;

grammar! {
    #[conflicts(shift_reduce = 1)]
    #[allow(unused)]
    grammar Unranked;
    left "-";
    pub difference -> i64
        ::= #[prec()] a:difference "-" b:difference => { a - b }
          | digits:r"[0-9]+" => { digits.parse()? };
}

grammar! {
    grammar Quoted;
    token WORD = r"[a-z]+";
    token "<" => push(inside);
    mode inside {
        token WORD;
        token ">" => pop;
    }
    pub words -> (&'input str, &'input str) ::= WORD "<" WORD ">";
}

#[test]
fn an_alternative_with_no_level_shifts() {
    assert_eq!(Unranked::parse_difference("8 - 4 - 2").unwrap(), 6);
}

#[test]
fn a_mode_repeats_a_token() {
    assert_eq!(Quoted::parse_words("a <bc>").unwrap(), ("a", "bc"));
}
