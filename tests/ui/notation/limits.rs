// Grammars that pass a limit.

use grammar_runtime::grammar;

grammar! {
    #[max_depth = 0]
    grammar NoDepth;
    s ::= "x";
}

grammar! {
    grammar Nested;
    s ::= "x"?????????????????????????????????????????????????????????????????;
}

grammar! {
    grammar Generics<T: Into<&&&&&&&&&&&&&&&&&&&&&&&&u8>>;
    s ::= "x";
}

grammar! {
    grammar Deeper;
    s ::= grow!("x");
    grow!(x) ::= x | grow!(wrap!(x));
    wrap!(x) ::= "(" x ")";
}

grammar! {
    grammar Longer;
    s ::= grow!("x");
    grow!(x) ::= x | grow!(x x);
}

grammar! {
    grammar Wider;
    s ::= grow!("x");
    grow!(x) ::= x | grow!(x "a") | grow!(x "b");
}

fn main() {}
