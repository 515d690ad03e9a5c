use grammar_runtime::{Spanned, grammar};

type Field<'a> = (Option<&'a str>, Vec<u32>);

grammar! {
    pub grammar Values: LALR(1);

    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token BANG = "!";

    // Comments between rules stay.
    pub document -> String
        ::= sign:"+" "!" mut fields:field_items ";" rest:@word_list end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            }
          | sign:"+" "!" mut fields:field_items "," ";" rest:@word_list end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            }
          | sign:"+" "!" ";" rest:@word_list end:tail => { let mut fields: Vec<Field<'input>> = Vec::new();
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            }
          | sign:"-" "!" mut fields:field_items ";" rest:@word_list end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            }
          | sign:"-" "!" mut fields:field_items "," ";" rest:@word_list end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            }
          | sign:"-" "!" ";" rest:@word_list end:tail => { let mut fields: Vec<Field<'input>> = Vec::new();
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            };
    field_items -> Vec<Field<'input>>
        ::= part1:field => { vec![part1] }
          | part1:field_items "," part3:field => { let mut list = part1; list.push(part3); list };
    word_list -> Vec<&'input str> ::= part1:word_items => { part1 } | () => { Vec::new() };
    word_items -> Vec<&'input str>
        ::= part1:WORD => { vec![part1] }
          | part1:word_items part2:WORD => { let mut list = part1; list.push(part2); list };

    /// So do doc comments.
    field -> Field<'input>
        ::= part1:WORD "(" part3:number_items ")" => { (Some(part1), part3) }
          | "(" part2:number_items ")" => { (None, part2) };
    number_items -> Vec<u32>
        ::= part1:number => { vec![part1] }
          | part1:number_items "|" part3:number => { let mut list = part1; list.push(part3); list };
    number -> u32 ::= digits:NUMBER => { digits.parse()? };
    tail -> Vec<(&'input str, u32)>
        ::= part1:pair_number_items => { part1 }
          | "." "!" => { Vec::new() };
    pair_number_items -> Vec<(&'input str, u32)>
        ::= part1:pair_number => { vec![part1] }
          | part1:pair_number_items part2:pair_number => { let mut list = part1; list.push(part2); list };
    pair_number -> (&'input str, u32) ::= part1:"#" "=" part2:number;
}
