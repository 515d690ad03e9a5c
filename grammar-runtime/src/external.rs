//! Tokens from the user's own lexer.

use crate::Span;
use crate::lexer::Lexeme;
use crate::machine::END;
use crate::source::{Insight, Source};
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::ops::Range;

/// What the iterator given to a parser with `extern` tokens may yield.
///
/// | Item | As from |
/// |---|---|
/// | `(Result<T, E>, Range<usize>)` | `logos`'s `.spanned()` |
/// | `(T, Range<usize>)`, `(T, Span)` | a lexer that cannot fail |
/// | `Result<(usize, T, usize), E>`, `(usize, T, usize)` | a lexer written for `lalrpop` |
/// | `T` | a list of tokens; each counts as one byte |
///
/// A lexer's error becomes an `InvalidToken`, with its `Debug` form in the message.
pub trait ExternItem<T>: sealed::Sealed<T> {}

impl<T, I: sealed::Sealed<T>> ExternItem<T> for I {}

mod sealed {
    pub trait Sealed<T> {
        /// The token or the lexer's error, and its place, given where the last one ended.
        fn split(self, at: usize) -> (Result<T, super::String>, super::Span);
    }
}

fn describe(error: impl Debug) -> String {
    format!("{error:?}")
}

impl<T> sealed::Sealed<T> for T {
    fn split(self, at: usize) -> (Result<T, String>, Span) {
        (Ok(self), (at..at + 1).into())
    }
}

impl<T> sealed::Sealed<T> for (T, Span) {
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.0), self.1)
    }
}

impl<T> sealed::Sealed<T> for (T, Range<usize>) {
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.0), self.1.into())
    }
}

impl<T, E: Debug> sealed::Sealed<T> for (Result<T, E>, Range<usize>) {
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (self.0.map_err(describe), self.1.into())
    }
}

impl<T> sealed::Sealed<T> for (usize, T, usize) {
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.1), (self.0..self.2).into())
    }
}

impl<T, E: Debug> sealed::Sealed<T> for Result<(usize, T, usize), E> {
    fn split(self, at: usize) -> (Result<T, String>, Span) {
        match self {
            Ok((start, token, end)) => (Ok(token), (start..end).into()),
            Err(error) => (Err(describe(error)), (at..at).into()),
        }
    }
}

/// Keeps each token from when the parser first looks at it until its payload has been taken.
pub struct External<'i, T> {
    pull: &'i mut dyn FnMut(usize) -> Option<(Result<T, String>, Span)>,
    kind_of: fn(T) -> (Option<u16>, T),
    window: VecDeque<(Lexeme, Result<T, String>)>,
    shifted: Option<T>,
    /// How many tokens came before the window.
    dropped: usize,
    /// How many tokens came before the next one.
    cursor: usize,
    end: usize,
    exhausted: bool,
    marks: crate::source::Marks<usize>,
}

/// The `pull` of an [`External`].
pub fn puller<T, I: ExternItem<T>>(
    items: impl IntoIterator<Item = I>,
) -> impl FnMut(usize) -> Option<(Result<T, String>, Span)> {
    let mut items = items.into_iter();
    move |at| Some(items.next()?.split(at))
}

impl<'i, T> External<'i, T> {
    pub fn new(
        pull: &'i mut dyn FnMut(usize) -> Option<(Result<T, String>, Span)>,
        kind_of: fn(T) -> (Option<u16>, T),
    ) -> Self {
        let (window, shifted, marks) = Default::default();
        External {
            pull,
            kind_of,
            window,
            shifted,
            dropped: 0,
            cursor: 0,
            end: 0,
            exhausted: false,
            marks,
        }
    }

    /// Drops the first `count` tokens, but keeps the last of them for [`Self::take`].
    pub fn let_go(&mut self, count: usize) {
        while self.dropped < count {
            self.shifted = self.window.pop_front().and_then(|(_, token)| token.ok());
            self.dropped += 1;
        }
    }

    pub fn take(&mut self) -> Option<T> {
        self.shifted.take()
    }
}

impl<T> Source for External<'_, T> {
    fn next(&mut self) -> Lexeme {
        if self.cursor == self.dropped + self.window.len() {
            let next = if self.exhausted { None } else { (self.pull)(self.end) };
            let Some((token, Span { start, end })) = next else {
                self.exhausted = true;
                return Lexeme { kind: END, start: self.end, end: self.end };
            };
            let (kind, token) = match token.map(self.kind_of) {
                Ok((kind, token)) => (kind.unwrap_or(Lexeme::INVALID), Ok(token)),
                Err(error) => (Lexeme::INVALID, Err(error)),
            };
            self.window.push_back((Lexeme { kind, start, end }, token));
            self.end = end;
        }
        self.cursor += 1;
        self.window[self.cursor - 1 - self.dropped].0
    }

    fn reread(&mut self, _: Lexeme) -> Option<Lexeme> {
        None
    }

    fn mark(&mut self) -> usize {
        self.marks.push(self.cursor)
    }

    fn rewind(&mut self, mark: usize) {
        self.cursor = *self.marks.get(mark);
    }

    fn release(&mut self, mark: usize) {
        self.marks.release(mark);
    }

    fn text(&self) -> Option<&[u8]> {
        None
    }

    fn examine(&mut self, _: Lexeme, found: Lexeme, _: &[u16]) -> Insight {
        if found.kind != Lexeme::INVALID {
            return Insight::default();
        }
        let fault = match &self.window[self.cursor - 1 - self.dropped].1 {
            Err(error) if error != "()" => {
                Some(((found.start..found.end).into(), format!("invalid token: {error}")))
            }
            _ => None,
        };
        Insight { is_invalid: true, fault, ..Insight::default() }
    }
}
