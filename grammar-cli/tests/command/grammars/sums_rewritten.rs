use grammar_runtime::grammar;

grammar! {
    pub grammar Sums: LL(1);

    token NUMBER = r"[0-9]+";

    /// Keeps its type, so that `atom` still compiles.
    pub sum -> u32 ::= atom ("+" atom)* => { todo!() };
    pub atom -> u32
        ::= "max" "(" (")" | sum ")") => { todo!() }
          | "(" inner:sum ")" => { inner }
          | digits:NUMBER => { digits.parse()? };
}
