use grammar_runtime::grammar;

grammar! {
    grammar Tiny;

    token NUM = r"[0-9]+";

    expr -> i64
        ::= a:expr "+" b:expr => { a + b }
          | a:expr "*" b:expr => { a * b }
          | digits:NUM => { digits.parse()? };
}

fn main() {
    println!("{:?}", Tiny::parse_expr("1 + 2 * 3"));
}
