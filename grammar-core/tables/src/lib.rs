//! The one definition of each table format. `grammar-core` fills the tables at compile time, and
//! `grammar-runtime` reads them. The API changes with those two crates.
#![no_std]

extern crate alloc;

#[macro_use]
mod storage;

pub mod keywords;
pub mod lexer;
pub mod ll;
pub mod lr;
pub mod parser;
pub mod sparse;

pub use storage::{Array, Cell, Strings, StringsBuf};
