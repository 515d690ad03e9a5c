//! Where the table-driven parser gets its tokens.

use crate::Span;
use crate::lexer::Lexeme;
use alloc::string::String;
use alloc::vec::Vec;

pub trait Source {
    /// The next token that is not skipped. The end repeats for ever.
    fn next(&mut self) -> Lexeme;

    /// Another reading of `lexeme`, the last one given, for a parser that cannot take it. After
    /// `None`, the source stands after the first reading.
    fn reread(&mut self, lexeme: Lexeme) -> Option<Lexeme>;

    /// Remembers the present place. Marks count up from 0.
    fn mark(&mut self) -> usize;

    fn rewind(&mut self, mark: usize);

    /// Drops the marks before `mark`.
    fn release(&mut self, mark: usize);

    fn text(&self) -> Option<&[u8]>;

    /// The count of open brackets, while they keep `indent;` from seeing line breaks.
    fn open_brackets(&mut self) -> Option<&mut usize> {
        None
    }

    /// What the lexer can add about `found`, the last token given, where `expected` were wanted.
    fn examine(&mut self, previous: Lexeme, found: Lexeme, expected: &[u16]) -> Insight;
}

#[derive(Default)]
pub struct Insight {
    /// It is no token at all.
    pub(crate) is_invalid: bool,
    /// A place and message that say more than the list of expected tokens would.
    pub(crate) fault: Option<(Span, String)>,
    /// Its text would have done as one of the expected tokens.
    pub(crate) is_keyword: bool,
    pub(crate) is_incomplete: bool,
    /// What opened a mode that the input ends in.
    pub(crate) opener: Option<Span>,
}

/// The places that a source has been asked to remember.
pub(crate) struct Marks<T> {
    places: Vec<T>,
    released: usize,
}

impl<T> Default for Marks<T> {
    fn default() -> Self {
        Marks { places: Vec::new(), released: 0 }
    }
}

impl<T> Marks<T> {
    pub(crate) fn push(&mut self, place: T) -> usize {
        self.places.push(place);
        self.released + self.places.len() - 1
    }

    pub(crate) fn get(&self, mark: usize) -> &T {
        &self.places[mark - self.released]
    }

    pub(crate) fn release(&mut self, mark: usize) {
        self.places.drain(..mark - self.released);
        self.released = mark;
    }
}
