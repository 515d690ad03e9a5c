grammar_runtime::grammar! {
    grammar G: LL(1);
    token ID = r"[a-z]+";
    args ::= "(" ID ("," ID)* ","? ")";
}

fn main() {}
