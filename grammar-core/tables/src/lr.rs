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
        /// The choices of each fork, by state and token, and then best first.
        pub forks: [Choice],
    }
}

impl LrTable<'_> {
    /// The encoded actions of the fork in `state` on `kind`, best first.
    pub fn choices(&self, state: u32, kind: u16) -> impl Iterator<Item = u16> {
        let forks = self.forks;
        let cell = (state as u16, kind);
        let first = forks.partition_point(|it| (it.state, it.kind) < cell);
        let later = (first..forks.len()).map(move |index| forks.at(index));
        later.take_while(move |it| (it.state, it.kind) == cell).map(|it| it.action)
    }
}

record! {
    pub struct Choice {
        pub state: u16,
        pub kind: u16,
        pub action: u16,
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
    /// One of several [choices](LrTable::choices).
    Fork,
    Accept,
    Error,
}

impl Action {
    const REDUCE: u16 = 0x8000;
    pub const FORK: u16 = 0xFFFD;
    const ACCEPT: u16 = 0xFFFE;
    const ERROR: u16 = 0xFFFF;

    pub fn encode(self) -> u16 {
        match self {
            Action::Shift(state) => state,
            Action::Reduce(production) => Self::REDUCE + production,
            Action::Fork => Self::FORK,
            Action::Accept => Self::ACCEPT,
            Action::Error => Self::ERROR,
        }
    }

    #[inline(always)]
    pub fn decode(value: u16) -> Self {
        if value < Self::REDUCE {
            Action::Shift(value)
        } else if value < Self::FORK {
            Action::Reduce(value - Self::REDUCE)
        } else if value == Self::ACCEPT {
            Action::Accept
        } else if value == Self::FORK {
            Action::Fork
        } else {
            Action::Error
        }
    }
}
