//! The spans of matches, for grammars that ask for them or whose actions can fail.
//!
//! A token with no text, such as `DEDENT`, counts as standing right after the one before it.

use crate::text::Span;
use alloc::vec::Vec;

/// For a parser that keeps values on stacks: a span for each slot, over an empty one that says
/// where the parse began.
pub struct Spans(Vec<Span>);

impl Spans {
    pub fn starting_at(offset: usize) -> Self {
        Spans(alloc::vec![Span { start: offset, end: offset }])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, span: Span) {
        self.0.push(if span.start < span.end { span } else { self.of(0, 0, 0) });
    }

    /// The span of the slots `from..to` among the last `slots`.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn of(&self, slots: usize, from: usize, to: usize) -> Span {
        let first = self.0.len() - slots;
        let end = self.0[first + to - 1].end;
        let with_text = self.0[first + from..first + to].iter().find(|span| span.start < span.end);
        Span { start: with_text.map_or(end, |span| span.start), end }
    }

    /// Joins the last `slots` into one.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn join(&mut self, slots: usize) {
        if slots != 1 {
            let span = self.of(slots, 0, slots);
            self.0.truncate(self.0.len() - slots);
            self.0.push(span);
        }
    }

    pub fn pop(&mut self) -> Span {
        self.0.pop().unwrap_or_default()
    }
}

/// For recursive descent: the text taken since the innermost open span was opened.
///
/// A span's start is not known when it is opened, because its first token may not have been read.
/// So opening one puts the enclosing span's start aside, and closing it takes the earlier of the two.
#[derive(Clone, Copy)]
pub struct OpenSpan {
    /// `usize::MAX` before the first token.
    start: usize,
    end: usize,
}

impl OpenSpan {
    pub const EMPTY: OpenSpan = OpenSpan { start: usize::MAX, end: 0 };

    #[inline(always)]
    pub fn cover(&mut self, token: Span) {
        if token.start < token.end {
            *self = OpenSpan { start: self.start.min(token.start), end: token.end };
        }
    }

    /// Gives what [`Self::close`] needs.
    #[inline(always)]
    pub fn open(&mut self) -> usize {
        core::mem::replace(&mut self.start, usize::MAX)
    }

    #[inline(always)]
    pub fn so_far(self) -> Span {
        Span { start: self.start.min(self.end), end: self.end }
    }

    /// The span of a match of nothing.
    #[inline(always)]
    pub fn empty(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    #[inline(always)]
    pub fn close(&mut self, outer_start: usize) -> Span {
        let span = self.so_far();
        self.start = self.start.min(outer_start);
        span
    }
}
