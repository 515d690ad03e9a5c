//! The input's text in messages.

use super::position::first_character;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The most characters that a message quotes.
const LONGEST: usize = 24;

/// The start of some text. It is shown in backticks, on one line and with nothing invisible.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Excerpt(Vec<u8>);

impl Excerpt {
    /// Keeps enough of `text` for the characters that are shown, and to tell that more follow.
    pub(crate) fn of(text: &[u8]) -> Self {
        Excerpt(text[..text.len().min(4 * LONGEST + 1)].to_vec())
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0.as_slice();
        f.write_char('`')?;
        for _ in 0..LONGEST {
            let Some(&byte) = rest.first() else { break };
            let first = first_character(rest);
            match first {
                Some(c @ ' '..='~') => f.write_char(c)?,
                Some(c) => c.escape_debug().fmt(f)?,
                None => write!(f, "\\x{byte:02x}")?,
            }
            rest = &rest[first.map_or(1, char::len_utf8)..];
        }
        f.write_str(if rest.is_empty() { "`" } else { "…`" })
    }
}
