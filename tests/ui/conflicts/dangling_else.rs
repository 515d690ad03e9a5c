grammar_runtime::grammar! {
    grammar G: LALR(1);
    S ::= "i" E "t" S S2 | "a";
    S2 ::= "e" S | ();
    E ::= "b";
}

fn main() {}
