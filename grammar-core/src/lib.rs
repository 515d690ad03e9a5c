//! What a `grammar!` grammar means. This crate serves `grammar-macros` and `grammar-cli`, and its
//! API changes with them: programs depend on `grammar-runtime`.
//!
//! Most of it is in the crates beside this one's `src`, which Cargo compiles side by side. This crate
//! gathers them under one name, runs their passes in order, and packs the results into tables.

pub mod analysis;
mod outrun;
pub mod pack;

pub use grammar_automata::{bnf, ll, lower, lr, parser};
pub use grammar_base::{
    bitset, check, define_ids, diagnostic, digraph, ids, limits, model, rewrite,
};
pub use grammar_explain as explain;
pub use grammar_front as front;
pub use grammar_lexer as lexer;
