//! `#[fork]` and `GLR`.

use grammar_runtime::{ErrorKind, grammar};

grammar! {
    grammar Arrows;
    token NAME = r"[a-z]+";
    expr -> usize
        ::= NAME => { 0 }
          | "(" all:expr ++ "," ")" => { all.iter().sum() }
          | #[fork] "(" NAME ** "," ")" "=>" body:expr => { body + 1 };
}

grammar! {
    #[allow(deprecated)]
    grammar Differences: GLR;
    e -> i64 ::= a:e "-" b:e => { a - b } | n:r"[0-9]+" => { n.parse()? };
}

#[test]
fn one_choice_is_left() {
    assert_eq!(Arrows::parse_expr("((a, b) => (a, b), () => c)").unwrap(), 2);
}

#[test]
fn the_shift_wins() {
    assert_eq!(Differences::parse_e("8 - 4 - 2").unwrap(), 6);
    assert!(!matches!(Differences::parse_e("8 -").unwrap_err().kind(), ErrorKind::TooAmbiguous));
}
