grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    arg ::= variable | kind;
    variable ::= ID;
    kind ::= ID | "int";
}

fn main() {}
