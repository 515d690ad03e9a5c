use grammar_runtime::{Spanned, grammar};

type Field<'a> = (Option<&'a str>, Vec<u32>);

grammar! {
    pub grammar Values: LL(1);

    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token BANG = "!";

    // Comments between rules stay.
    pub document -> String
        ::= sign:("+" | "-") "!" mut fields:field **? "," ";" rest:@WORD* end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            };

    /// So do doc comments.
    field -> Field<'input> ::= WORD? "(" number ++ "|" ")";
    number -> u32 ::= digits:NUMBER => { digits.parse()? };
    tail -> Vec<(&'input str, u32)> ::= pair!("#", number)+ | "." "!" => { Vec::new() };
    pair!(a, b) -> (a, b) ::= a "=" b;
}
