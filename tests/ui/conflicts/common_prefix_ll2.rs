grammar_runtime::grammar! {
    grammar G: LL(2);
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    stmt ::= constant | function;
    constant ::= "let" ID "=" NUM;
    function ::= "let" ID "(" ")";
}

fn main() {}
