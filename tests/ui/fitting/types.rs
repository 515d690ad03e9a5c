struct Expr<'a>(&'a str);

grammar_runtime::grammar! {
    grammar LifetimeA;
    token NUM = r"[0-9]+";
    e -> Expr<'a> ::= n:NUM => { Expr(n) };
}

grammar_runtime::grammar! {
    grammar LeadingBarTyped;
    e -> bool ::=
        | "on" => { true }
        | "off" => { false };
}

grammar_runtime::grammar! {
    grammar MissingAction;
    token NUM = r"[0-9]+";
    e -> String ::= NUM;
}

grammar_runtime::grammar! {
    grammar MissingActionTuple;
    token NUM = r"[0-9]+";
    e -> (&'input str, &'input str) ::= NUM "=" NUM ";"?;
}

grammar_runtime::grammar! {
    grammar MissingRuleType;
    token NUM = r"[0-9]+";
    e ::= n:NUM => { n.parse::<i64>()? };
}

grammar_runtime::grammar! {
    grammar OwnedParameter(names: Vec<String>);
    e -> usize ::= a:x b:x => { a + b };
    x -> usize ::= "x" => { names.len() };
}

grammar_runtime::grammar! {
    grammar NoLifetime;
    word -> &str ::= r"[a-z]+";
}

grammar_runtime::grammar! {
    grammar Others;
    pub yes -> bool ::= "y" | "yes" => { true };
    pub word -> &'input str ::= text:("a" | "b" yes) => { text };
    pub nothing -> u8 ::= "(" ")";
}

fn main() {}
