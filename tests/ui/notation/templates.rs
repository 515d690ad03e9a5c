// Templates that are defined or called wrongly.

use grammar_runtime::grammar;

grammar! {
    grammar Templates;

    pub s ::= pair!("a") | pair | s!("a") | pair!(, "b") | twins!("a", "b");

    pair!(x, y) ::= x ":" y;
    twins!(x, x) ::= x x;
    none!() ::= "n";
    pub list!(x) ::= x*;
}

fn main() {}
