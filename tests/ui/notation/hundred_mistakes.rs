// Only the first hundred are shown. Those here are one error to rustc, which merges equal ones.

macro_rules! doubled {
    ([] $($all:tt)*) => { grammar_runtime::grammar! { grammar G; s ::= "x"; $($all)* } };
    ([x $($more:tt)*] $($all:tt)*) => { doubled!([$($more)*] $($all)* $($all)*); };
}

doubled!([x x x x x x x] token ;);

fn main() {}
