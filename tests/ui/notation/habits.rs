grammar_runtime::grammar! {
    grammar BareClass;
    token NUM = r"[0-9]+";
    e ::= [a-z]+;
}

grammar_runtime::grammar! {
    grammar LalrpopBinding;
    token NUM = r"[0-9]+";
    e -> i64 ::= <n:NUM> => { n.parse()? };
}

grammar_runtime::grammar! {
    grammar LalrpopRule;
    token NUM = r"[0-9]+";
    pub Term: i32 = {
        <n:NUM> => n.parse().unwrap(),
    };
}

grammar_runtime::grammar! {
    grammar PegRule;
    token NUM = r"[0-9]+";
    pub rule e() -> i64 = n:NUM { 1 }
}

grammar_runtime::grammar! {
    grammar PestNot;
    token NUM = r"[0-9]+";
    e ::= !"x" NUM;
}

grammar_runtime::grammar! {
    grammar PestTilde;
    token NUM = r"[0-9]+";
    e ::= NUM ~ "+" ~ NUM;
}

grammar_runtime::grammar! {
    grammar ThinArrowAction;
    token NUM = r"[0-9]+";
    e -> i64 ::= n:NUM -> { n.parse()? };
}

grammar_runtime::grammar! {
    grammar TokenAlternatives;
    token BOOL = "true" | "false";
    e ::= BOOL;
}

grammar_runtime::grammar! {
    grammar PegCallParens;
    token NUM = r"[0-9]+";
    e ::= sign()? NUM;
    sign ::= "-";
}

grammar_runtime::grammar! {
    grammar PestRules;
    sum = { number ~ "+" ~ number }
}

grammar_runtime::grammar! {
    grammar PegItems;
    number ::= $(digit+) | ['0'..='9' | '_']* | SOI ANY;
    digit ::= "0" -> 0;
}

grammar_runtime::grammar! {
    grammar MatchArms;
    switch -> u8 ::= "on" => { 1 }, "off" => { 0 }, _ => { 2 },;
}

fn main() {}
