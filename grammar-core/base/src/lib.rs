//! The model of a grammar, and all that can be done with it before a parser is built. This crate has no
//! dependencies, so it compiles while `syn` and `regex-syntax` do.

pub mod bitset;
pub mod check;
pub mod diagnostic;
pub mod digraph;
pub mod ids;
pub mod limits;
pub mod model;
pub mod rewrite;
