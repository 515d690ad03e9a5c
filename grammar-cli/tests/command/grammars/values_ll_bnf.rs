use grammar_runtime::{Spanned, grammar};

type Field<'a> = (Option<&'a str>, Vec<u32>);

grammar! {
    pub grammar Values: LL(1);

    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token BANG = "!";

    // Comments between rules stay.
    pub document -> String
        ::= sign:document_group "!" mut fields:field_list ";" rest:@word_list end:tail => {
                fields.reverse();
                let Spanned { value, span } = rest;
                format!("{sign} {fields:?} {value:?} {} {end:?}", span.end - span.start)
            };
    document_group -> &'input str ::= part1:"+" => { part1 } | part1:"-" => { part1 };
    field_list -> Vec<Field<'input>>
        ::= part1:field part2:field_tail => { [part1].into_iter().chain(part2).collect() }
          | () => { Vec::new() };
    field_tail -> Vec<Field<'input>>
        ::= "," part2:field_list => { part2 }
          | () => { Vec::new() };
    word_list -> Vec<&'input str>
        ::= part1:WORD part2:word_list => { [part1].into_iter().chain(part2).collect() }
          | () => { Vec::new() };

    /// So do doc comments.
    field -> Field<'input>
        ::= part1:word_opt "(" part3:number_list ")" => { (part1, part3) };
    word_opt -> Option<&'input str> ::= part1:WORD => { Some(part1) } | () => { None };
    number_list -> Vec<u32>
        ::= part1:number part2:number_tail => { [part1].into_iter().chain(part2).collect() };
    number_tail -> Vec<u32>
        ::= "|" part2:number part3:number_tail => { [part2].into_iter().chain(part3).collect() }
          | () => { Vec::new() };
    number -> u32 ::= digits:NUMBER => { digits.parse()? };
    tail -> Vec<(&'input str, u32)>
        ::= part1:pair_number_list => { part1 }
          | "." "!" => { Vec::new() };
    pair_number_list -> Vec<(&'input str, u32)>
        ::= part1:pair_number part2:pair_number_list2 => { [part1].into_iter().chain(part2).collect() };
    pair_number_list2 -> Vec<(&'input str, u32)>
        ::= part1:pair_number part2:pair_number_list2 => { [part1].into_iter().chain(part2).collect() }
          | () => { Vec::new() };
    pair_number -> (&'input str, u32) ::= part1:"#" "=" part2:number;
}
