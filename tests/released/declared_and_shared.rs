//! Declared types, rules in several places, `#[cfg]` and tuple patterns.

use grammar_runtime::grammar;

mod sums {
    grammar_runtime::grammar! {
        pub(super) rules Sums;
        left "+";
        #[derive(Debug, PartialEq)]
        sum -> enum Sum ::= left:sum "+" right:sum => Add | atom;
        atom -> enum Sum ::= r"[0-9]+" => Number | #[cfg(any())] "?" => Unknown;
    }
}

grammar! {
    grammar Sheet;
    use sums::Sums;
    #[derive(Debug, PartialEq)]
    pub formula -> struct Formula ::= "=" value:sum;
    atom |= "nil" => Nil | (_, second):("[" atom "," atom "]") => { second };
}

#[test]
fn a_grammar_extends_the_type_of_other_rules() {
    let value = Sum::Add { left: Box::new(Sum::Number("1")), right: Box::new(Sum::Nil) };
    assert_eq!(Sheet::parse_formula("= 1 + [2, nil]").unwrap(), Formula { value });
    assert!(Sheet::parse_formula("= ?").is_err());
}
