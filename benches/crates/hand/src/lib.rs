//! Byte-level recursive descent, tuned by hand: the baseline.
#[cfg(feature = "full")]
pub mod csv;
#[cfg(feature = "full")]
pub mod expr;
pub mod json;
