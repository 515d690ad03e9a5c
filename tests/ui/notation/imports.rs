use grammar_runtime::grammar;

grammar! {
    rules Sums;
    sum ::= atom ++ "+";
    atom ::= r"[0-9]+";
    pair!(x) ::= x x;
}

grammar! {
    grammar Twice;
    use Sums;
    pub top ::= sum;
    atom ::= "x";
}

grammar! {
    grammar Extensions;
    use Sums;
    use std::collections::HashMap;
    pub top ::= sum;
    atmo |= "x";
    pair!(y) |= y;
    pub sum |= "y";
    #[inline]
    atom |= "z";
}

grammar! {
    rules WithClass: LL(1);
    slip ::= "a" "b"
    other ::= "c";
}

grammar! {
    grammar OfSlips;
    use WithClass;
    pub top ::= slip other;
}

grammar! {
    rules Open;
    list ::= item*;
}

grammar! {
    grammar LeftOpen;
    use Open;
}

fn main() {}
