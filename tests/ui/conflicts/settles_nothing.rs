#![deny(deprecated)]

grammar_runtime::grammar! {
    grammar G: LALR(1);
    token NUM = r"[0-9]+";
    left "+";
    sum ::= sum "+" NUM | NUM #[greedy] "!"?;
}

fn main() {}
