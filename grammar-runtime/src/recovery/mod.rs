//! Goes on after a syntax error, by editing the stream of tokens.
//!
//! [`driver`] parses and writes its steps to a [`history`]. At an error, [`plan`] takes it back a
//! little and picks the edits. [`events`] hands the steps to a listener once they are settled.

mod apply;
mod driver;
mod events;
mod history;
mod lookahead;
mod panic;
mod plan;
mod recording;
mod repair;
mod rules;

pub use events::recover;
pub use recording::Recording;

use alloc::vec::Vec;

/// Tokens that must parse after a recovery for the mistake to count as over.
const CONFIRMATION: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Full,
    /// The same, but each action runs before the next token is read, since a guard may depend on it.
    /// So no repair can lie before its error.
    InStep,
    /// The baseline of the benchmark.
    PanicOnly,
    /// No recovery, for the command: it shows the steps up to the last good token, and no more.
    Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edit {
    Insert(u16),
    /// Insert a closing bracket, and tell the lexer, so that line breaks count again.
    Close(u16),
    Delete,
    Replace(u16),
    Keep,
    /// Back out of some progress, towards a state that takes `error`.
    Retreat,
}

struct Plan {
    /// How many tokens before the error its edits start.
    back: usize,
    edits: Vec<Edit>,
}
