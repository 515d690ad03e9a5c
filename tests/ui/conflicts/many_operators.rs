grammar_runtime::grammar! {
    grammar ManyOperators;
    token V = r"[a-z]";
    left "+"; left "-"; left "*"; left "/"; left "%"; left "^"; left "&"; left "|"; left "<"; left ">"; left "<="; left ">="; left "=="; left "!="; left "&&"; left "||"; left "<<"; left ">>"; left "**"; left ".."; left "??"; left "<>"; left "@"; left "~";
    e -> String ::= a:e o:("+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "<" | ">" | "<=" | ">=" | "==" | "!=" | "&&" | "||" | "<<" | ">>" | "**" | ".." | "??" | "<>" | "@" | "~") ["all"] ["on" "(" V ")"] b:e => { format!("({a}{o}{b})") }
                  | v:V => { v.into() };
}

fn main() {}
