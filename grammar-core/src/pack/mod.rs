//! Fills the tables that the runtime reads. `grammar-tables` defines their formats.

mod labels;
mod lexer;
mod ll;
mod lr;
mod parser;
mod sparse;

pub use lexer::{lexer, plain_kind};
pub use ll::Addresses;
pub use lr::{lr_action, may_reduce_for_ever};
pub use parser::parser;
