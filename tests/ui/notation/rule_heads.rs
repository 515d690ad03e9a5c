// Slips at the start and the end of a rule. Each is one error, and reading goes on.

use grammar_runtime::grammar;

grammar! {
    grammar Heads;

    pub all ::= equals colon arrow typed bad_type no_type no_sign open stray NUM;

    equals = "a";
    colon : "b";
    arrow -> "c" colon;
    typed: u8 ::= "d" => { 1 };
    bad_type -> Vec<u8 ::= "e";
    no_type -> ;
    no_sign "f";
    open ::= "g" | "h"
    stray ::= "i";
        | "j";
    NUM = r"[0-9]+";
    call(x) ::= x;
    ::= "k";
}

fn main() {}
