//! The input's text in messages.

use alloc::string::String;
use core::fmt::Write;

/// The most characters that a message quotes.
const LONGEST: usize = 24;

/// The start of `text` in backticks, on one line and with nothing invisible.
pub(crate) fn quote(text: &[u8]) -> String {
    let (mut quoted, mut rest) = (String::from('`'), text);
    for _ in 0..LONGEST {
        let Some(chunk) = rest[..rest.len().min(4)].utf8_chunks().next() else { break };
        let first = chunk.valid().chars().next();
        // Writing to a string cannot fail.
        let _ = match first {
            Some(c @ ' '..='~') => quoted.write_char(c),
            Some(c) => write!(quoted, "{}", c.escape_debug()),
            None => write!(quoted, "\\x{:02x}", rest[0]),
        };
        rest = &rest[first.map_or(1, char::len_utf8)..];
    }
    quoted + if rest.is_empty() { "`" } else { "…`" }
}
