// More tokens, items and productions than a grammar may have.

use grammar_runtime::grammar;

// Each letter doubles the names.
macro_rules! tokens {
    ([] $(($($name:tt)*))*) => { grammar! { grammar Tokens; $(token <$($name)*>;)* s ::= <t>; } };
    ([$letter:tt $($more:tt)*] $(($($name:tt)*))*) => {
        tokens!([$($more)*] $(($($name)*))* $(($($name)* - $letter))*);
    };
}

tokens!([a b c d e f g h i j k l m] (t));

// Each `x` doubles what is in the braces.
macro_rules! doubled {
    ([] {$($all:tt)*} $($start:tt)*) => { grammar! { $($start)* $($all)*; } };
    ([x $($more:tt)*] {$($all:tt)*} $($start:tt)*) => {
        doubled!([$($more)*] {$($all)* $($all)*} $($start)*);
    };
}

doubled!([x x x x x x x x x x x x x x x] {| "a"} grammar Productions; s ::= "b");

doubled!(
    [x x x x x x x x x x x] {x}
    grammar Items; s ::= a!("a") a!("b") a!("c") a!("d");
    a!(x) ::= b!(x "a") b!(x "b") b!(x "c") b!(x "d") b!(x "e") b!(x "f") b!(x "g") b!(x "h");
    b!(x) ::= c!(x "a") c!(x "b") c!(x "c") c!(x "d") c!(x "e") c!(x "f") c!(x "g") c!(x "h");
    c!(x) ::=
);

fn main() {}
