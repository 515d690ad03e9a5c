//! A state of a simulated parser.

use super::fork::{Fork, ForkWork};
use super::ll::Ahead;
use super::{StackLevel, Tables};
use alloc::rc::Rc;
use alloc::vec::Vec;

/// A parser's configuration, relative to a *base* stack that it only reads. So it is cheap to copy
/// however tall that stack is. Over the base `[a, b, c]`, `keep: 2` and `top: [x]` stand for the
/// stack `[a, b, x]`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Config {
    /// An LR state, or the address of the next LL instruction.
    pub(super) state: u32,
    pub(super) keep: usize,
    pub(super) top: Vec<u32>,
    pub(super) ahead: Ahead,
    /// A simulation pauses when `keep` falls below this.
    pub(super) floor: usize,
    /// With this, a token is taken only as the start of the rule that has this label.
    pub(super) label: Option<u16>,
    /// While a fork is open, the state and the stack are those at which it began.
    pub(super) fork: Option<Rc<Fork>>,
    pub(crate) fork_work: ForkWork,
}

/// The whole stack of a configuration.
#[derive(Clone, Copy)]
pub(super) struct Stack<'s> {
    kept: &'s [u32],
    top: &'s [u32],
}

impl Stack<'_> {
    pub(super) fn at(self, index: usize) -> u32 {
        match index.checked_sub(self.kept.len()) {
            None => self.kept[index],
            Some(above) => self.top[above],
        }
    }
}

impl Config {
    /// In `state`, on all of `base`.
    pub(crate) fn new(base: &[u32], state: u32) -> Self {
        Config { state, keep: base.len(), ..Config::default() }
    }

    /// Like `clone_from`, and it keeps its memory.
    pub(super) fn copy_from(&mut self, other: &Config) {
        self.top.clone_from(&other.top);
        self.label = other.label;
        self.fork = other.fork.clone();
        self.fork_work = other.fork_work;
        self.state = other.state;
        self.keep = other.keep;
        self.ahead = other.ahead;
        self.floor = 0;
    }

    /// Lifts the condition of `label`, if its rule can start in the present state.
    #[inline]
    pub(super) fn look_for_label(&mut self, tables: &Tables) {
        if self.label.is_some_and(|label| tables.starts_label(self.state, label)) {
            self.label = None;
        }
    }

    pub(crate) fn state(&self) -> u32 {
        self.state
    }

    pub(crate) fn height(&self) -> usize {
        self.keep + self.top.len()
    }

    /// How much of the base it relies on.
    pub(crate) fn kept(&self) -> usize {
        self.keep
    }

    pub(super) fn stack<'s>(&'s self, base: &'s [u32]) -> Stack<'s> {
        Stack { kept: &base[..self.keep], top: &self.top }
    }

    pub(super) fn level(&self) -> StackLevel {
        StackLevel { height: self.height(), state: self.state }
    }

    /// Goes to `state`, with the present one beneath it.
    pub(crate) fn push(&mut self, state: u32) {
        self.top.push(self.state);
        self.state = state;
    }

    /// Goes back to the state beneath the present one.
    pub(crate) fn pop(&mut self, base: &[u32]) {
        self.state = self.top.pop().unwrap_or_else(|| {
            self.keep -= 1;
            base[self.keep]
        });
    }

    pub(super) fn is_paused(&self) -> bool {
        self.keep < self.floor
    }

    /// Takes a token without matching it yet, as while an `LL(k)` decision is open.
    pub(crate) fn push_ahead(&mut self, kind: u16) {
        self.ahead.push(kind);
    }

    pub(crate) fn tokens_ahead(&self) -> usize {
        self.ahead.kinds().len()
    }

    pub(crate) fn has_tokens_ahead(&self) -> bool {
        self.tokens_ahead() > 0
    }

    /// Goes to `level`, which is not above the present one.
    pub(super) fn sink_to(&mut self, level: StackLevel) {
        self.top.truncate(level.height.saturating_sub(self.keep));
        self.keep = self.keep.min(level.height);
        self.state = level.state;
    }

    /// Makes `base` this configuration's whole stack.
    pub(crate) fn commit(&mut self, base: &mut Vec<u32>) {
        base.truncate(self.keep);
        base.append(&mut self.top);
        self.keep = base.len();
    }

    /// Takes its own copy of `base` from `height` up, which is about to change.
    pub(crate) fn detach(&mut self, base: &[u32], height: usize) {
        if self.keep > height {
            self.top = [&base[height..self.keep], &self.top].concat();
            self.keep = height;
        }
    }
}
