//! An LR automaton. A production has the same number as its reduction.

use crate::parser::Frame;
use crate::sparse::{Matrix, MatrixBuf};

table! {
    pub struct LrTable, LrTableBuf {
        /// An [`Action`] for each state and token. A state's commonest reduction stands in for its
        /// errors too, unless `nonassoc` made them.
        pub actions: (Matrix, MatrixBuf),
        pub productions: [Production],
        /// The next state, for each left side and the state beneath it.
        pub gotos: (Matrix, MatrixBuf),
        /// Where each state's kernel items start, and where the last ones end.
        pub kernel_starts: [u32],
        /// Of a state's items with one left side and one number of symbols read, only the cheapest.
        pub kernels: [KernelItem],
    }
}

record! {
    pub struct Production {
        pub length: u16,
        pub lhs: u16,
    }
}

record! {
    pub struct KernelItem {
        /// `None` for the item that accepts.
        pub lhs: Option<u16>,
        /// How many symbols stand before the dot.
        pub read: u16,
        pub frame: Frame,
    }
}

#[derive(Clone, Copy)]
pub enum Action {
    Shift(u16),
    Reduce(u16),
    Accept,
    Error,
}

impl Action {
    const REDUCE: u16 = 0x8000;
    const ACCEPT: u16 = 0xFFFE;
    const ERROR: u16 = 0xFFFF;

    pub fn encode(self) -> u16 {
        match self {
            Action::Shift(state) => state,
            Action::Reduce(production) => Self::REDUCE + production,
            Action::Accept => Self::ACCEPT,
            Action::Error => Self::ERROR,
        }
    }

    #[inline(always)]
    pub fn decode(value: u16) -> Self {
        if value < Self::REDUCE {
            Action::Shift(value)
        } else if value < Self::ACCEPT {
            Action::Reduce(value - Self::REDUCE)
        } else if value == Self::ACCEPT {
            Action::Accept
        } else {
            Action::Error
        }
    }
}
