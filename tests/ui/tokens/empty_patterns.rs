use grammar_runtime::grammar;

grammar! {
    grammar G;
    skip r"[ \t]*";
    s ::= r"[0-9]*"+ r"-?[a-z]*\.?";
}

fn main() {}
