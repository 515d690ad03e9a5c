//! Writes EBNF out as [`Bnf`](crate::bnf::Bnf), with the recipe for every value.

mod builder;
mod levels;
mod ll;
mod lr;
mod operators;
mod sequence;

pub use ll::for_ll;
pub use lr::{for_lr, for_lr_with_unused_lists_apart};
