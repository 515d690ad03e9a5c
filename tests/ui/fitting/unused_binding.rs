#![deny(warnings)]

use grammar_runtime::grammar;

grammar! {
    grammar Pairs(unused_parameter: u8): LL(1);
    #[recover]
    pub pair -> &'input str ::= key:r"[a-z]+" "=" value:r"[0-9]+" "!"? => { key };
}

fn main() {}
