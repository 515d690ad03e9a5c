grammar_runtime::grammar! {
    #[conflicts(shift_reduce = 2)]
    grammar G: LALR(1);
    s ::= "if" s | "if" s "else" s | "x";
}

fn main() {}
