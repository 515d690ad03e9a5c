grammar_runtime::grammar! {
    grammar G: LALR(1);
    token NUM = r"[0-9]+";
    expr ::= expr "+" expr
           | expr "-" expr
           | expr "*" expr
           | "-" expr
           | NUM;
}

fn main() {}
