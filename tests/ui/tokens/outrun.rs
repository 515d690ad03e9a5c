#![deny(deprecated)]

grammar_runtime::grammar! {
    grammar Settings;
    token KEY = r"[a-z]+";
    token VALUE = r"[^\n]+";
    file ::= (KEY "=" VALUE)*;
}

fn main() {}
