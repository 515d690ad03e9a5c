#![deny(deprecated)]

use grammar_runtime::grammar;

grammar! {
    grammar G;
    #[priority = 1]
    token WORD = r"\w+";
    token NUMBER = r"[0-9]+";
    token SIGN = r"[+-]";
    token NOTHING = r"[a&&b]";
    s ::= WORD NUMBER SIGN NOTHING "+" "-";
}

fn main() {}
