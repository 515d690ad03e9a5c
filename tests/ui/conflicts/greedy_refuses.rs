grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    left "+";
    e ::= e "+" e | ID | ID "{" "}" | "if" e "{" "}";
}

fn main() {}
