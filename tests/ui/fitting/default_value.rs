use grammar_runtime::grammar;

grammar! {
    grammar Values;
    token ID = r"[a-z]+";
    pub pair -> &'input str ::= ID "=" ID;
    pub items -> Vec<&'input str> ::= (ID | "#" number)*;
    number -> u8 ::= "one" => { 1 };
}

fn main() {}
