grammar_runtime::grammar! {
    #[conflicts(shift_reduce = 1)]
    grammar G: LALR(1);
    s ::= "x";
}

fn main() {}
