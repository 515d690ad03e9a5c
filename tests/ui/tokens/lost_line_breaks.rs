#![deny(deprecated)]

use grammar_runtime::grammar;

grammar! {
    grammar Lines;
    skip r"\s+";
    s ::= ("a" "\n")*;
}

grammar! {
    grammar Blocks;
    indent;
    s ::= "a" "\n" [INDENT s DEDENT] NEWLINE;
}

fn main() {}
