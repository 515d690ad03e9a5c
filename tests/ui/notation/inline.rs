grammar_runtime::grammar! {
    grammar Recursive;
    list ::= "(" items ")";
    #[inline]
    items ::= "x" | "x" "," items;
}

grammar_runtime::grammar! {
    grammar Both: LL(1);
    #[inline]
    #[operators]
    sum ::= part "+" "x" | "x";
    part ::= sum;
}

grammar_runtime::grammar! {
    grammar Large;
    a ::= b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b;
    #[inline] b ::= c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c;
    #[inline] c ::= d d d d d d d d d d d d d d d d d d d d d d d d d d d d d d;
    #[inline] d ::= e e e e e e e e e e e e e e e e e e e e e e e e e e e e e e;
    e ::= "x";
}

fn main() {}
