//! Lines and columns.

use core::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) fn of(text: &[u8], offset: usize) -> Self {
        let before = &text[..offset.min(text.len())];
        let line = 1 + before.iter().map(|&byte| usize::from(byte == b'\n')).sum::<usize>();
        Position { line, column: 1 + characters(&before[line_start(before)..]).count() }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Where the last line of `text` starts. A byte-order mark is no part of the first.
pub(super) fn line_start(text: &[u8]) -> usize {
    let first = if text.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    text.iter().rposition(|&byte| byte == b'\n').map_or(first, |newline| newline + 1)
}

/// The characters of `text`, with one replacement character for each byte that is not UTF-8.
pub(super) fn characters(text: &[u8]) -> impl Iterator<Item = char> {
    text.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER))
    })
}
