// Bindings and actions in the wrong form or place.

use grammar_runtime::grammar;

grammar! {
    grammar Actions;

    token NUM = r"[0-9]+";

    value -> usize
        ::= n:NUM => n.len()
          | "len" n:NUM { n.len() }
          | "sum" a:value b:value { a + b }
          | "list" (n:NUM)* => { 0 }
          | "sign" ("+" => { 1 } | "-" => { 2 })
          | "pair" n:NUM n:NUM => { n.len() }
          | "type" type:NUM => { 0 }
          | "open" n: => { 0 }
          | "span" => |start, end, text| { 0 }
          | "late" => { 0 } NUM;
}

fn main() {}
