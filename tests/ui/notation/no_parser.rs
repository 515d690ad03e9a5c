// Grammars that read well, but that no class of parser could take.

use grammar_runtime::grammar;

grammar! {
    grammar Endless;
    pub program ::= list block;
    list ::= list "," "item";
    block ::= "{" statement "}";
    statement ::= "do" block | "if" statement;
}

grammar! {
    grammar Repeats;
    s ::= words* "." words ++ (","?);
    words ::= "word"*;
}

grammar! {
    grammar Operators: LL(1);
    #[operators]
    sum ::= sum | "x";
}

fn main() {}
