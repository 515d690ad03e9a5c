//! Where a parser gets its tokens: from text, or from the user's own lexer.

mod external;
mod text;
mod tokens;

pub use external::{ExternItem, External, Payloads};
pub use text::{Guarded, NoScanner, Scanner, Text};
pub use tokens::{Token, Tokens, tokens};

use crate::error::Problem;
use crate::lexer::{Checkpoint, Lexeme, Lexer};
use crate::text::Span;

/// A position past the end of any input, at which [`Source::scan`] reads nothing.
pub(crate) const NOWHERE: usize = usize::MAX;

/// A supply of tokens. The caller keeps the position: `at` is where its last token ended.
pub trait Source {
    /// The next token, if it is a common one with a single reading. Otherwise it is
    /// [`Lexeme::UNREAD`], and its `end` is where to [`read`](Self::read) from. `at` may be
    /// `NOWHERE`.
    fn scan(&mut self, at: usize) -> Lexeme
    where
        Self: Sized;

    /// The next token in its first reading, whatever it is. The end repeats for ever.
    fn read(&mut self, at: usize) -> Lexeme;

    /// Whether any token can have several readings. A program holds no code to choose between them
    /// unless one of its sources says so.
    fn can_reread() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Whether `token`, the last one read, could also be another.
    fn has_other_readings(&self, _token: Lexeme) -> bool {
        false
    }

    /// The reading after `token`, the last one given. After `None`, the first one holds again.
    fn reread(&mut self, _token: Lexeme) -> Option<Lexeme> {
        None
    }

    /// Lets go of the oldest token that [`read`](Self::read) gave. It cannot be read again, and its
    /// payload is at hand.
    fn commit(&mut self) {}

    /// Remembers what is needed to read the following tokens again.
    fn mark(&mut self) -> Mark;

    fn rewind(&mut self, mark: &Mark);

    fn text(&self) -> Option<&[u8]> {
        None
    }

    /// The lexer, if the tokens come from text.
    fn lexer(&self) -> Option<&Lexer<'_>> {
        None
    }

    /// Whether open brackets keep `indent;` from seeing line breaks.
    fn has_open_brackets(&self) -> bool {
        false
    }

    /// Counts one of them as closed.
    fn close_bracket(&mut self) {}

    /// What the source knows about `found`, the last token given, where `expected` were wanted.
    /// `previous` is where the token before it starts.
    fn examine(&self, previous: usize, found: Lexeme, expected: &[u16]) -> Findings;
}

/// Each source uses its own part.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    lexer: Checkpoint,
    tokens_read: usize,
}

#[derive(Default)]
pub struct Findings {
    /// A problem that says more than the list of expected tokens would, and its place.
    pub(crate) problem: Option<(Problem, Span)>,
    /// The token's text would have done as one of the expected tokens.
    pub(crate) is_keyword: bool,
    pub(crate) is_incomplete: bool,
    /// What opened a mode that the input or the line ends in.
    pub(crate) open_mode: Option<Span>,
}
