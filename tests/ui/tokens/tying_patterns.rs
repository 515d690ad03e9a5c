use grammar_runtime::grammar;

grammar! {
    grammar Versions;
    s ::= r"v[0-9].[0-9]" | r"v[0-9]_[0-9]";
}

grammar! {
    grammar Lines: LL(1);
    token BREAK = r"\r?\n";
    skip r"\s+";
    s ::= BREAK;
}

fn main() {}
