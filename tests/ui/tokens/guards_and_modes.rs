use grammar_runtime::grammar;

grammar! {
    grammar Guards;
    token NAME = r"[a-z]+";
    token TYPE = NAME if |text| { text == "int" };
    token SHORT = TYPE if |text| { text.len() < 3 };
    token LONG = NAME if text.len() > 3;
    token "{" => push(inner);
    mode inner { token FIELD = NAME if |text| { text == "x" }; }
    #[tree] pub a ::= TYPE SHORT;
    #[prefix] pub b ::= NAME;
}

grammar! {
    grammar NotBool;
    token NAME = r"[a-z]+";
    token TYPE = NAME if |text| { text.len() };
    s ::= TYPE NAME;
}

grammar! {
    grammar Modes;
    token "=" => switch(vaule);
    mode value: other { token "a"; }
    mode other: value { token "b"; }
    s ::= "=" "a" "b";
}

grammar! {
    grammar NoText;
    extern char { "x" => 'x' }
    #[prefix] pub s ::= "x" => |_span, _text| {};
}

fn main() {}
