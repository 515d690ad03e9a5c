// Warnings, made errors here so that they show.
#![deny(deprecated)]

use grammar_runtime::grammar;

grammar! {
    grammar Warnings: LL(1);

    token NUM = "[0-9]+";
    token FORGOTTEN = r"#[a-z]+";
    token _RESERVED = "goto";
    mode string {
        skip r"[a-z]+";
    }

    #[operators]
    pub value ::= NUM | "-" value;
    orphan ::= "?";
    _draft ::= "!";
    pair!(x) ::= x x;
}

fn main() {}
