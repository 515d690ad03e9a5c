grammar_runtime::grammar! {
    grammar G: LR(0);
    token NUM = r"[0-9]+";
    sum ::= NUM "+" sum
          | NUM;
}

fn main() {}
