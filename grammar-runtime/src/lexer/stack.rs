//! A stack whose earlier states can be gone back to, at no cost however deep it is.
//!
//! Each item links to the one below it, so a state of the stack is just its [`Top`]. An item that
//! was popped stays until a push needs its room, or for good if a kept state holds it.

use alloc::vec::Vec;

/// One more than the index of the topmost item.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Top(usize);

impl Top {
    pub const EMPTY: Top = Top(0);
}

#[derive(Clone)]
pub(super) struct Stack<T> {
    items: Vec<(T, Top)>,
    /// The items below this index belong to kept states, and are never written over.
    kept: usize,
}

impl<T: Copy> Stack<T> {
    pub const fn new() -> Self {
        Stack { items: Vec::new(), kept: 0 }
    }

    /// The topmost item, and the stack without it.
    pub fn split(&self, top: Top) -> Option<(T, Top)> {
        Some(self.items[top.0.checked_sub(1)?])
    }

    pub fn push(&mut self, top: Top, item: T) -> Top {
        self.items.truncate(top.0.max(self.kept));
        self.items.push((item, top));
        Top(self.items.len())
    }

    /// Keeps `top` valid, whatever is pushed from now on.
    pub fn keep(&mut self, top: Top) {
        self.kept = self.kept.max(top.0);
    }
}
