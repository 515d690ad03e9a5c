grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    value ::= "..." | ID | query;
    query ::= "select" ["distinct"] ID ++ "," "from" ID ++ "." ["where" "(" value ")"] ["order" "by" ID] "yield" value ["limit" ID];
}

fn main() {}
