grammar_runtime::grammar! {
    grammar Calc: LALR(1);
    token NUM = r"[0-9]+";
    expr -> u64
        ::= a:expr "+" b:expr => { a + b }
          | a:expr "*" b:expr => { a * b }
          | "(" expr ")"
          | n:NUM => { n.parse()? };
}

fn main() {}
