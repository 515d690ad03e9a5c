use grammar_runtime::grammar;

grammar! {
    #[cfg(test)]
    grammar Conditions;
    pub a ::= #[cfg(miri)] "a";
    pub b ::= "b" (#[cfg(miri)] "c");
    #[cfg(feature "x")]
    pub c ::= "c";
    pub d ::= "d" #[cfg(miri)] "e";
}

fn main() {}
