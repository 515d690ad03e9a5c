grammar_runtime::grammar! {
    grammar G: LALR(1);
    E ::= E "+" E | E "*" E | "(" E ")" | "id";
}

fn main() {}
