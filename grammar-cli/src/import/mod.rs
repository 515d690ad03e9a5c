//! Grammars in other notations, converted to a Rust file with one `grammar!` call.

pub mod ebnf;
pub mod yacc;

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Imported {
    /// The Rust file.
    pub text: String,
    /// What was dropped or changed, a line each.
    pub notes: Vec<String>,
    /// Where pieces of `text` came from, so that diagnostics can point into the user's own file.
    /// They may nest (a symbol in an alternative in a rule): the smallest that fits is used.
    pub origins: Vec<Origin>,
}

/// Two ranges of bytes that say the same thing.
#[derive(Clone, Debug)]
pub struct Origin {
    pub converted: Range<usize>,
    pub original: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportError {
    /// In bytes of the original text.
    pub range: Range<usize>,
    /// One line, lower case, with no full stop.
    pub message: String,
}
