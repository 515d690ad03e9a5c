//! Re-exports the macro for crates that do not depend on the runtime, and uses it with no `std`.
#![no_std]
#![no_implicit_prelude]

extern crate alloc;

pub use ::parsers::grammar as parser;
use alloc::vec::Vec;

macro_rules! sums {
    ($($(#[$attribute:meta])* $name:ident: $class:ident),*) => {$(
        ::parsers::grammar! {
            $(#[$attribute])*
            pub grammar $name: $class(1);
            token NUM = r"[0-9]+";
            skip nested("(*", "*)");
            left "+" "-" "*" "/";
            #[operators]
            pub last -> u32 ::= last "+" b:last => { b } | last "-" b:last => { b } | last "*" b:last => { b }
                              | last "/" b:last => { b } | sum;
            #[recover]
            #[tree]
            pub sums -> Vec<u32> ::= sum ** ",";
            sum -> u32 ::= "(" terms:sum* ")" => { let mut all = 0; for term in terms { all += term; } all }
                         | n:@NUM => { n.value.parse()? };
        }
    )*};
}

sums!(Descent: LL, #[table] Predictive: LL, ShiftReduce: LALR);

#[test]
fn works_without_a_prelude() {
    let text = "(1 2 (3)) (* six *), 4";
    for sums in
        [Descent::parse_sums(text), Predictive::parse_sums(text), ShiftReduce::parse_sums(text)]
    {
        ::core::assert_eq!(sums.unwrap(), [6, 4]);
    }
}
