grammar_runtime::grammar! {
    grammar G: LL(1);
    a ::= b "x" | "y";
    b ::= a "z";
}

fn main() {}
