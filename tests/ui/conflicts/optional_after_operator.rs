grammar_runtime::grammar! {
    grammar FixOptionalAfterOperator;
    token V = r"[a-z]";
    left "union";
    left "intersect";
    e -> String ::= a:e "union" "all"? b:e => { format!("({a} U {b})") }
                  | a:e "intersect" "all"? b:e => { format!("({a} I {b})") }
                  | v:V => { v.into() };
}

fn main() {}
