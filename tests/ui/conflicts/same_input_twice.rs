grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    c ::= "go" ID
        | "stop"
        | "go" ID "fast"?;
}

fn main() {}
