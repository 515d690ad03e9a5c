//! `grammar!` under LL(1): recursive descent.
#[cfg(feature = "full")]
pub mod csv;
#[cfg(feature = "full")]
pub mod expr;
pub mod json;

/// Defines a grammar of this crate's class.
macro_rules! with_class {
    (grammar $name:ident; $($rules:tt)*) => {
        grammar_runtime::grammar! { pub grammar $name: LL(1); $($rules)* }
    };
}
use with_class;
