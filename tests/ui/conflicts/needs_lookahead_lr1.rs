grammar_runtime::grammar! {
    grammar G: LR(1);
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    item ::= modifier ID ":" ID
           | "pub" ID "=" NUM;
    modifier ::= "pub" | "priv";
}

fn main() {}
