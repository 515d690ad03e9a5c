//! What the tables of every class hold: the grammar's tokens and reductions.
//!
//! A parse is a postfix stream of tokens and reductions. Each token fills a *slot*, and each
//! reduction joins the last few slots into one.

use crate::ll::{LlTable, LlTableBuf};
use crate::lr::{LrTable, LrTableBuf};
use crate::{Strings, StringsBuf};

/// The kind of the end of the input.
pub const END: u16 = 0;
/// The kind of `error`, which only recovery supplies.
pub const ERROR: u16 = 1;

table! {
    pub struct ParserTable, ParserTableBuf {
        /// One cell.
        pub header: [Header],
        /// How errors name each token.
        pub names: (Strings, StringsBuf),
        pub tokens: [Token],
        pub reductions: [Reduction],
        /// For each public rule, the first LR state or LL instruction.
        pub entries: [u32],
        /// What `#[trace]` prints for each token, reduction and rule. Without it they are empty.
        pub traced_tokens: (Strings, StringsBuf),
        pub traced_reductions: (Strings, StringsBuf),
        pub traced_rules: (Strings, StringsBuf),
        /// One of these two is empty.
        pub ll: (LlTable, LlTableBuf),
        pub lr: (LrTable, LrTableBuf),
    }
}

record! {
    pub struct Header {
        pub max_depth: u32,
        /// The bytes of stack that recursive descent may use.
        pub max_stack: u32,
        /// Whether the grammar has `error` alternatives.
        pub has_error_rules: bool,
        /// Whether conflicts that were settled by force can make an LR parser reduce for ever.
        pub may_loop: bool,
    }
}

record! {
    pub struct Token {
        pub is_literal: bool,
        /// For an opening bracket, the kind of the closing one, if the grammar has that.
        pub closer: Option<u16>,
        pub is_closer: bool,
    }
}

record! {
    pub struct Reduction {
        /// How many slots it joins.
        pub slots: u32,
        /// The rule that it finishes.
        pub rule: Option<u16>,
    }
}

record! {
    /// An unfinished production, on the shortest way to the end of the input.
    pub struct Frame {
        /// The rule that it would finish.
        pub rule: Option<u16>,
        /// The first token that it still needs, or [`END`] if it needs none.
        pub needs: u16,
    }
}
