//! The spans of a table-driven parser's slots.

use crate::Span;
use alloc::vec::Vec;

/// A span for each slot, over an empty one that says where the parse began.
pub struct Spans(Vec<Span>);

impl Spans {
    pub fn starting_at(offset: usize) -> Self {
        Spans(alloc::vec![Span { start: offset, end: offset }])
    }

    /// A token with no text, such as `DEDENT`, counts as standing right after the one before it.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn shift(&mut self, start: usize, end: usize) {
        self.0.push(if start < end { Span { start, end } } else { self.of(0, 0, 0) });
    }

    /// The span of the slots `from..to` among the last `slots`.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn of(&self, slots: usize, from: usize, to: usize) -> Span {
        let first = self.0.len() - slots;
        let end = self.0[first + to - 1].end;
        let solid = self.0[first + from..first + to].iter().find(|span| span.start < span.end);
        Span { start: solid.map_or(end, |span| span.start), end }
    }

    /// Joins the last `slots` into one.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn reduce(&mut self, slots: usize) {
        if slots != 1 {
            let span = self.of(slots, 0, slots);
            self.0.truncate(self.0.len() - slots);
            self.0.push(span);
        }
    }

    pub(crate) fn pop(&mut self) -> Span {
        self.0.pop().unwrap_or_default()
    }
}
