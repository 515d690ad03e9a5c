grammar_runtime::grammar! {
    grammar G: LL(1);
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    s ::= path "=" NUM
        | path "(" ")";
    path ::= ID ++ ".";
}

fn main() {}
