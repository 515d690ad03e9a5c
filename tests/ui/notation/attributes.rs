// Unknown, misplaced and malformed attributes.

use grammar_runtime::grammar;

grammar! {
    #[ignorecase]
    #[derive(Debug)]
    #[trace]
    #[trace]
    #[max_depth(9)]
    #[conflicts(shift = 1)]
    #[recover]
    grammar Attributes;

    #[label = number]
    #[priority = high]
    token NUM = r"[0-9]+";

    right NEG;

    #[repr(C)]
    #[bytes]
    pub sum ::= NUM "+" term #[prec(NEG)] | #[prec] "-" term | "+" term #[greedy];

    #[tree]
    term ::= NUM;
}

grammar! {
    #[conflicts(shift_reduce = 1, shift_reduce = 2)]
    grammar Counts;
    s ::= "x";
}

fn main() {}
