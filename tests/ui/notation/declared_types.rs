use grammar_runtime::grammar;

grammar! {
    grammar Mistakes;
    token NAME = r"[a-z]+";
    pub plain -> u8 ::= "a" => Variant;
    pub point -> struct Point ::= "b" x:NAME => Variant;
    pub shape -> enum Shape ::= "c" name:NAME => Named | "d" NAME => Named;
    pub other -> struct Shape ::= "e";
    pub list -> struct List<'input> ::= NAME*;
    pub pair -> struct Pair ::= (a, b):(NAME NAME);
    boxed!(x) -> struct Boxed ::= x;
    #[derive(Debug)]
    pub number -> u8 ::= "f" => { 1 };
}

grammar! {
    grammar NoVariants;
    answer -> enum Answer ::= "yes" => { todo!() };
}

grammar! {
    grammar NoFields;
    unit -> struct Unit ::= "yes" => { Unit };
}

grammar! {
    grammar Undefined;
    #[derive(Debug)]
    call -> struct Call ::= name:nmae "(" ")";
    name -> u8 ::= "f" => { 1 };
}

grammar! {
    grammar Disagree;
    value -> enum Value ::= "a" number => Item | "b" r"[a-z]+" => Item;
    number -> u8 ::= "1" => { 1 };
}

grammar! {
    grammar Forgotten;
    word -> enum Word ::= "a" => A | r"[b-z]+";
}

grammar! {
    grammar NotDerived;
    flag -> enum Flag ::= "on" => On;
}

fn main() {
    println!("{:?}", Undefined::parse_call("f()").unwrap().name);
    println!("{:?}", NotDerived::parse_flag("on").unwrap());
}
