grammar_runtime::grammar! {
    grammar G: LL(1);
    token ID = r"[a-z]+";
    s ::= "when" ID s ("otherwise" s)? | "pass";
}

fn main() {}
