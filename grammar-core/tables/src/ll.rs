//! An LL parser as a program. Its stack holds the addresses to return to.
//!
//! `pair ::= "(" list ")"` becomes `Token "("`, `Call list`, `Token ")"`, `Reduce pair`, `Return`.
//! The program starts with a `Jump` to each nonterminal, at the address that is its number.

use crate::parser::Frame;
use crate::sparse::{Matrix, MatrixBuf};

/// Recursive descent makes at most so many calls in a row without checking its depth.
pub const MAX_UNGUARDED_CALLS: usize = 10;

table! {
    pub struct LlTable, LlTableBuf {
        /// A [`Choice`] for each row and token. Each nonterminal's row has its number.
        pub choices: (Matrix, MatrixBuf),
        pub code: [Instruction],
        pub productions: [Production],
        /// For each instruction, what is unfinished before it.
        pub frames: [Frame],
        /// With `error` alternatives: for each instruction, how to back out of the last symbol.
        pub retreats: [Retreat],
        /// Where each row's candidates start, and where the last ones end.
        pub candidate_starts: [u32],
        /// The productions that a deeper row can lead to.
        pub candidates: [u16],
    }
}

record! {
    pub struct Instruction {
        pub operation: Operation,
        pub argument: u16,
    }
}

record! {
    pub struct Retreat {
        /// The instruction to stand at again, or [`Retreat::CALLER`].
        pub to: u32,
        /// How many slots that gives up.
        pub slots: u32,
    }
}

impl Retreat {
    /// Stands for the call that the top of the stack returns from.
    pub const CALLER: u32 = u32::MAX;
}

choice! {
    pub enum Operation {
        /// Match a token.
        Token,
        /// Read a nonterminal, and come back.
        Call,
        /// Read a nonterminal, as the last thing that this production does.
        Jump,
        Reduce,
        /// Tell `#[trace]` that a rule begins.
        Enter,
        Return,
        /// Finish, if the input ends here.
        Accept,
    }
}

record! {
    pub struct Production {
        pub address: u32,
        /// The fewest tokens that it matches, up to 255.
        pub shortest: u8,
    }
}

#[derive(Clone, Copy)]
pub enum Choice {
    Error,
    Production(u16),
    /// The row in which to look up the token after this one.
    Deeper(u16),
}

impl Choice {
    const DEEPER: u16 = 0x8000;

    pub fn encode(self) -> u16 {
        match self {
            Choice::Error => 0,
            Choice::Production(production) => production + 1,
            Choice::Deeper(row) => Self::DEEPER + row,
        }
    }

    #[inline(always)]
    pub fn decode(value: u16) -> Self {
        match value {
            0 => Choice::Error,
            Self::DEEPER.. => Choice::Deeper(value - Self::DEEPER),
            _ => Choice::Production(value - 1),
        }
    }
}
