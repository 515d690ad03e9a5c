//! Rules of arithmetic.
#![deny(missing_docs)]

mod numbers {
    grammar_runtime::grammar! {
        pub(crate) rules Numbers;
        atom -> i64 ::= digits:r"[0-9]+" => { digits.parse()? };
    }
}

grammar_runtime::grammar! {
    /// Sums of numbers, and more by this crate's features.
    pub rules Sums;
    use crate::numbers::Numbers;

    left "+";
    #[cfg(feature = "products")]
    left "*";
    #[cfg(feature = "powers")]
    right "^";

    sum -> i64
        ::= a:sum "+" b:sum => { a + b }
          | #[cfg(feature = "products")] a:sum "*" b:sum => { a * b }
          | #[cfg(feature = "powers")] a:sum "^" b:sum => { a.pow(b.try_into()?) }
          | atom;
}
