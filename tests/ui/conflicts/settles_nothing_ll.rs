#![deny(deprecated)]

grammar_runtime::grammar! {
    grammar G: LL(1);
    token NUM = r"[0-9]+";
    left "+";
    sum ::= NUM #[greedy] ("+" NUM)*;
}

fn main() {}
