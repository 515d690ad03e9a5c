grammar_runtime::grammar! {
    grammar G: LALR(1);
    left "+" "-";
    left "*";
    e ::= e op e | r"[0-9]+";
    op ::= "+" | "-" | "*";
}

fn main() {}
