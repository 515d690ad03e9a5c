// Classes that do not exist, and attributes that need another class.

use grammar_runtime::grammar;

grammar! {
    grammar Unknown: PEG;
    s ::= "x";
}

grammar! {
    grammar Misspelt: lalr1;
    s ::= "x";
}

grammar! {
    grammar Blind: LL(0);
    s ::= "x";
}

grammar! {
    grammar FarSighted: LL(9);
    s ::= "x";
}

grammar! {
    grammar TwoAhead: LR(2);
    s ::= "x";
}

grammar! {
    grammar Absent: ;
    s ::= "x";
}

grammar! {
    #[table]
    #[canonical]
    grammar BottomUp;
    s ::= "x";
}

grammar! {
    #[conflicts(shift_reduce = 1)]
    grammar TopDown: LL(1);
    s ::= "x";
}

fn main() {}
