grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    doc ::= para+;
    para ::= ID+;
}

fn main() {}
