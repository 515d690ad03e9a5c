use grammar_runtime::grammar;

grammar! {
    grammar G;
    token ANCHOR = r"^#.*";
    token BOUNDARY = r"if\b";
    token LOOK = r"[0-9]+(?!\.)";
    token LAZY = r"/\*.*?\*/";
    token BACK = r"(=+)x\1";
    s ::= ANCHOR BOUNDARY LOOK LAZY BACK;
}

fn main() {}
