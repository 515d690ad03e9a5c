grammar_runtime::grammar! {
    grammar G: SLR(1);
    token ID = r"[a-z]+";
    stmt ::= place "=" value | value;
    place ::= "*" value | ID;
    value ::= place;
}

fn main() {}
