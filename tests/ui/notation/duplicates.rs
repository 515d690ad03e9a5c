// Things that are said twice.

use grammar_runtime::grammar;

grammar! {
    grammar Duplicates;

    token NUM = r"[0-9]+";
    token NUM = r"0x[0-9a-f]+";
    token PLUS = "+";
    token ADD = "+";
    token term = r"[a-z]+";
    soft "get" "get";
    indent;
    indent;
    mode text { token WORD = r"[a-z]+"; }
    mode text { token SPACE = " "; }

    left "+" "-";
    right "-";

    pub TopLevel ::= expr;
    pub top_level ::= expr;
    expr ::= expr "+" term | "-" term;
    expr ::= term;
    term ::= NUM;
}

fn main() {}
