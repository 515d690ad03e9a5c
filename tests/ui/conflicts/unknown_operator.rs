grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    e ::= e "AND" e | e "OR" e | e "<|>" e | ID;
}

fn main() {}
