grammar_runtime::grammar! {
    grammar FixNamedLevel;
    token V = r"[a-z]";
    left APP;
    e -> String ::= #[prec(APP)] a:e b:e => { format!("({a} {b})") }
                  | v:V => { v.into() }
                  | "(" e ")";
}

fn main() {}
