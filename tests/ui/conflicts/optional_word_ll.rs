grammar_runtime::grammar! {
    grammar G: LL(1);
    token ID = r"[a-z]+";
    right "not";
    left "is";
    #[operators]
    e ::= e "is" ["not"] e | "not" e | ID;
}

fn main() {}
