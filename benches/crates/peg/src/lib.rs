//! rust-peg.
#[cfg(feature = "full")]
pub mod csv;
#[cfg(feature = "full")]
pub mod expr;
pub mod json;
