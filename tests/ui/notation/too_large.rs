// Short grammars whose parsers would be too large.

use grammar_runtime::grammar;

// Each `x` doubles the alternatives.
macro_rules! doubled {
    ([] $($all:tt)*) => { grammar! { grammar Productions; s ::= "x" $($all)*; } };
    ([x $($more:tt)*] $($all:tt)*) => { doubled!([$($more)*] $($all)* $($all)*); };
}

doubled!([x x x x x x x x x x] | "a"? "b"? "c"? "d"? "e"?);

// The parser must remember which of the last seventeen tokens were `a`.
grammar! {
    grammar States: LALR(1);
    s ::= "a" s | "b" s | "a" four!(four!(four!(four!("end"))));
    four!(x) ::= any!(any!(any!(any!(x))));
    any!(x) ::= "a" x | "b" x;
}

// The eighth token decides, and each of the seven before it must be closed by its own.
grammar! {
    grammar Lookahead: LL(8);
    s ::= seven!("x") | seven!("y");
    seven!(x) ::= nest!(nest!(nest!(nest!(nest!(nest!(nest!(x)))))));
    nest!(x) ::= "t0" x "u0" | "t1" x "u1" | "t2" x "u2" | "t3" x "u3"
        | "t4" x "u4" | "t5" x "u5" | "t6" x "u6" | "t7" x "u7"
        | "t8" x "u8" | "t9" x "u9" | "t10" x "u10" | "t11" x "u11";
}

fn main() {}
