use grammar_runtime::grammar;

grammar! {
    grammar G;
    token ID = r"[a-z]+";
    soft "get" "set_all";
    split ">=";
    s ::= ("get" | "set_all") ID (">" | ">=") ID;
}

fn main() {}
