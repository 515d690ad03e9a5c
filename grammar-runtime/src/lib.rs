//! The `grammar!` macro, and what the parsers that it generates run on.
#![no_std]

extern crate alloc;

mod cells;
mod lexer;
mod span;

pub use span::{Span, Spanned};

/// What only generated code and the `grammar` command call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::lexer::{Cause, Enclosure, Fault, Lexeme, LexerTables, ScanFn, Scanner};
}
