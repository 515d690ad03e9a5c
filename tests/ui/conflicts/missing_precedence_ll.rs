grammar_runtime::grammar! {
    grammar G: LL(1);
    token NUM = r"[0-9]+";
    left "+";
    #[operators]
    expr ::= expr "+" expr
           | expr "*" expr
           | NUM;
}

fn main() {}
