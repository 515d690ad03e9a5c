use grammar_runtime::grammar;

grammar! {
    grammar Long;
    s ::= r"a{1000}{1000}";
}

grammar! {
    grammar Exponential;
    s ::= r"[a-z]+" r"[01]*1[01]{30}";
}

fn main() {}
