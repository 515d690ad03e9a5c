// Habits from other notations, and other things that are no items.

use grammar_runtime::grammar;

grammar! {
    grammar Items;

    s ::= "a", "b"
        | "a" / "b"
        | 'a'..='z'
        | "-" s %prec NEG
        | %empty
        | s ^ s
        | @s
        | 0
        | ""
        | "("s ")"
        | b"bytes"
        | <two words>
        | s **
        | s ++ ","?
        | "a" = { () };
}

fn main() {}
