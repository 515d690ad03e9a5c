grammar_runtime::grammar! {
    grammar OfferedLeftNlRegroups;
    token NL = r"\n";
    left "+";
    left "*";
    e -> u32 ::= a:e NL* "+" b:e => { a + b } | a:e NL* "*" b:e => { a * b } | n:r"[0-9]" => { n.parse()? };
}

fn main() {}
