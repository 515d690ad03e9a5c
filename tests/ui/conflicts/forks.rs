#![deny(deprecated)]

use grammar_runtime::grammar;

grammar! {
    grammar Ambiguous;
    s ::= "if" s | #[fork] "if" s "else" s | "x";
}

grammar! {
    grammar General: GLR;
    e ::= e "+" e | "x";
}

grammar! {
    grammar Needless;
    s ::= "a" "b" | #[fork] "a" "c";
}

grammar! {
    grammar TopDown: LL(1);
    s ::= "a" "b" | #[fork] "a" "c";
}

grammar! {
    grammar Cyclic: GLR;
    s ::= s "b"? | "a";
}

// The mark settles its own conflict, and no other.
grammar! {
    grammar Unsettled;
    s ::= e ";" | #[fork] target ";" "=" e;
    target ::= "x";
    e ::= e "+" e | "x";
}

fn main() {}
