// Mistakes in the header.

use grammar_runtime::grammar;

grammar! {}

grammar! {
    s ::= "x";
}

grammar! {
    use std::fmt;
    grammar UseInside;
    s ::= "x";
    use std::io;
}

grammar! {
    grammar;
    s ::= "x";
}

grammar! {
    grammar match;
    s ::= "x";
}

grammar! {
    grammar NoRules;
}

grammar! {
    grammar NoSemicolon: LL(1)
    s ::= "x";
}

grammar! {
    grammar NoColon LL(1);
    s ::= "x";
}

grammar! {
    grammar First;
    s ::= "x";
    grammar Second;
}

grammar! {
    grammar Generics<T: 1>;
    s ::= "x";
}

grammar! {
    grammar Untyped(depth);
    s ::= "x";
}

grammar! {
    grammar Mutable(mut depth: u8);
    s ::= "x";
}

grammar! {
    grammar Twice(depth: u8, depth: u8);
    s ::= "x";
}

grammar! {
    grammar Types;
    type Error = u8;
    type Error = u16;
    type Value = u8;
    s ::= "x";
}

fn main() {}
