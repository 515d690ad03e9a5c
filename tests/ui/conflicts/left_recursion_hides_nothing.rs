grammar_runtime::grammar! {
    grammar G: LL(1);
    token ID = r"[a-z]+";
    stmt ::= "let" ID | "let" ID "=" expr;
    expr ::= expr "+" expr | expr "*" expr | "-" expr | ID;
}

fn main() {}
