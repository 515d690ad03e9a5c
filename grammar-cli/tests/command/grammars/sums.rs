use grammar_runtime::grammar;

grammar! {
    #[canonical]
    pub grammar Sums: LR(1);

    token NUMBER = r"[0-9]+";

    /// Keeps its type, so that `atom` still compiles.
    pub sum -> u32
        ::= a:sum "+" b:atom => { a + b } | atom;
    pub atom -> u32
        ::= "max" "(" ")" => { u32::MAX }
          | "max" "(" sum ")"
          | "(" inner:sum ")" => { inner }
          | digits:NUMBER => { digits.parse()? };
}
