//! Places in the parsed text.

use core::ops::Range;

/// A range of the input, in bytes.
///
/// A span runs from the first token of a match to the last, with no skipped text at either end.
/// An empty match has `start == end`, at the end of the token before it.
///
/// ```
/// let span = grammar_runtime::Span { start: 4, end: 7 };
/// assert_eq!(&"let abc"[span.range()], "abc");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, for slicing the input.
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether the span covers no text.
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

/// A value and the text that it was read from: what `name:@item` binds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spanned<T> {
    /// The item's value.
    pub value: T,
    /// The text that the item matched.
    pub span: Span,
}
