// Statements that stop too early, or go on too long.

use grammar_runtime::grammar;

grammar! {
    grammar G;
    extern char { "a" => , }
    #[1]
    a ::= "a";
    #[label = "one" "two"]
    b ::= "a";
    indent 4;
    list![x] ::= x*;
    c ->
    left "a";
}

fn main() {}
