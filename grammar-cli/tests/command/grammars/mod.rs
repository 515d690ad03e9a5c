//! Grammars that the tests both compile and give to the command.

pub mod script;
pub mod sums_rewritten;
pub mod values;
pub mod values_ll_bnf;
pub mod values_lr_bnf;
