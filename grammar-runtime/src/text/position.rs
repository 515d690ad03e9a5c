//! Lines and columns.

use super::BYTE_ORDER_MARK;
use core::fmt;

/// A place in the input, in the terms that are known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    InText {
        line: usize,
        column: usize,
    },
    /// The text is unknown, as with `extern` tokens.
    Offset(usize),
}

impl Position {
    pub(crate) fn of(text: Option<&[u8]>, offset: usize) -> Self {
        let Some(text) = text else { return Position::Offset(offset) };
        let before = &text[..offset.min(text.len())];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        Position::InText { line, column: 1 + characters(&before[line_start(before)..]).count() }
    }

    /// Unknown text counts as one line of bytes.
    pub(crate) fn line_and_column(self) -> (usize, usize) {
        match self {
            Position::InText { line, column } => (line, column),
            Position::Offset(offset) => (1, offset + 1),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Position::InText { line, column } => write!(f, "{line}:{column}"),
            Position::Offset(offset) => write!(f, "offset {offset}"),
        }
    }
}

/// Where the last line of `text` starts. A byte-order mark is no part of the first.
pub(crate) fn line_start(text: &[u8]) -> usize {
    let first = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    text.iter().rposition(|&byte| byte == b'\n').map_or(first, |newline| newline + 1)
}

/// `None` if `text` does not start with UTF-8.
pub(super) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The characters of `text`, with one replacement character for each byte that is not UTF-8.
pub(crate) fn characters(text: &[u8]) -> impl Iterator<Item = char> {
    text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER))
    })
}
