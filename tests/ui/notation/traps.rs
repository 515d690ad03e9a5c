#![deny(deprecated)]

grammar_runtime::grammar! {
    grammar LeadingBarSilent;
    p ::= "set" v ";";
    v ::=
        | "on"
        | "off";
}

grammar_runtime::grammar! {
    grammar OrPatternAction(n: &mut u32);
    e ::= "inc" | "++" => { *n += 1 };
}

grammar_runtime::grammar! {
    grammar SkipCommentDropsSpaces;
    token NUM = r"[0-9]+";
    skip r"//.*";
    e ::= NUM+;
}

grammar_runtime::grammar! {
    grammar LeadingBarRepeated;
    p ::= s*;
    s ::=
        | "a" ";"
        | "b" ";";
}

grammar_runtime::grammar! {
    grammar ListOfNothing;
    list ::= item() ++ ",";
    item ::= "x";
}

fn main() {}
