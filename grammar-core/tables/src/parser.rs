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
        /// Where each reduction's part of `inlined` starts, and where the last one ends.
        pub inlined_starts: [u32],
        pub inlined: [Inlined],
        /// The labels of rules. Where two could stand for a token, the earlier one does.
        pub labels: (Strings, StringsBuf),
        /// The first tokens of each labelled rule, by label.
        pub label_tokens: [LabelToken],
        /// Where labelled rules can start, in ascending order.
        pub label_starts: [LabelStart],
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
        /// The kind of `EOF`, if a rule has it.
        pub eof: Option<u16>,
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
        /// Whether it adds an item to a list.
        pub ends_item: bool,
        pub has_inlined: bool,
    }
}

record! {
    /// A match of an `#[inline]` rule among the slots of a reduction. Inner ones come first.
    pub struct Inlined {
        pub rule: u16,
        /// How many of the reduction's slots come before its end.
        pub end: u32,
        /// How many slots it joins, once the rules inside it have joined theirs.
        pub parts: u32,
    }
}

record! {
    /// An unfinished production, on the shortest way to the end of the input.
    pub struct Frame {
        /// The rule that it would finish.
        pub rule: Option<u16>,
        /// The fewest tokens that finish it.
        pub cost: u16,
        /// The first of those, or [`END`] if there is none. Of several, it has the lowest number.
        pub needs: u16,
    }
}

record! {
    pub struct LabelToken {
        pub label: u16,
        pub kind: u16,
    }
}

record! {
    pub struct LabelStart {
        /// An LR state, or the address of an LL instruction.
        pub state: u32,
        pub label: u16,
    }
}
