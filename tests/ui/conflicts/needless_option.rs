grammar_runtime::grammar! {
    grammar G: LALR(1);
    record ::= "record" [fields] "end";
    fields ::= { "field" ";" };
}

fn main() {}
