grammar_runtime::grammar! {
    grammar OfferedConflictsKillsArrow;
    token ID = r"[a-z]+";
    expr ::= ID | "(" expr ++ "," ")" | "(" ID ** "," ")" "=>" expr;
}

fn main() {}
