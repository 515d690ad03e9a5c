grammar_runtime::grammar! {
    #[allow(deprecated)]
    grammar Levels;
    start ::= "x";
    quiet ::= "y";
    #[deny(unused)]
    denied ::= "z";
}

grammar_runtime::grammar! {
    grammar Actions;
    #[deny(unused_variables)]
    start ::= word:"x" => {};
}

grammar_runtime::grammar! {
    grammar Malformed;
    #[allow]
    start ::= #[allow(unused)] "x";
}

fn main() {}
