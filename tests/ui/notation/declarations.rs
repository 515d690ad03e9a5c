// Mistakes in the lines that declare tokens and precedence.

use grammar_runtime::grammar;

grammar! {
    grammar Declarations;

    token A B C;
    token D = D;
    tokn E = "e";
    pub token F = "f";
    token G = "g" => { 1 };
    token H = "h" => pop, push(main);
    token NUM = r"[0-9]+"
    skip WHITESPACE;
    skip nested("/*");
    soft NUM;
    left "+", "-";
    right;
    nonassoc s;

    token OPEN = "'" => push(string);
    mode string {
        token CLOSE = "'" => pop;
        text ::= "t";
    }
    mode other;

    s ::= A B C D E F G H NUM "'";
}

fn main() {}
