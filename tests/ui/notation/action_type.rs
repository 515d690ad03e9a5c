// A type error in an action is one error, inside that action.

use grammar_runtime::grammar;

grammar! {
    grammar TopDown: LL(1);
    n -> u8 ::= "one" => { 1 } | "two" => { "2" };
}

grammar! {
    grammar BottomUp: LALR(1);
    n -> u8 ::= "one" => { 1 } | "two" => { "2" };
}

fn main() {}
