use grammar_runtime::grammar;

grammar! {
    grammar G;
    skip ",";
    s ::= "a" ++ ",";
}

fn main() {}
