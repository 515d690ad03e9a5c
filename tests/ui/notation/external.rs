// What does not go with an external lexer.

use grammar_runtime::grammar;

pub enum Tok {
    Plus,
    Minus,
    Open,
    Close,
    Bang,
    Name,
    Num(i64),
}

grammar! {
    #[ignore_case]
    grammar External;

    extern Tok {
        "+" => Tok::Plus,
        "+" => Tok::Minus,
        "(" => Tok::Open
        ")" => Tok::Close,
        NUM(n) => Tok::Num(n),
        "!" Tok::Bang,
        r"[a-z]+" => Tok::Name,
    }
    extern Tok {}

    token ID = r"[a-z]+";
    skip r" +";
    soft "+";

    #[tree]
    pub sum ::= NUM "+" NUM | "(" sum ")" | "-" sum | STRING | r"[0-9]+";
}

grammar! {
    grammar NoArms;
    extern Tok;
    s ::= ();
}

fn main() {}
