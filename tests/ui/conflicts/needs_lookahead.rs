grammar_runtime::grammar! {
    grammar G: LALR(1);
    s ::= a "x" "y" | b "x" "z";
    a ::= "k";
    b ::= "k";
}

fn main() {}
