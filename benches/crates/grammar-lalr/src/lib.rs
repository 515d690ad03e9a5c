//! `grammar!` under LALR(1), on the same grammars as `grammar-ll`.
#[cfg(feature = "full")]
#[path = "../../grammar-ll/src/csv.rs"]
pub mod csv;
#[cfg(feature = "full")]
#[path = "../../grammar-ll/src/expr.rs"]
pub mod expr;
#[path = "../../grammar-ll/src/json.rs"]
pub mod json;

/// Defines a grammar of this crate's class.
macro_rules! with_class {
    (grammar $name:ident; $($rules:tt)*) => {
        grammar_runtime::grammar! { pub grammar $name: LALR(1); $($rules)* }
    };
}
use with_class;
