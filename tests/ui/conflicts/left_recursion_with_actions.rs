grammar_runtime::grammar! {
    grammar G: LL(1);
    token NUM = r"[0-9]+";
    sum -> u64 ::= a:sum "+" n:NUM => { a + n.parse::<u64>()? }
                 | n:NUM => { n.parse()? };
}

fn main() {}
