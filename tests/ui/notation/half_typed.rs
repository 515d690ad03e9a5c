// While a grammar is being typed, only the unfinished parts are errors: callers still type-check.

use grammar_runtime::grammar;

grammar! {
    grammar Sums: LL(1);

    token NUM = r"[0-9]+";

    pub sum -> usize ::= terms:term ++ "+" => { terms.into_iter().map(double).sum() };
    pub product -> usize ::=
    term -> usize ::= n:NUM => { n. };
}

fn double(n: usize) -> usize {
    2 * n
}

fn main() {
    let sum: usize = Sums::parse_sum("1 + 2").unwrap();
    let product: usize = Sums::parse_product("1 * 2").unwrap();
    println!("{sum} {product}");
}
