use grammar_runtime::grammar;

mod inner {
    grammar_runtime::grammar! {
        rules Hidden;
        word ::= "a";
    }
}

grammar! {
    grammar Private;
    use inner::Hidden;
}

grammar! {
    grammar Missing;
    use inner::Absent;
}

fn main() {}
