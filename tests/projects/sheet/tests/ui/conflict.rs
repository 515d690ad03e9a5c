grammar_runtime::grammar! {
    grammar Sheet;
    use arithmetic::Sums;

    pub formula -> i64 ::= "=" sum;
    atom |= "-" a:sum => { -a };
}

fn main() {}
