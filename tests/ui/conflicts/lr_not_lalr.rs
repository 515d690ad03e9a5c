grammar_runtime::grammar! {
    grammar G: LALR(1);
    S ::= A "a" | "b" A "c" | B "c" | "b" B "a";
    A ::= "d";
    B ::= "d";
}

fn main() {}
