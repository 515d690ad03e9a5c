//! What a `grammar!` grammar means. This crate serves `grammar-macros` and `grammar-cli`, and its
//! API changes with them: programs depend on `grammar-runtime`.

pub mod analysis;
pub mod bitset;
pub mod bnf;
pub mod check;
pub mod diagnostic;
pub mod digraph;
pub mod explain;
pub mod front;
pub mod ids;
pub mod lexer;
pub mod limits;
pub mod ll;
pub mod lower;
pub mod lr;
pub mod model;
pub mod pack;
pub mod rewrite;
pub mod sort;
