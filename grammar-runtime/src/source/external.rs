//! Tokens from the user's own lexer.

use super::{Findings, Mark, NOWHERE, Source};
use crate::error::Problem;
use crate::lexer::Lexeme;
use crate::text::Span;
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

#[cold]
fn describe(error: impl Debug) -> String {
    format!("{error:?}")
}

impl<T> sealed::Sealed<T> for T {
    #[inline(always)]
    fn split(self, at: usize) -> (Result<T, String>, Span) {
        (Ok(self), (at..at + 1).into())
    }
}

impl<T> sealed::Sealed<T> for (T, Span) {
    #[inline(always)]
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.0), self.1)
    }
}

impl<T> sealed::Sealed<T> for (T, Range<usize>) {
    #[inline(always)]
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.0), self.1.into())
    }
}

impl<T, E: Debug> sealed::Sealed<T> for (Result<T, E>, Range<usize>) {
    #[inline(always)]
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (self.0.map_err(describe), self.1.into())
    }
}

impl<T> sealed::Sealed<T> for (usize, T, usize) {
    #[inline(always)]
    fn split(self, _: usize) -> (Result<T, String>, Span) {
        (Ok(self.1), (self.0..self.2).into())
    }
}

impl<T, E: Debug> sealed::Sealed<T> for Result<(usize, T, usize), E> {
    #[inline(always)]
    fn split(self, at: usize) -> (Result<T, String>, Span) {
        match self {
            Ok((start, token, end)) => (Ok(token), (start..end).into()),
            Err(error) => (Err(describe(error)), (at..at).into()),
        }
    }
}

/// A source whose tokens carry values of type `T`.
pub trait Payloads<T>: Source {
    /// The user's token for the lexeme that the parser has just taken.
    fn payload(&mut self) -> Option<T>;
}

/// Pulls a token from `I` only when the parser asks for one. `K` gives a token's kind.
pub struct External<T, I, K> {
    items: I,
    kind_of: K,
    payload: Option<T>,
    /// The tokens that have been read but not committed, as for `LL(k)` and recovery. The end of the
    /// input stays here for good.
    window: VecDeque<(Lexeme, Result<T, String>)>,
    /// How many tokens have left the window.
    committed: usize,
    /// The same count, up to the next token to read.
    tokens_read: usize,
    /// The lexer's error, if the last token read was one.
    error: Option<String>,
}

impl<T, I: Iterator<Item: ExternItem<T>>, K: Fn(T) -> (u16, T)> External<T, I, K> {
    #[inline]
    pub fn new(items: impl IntoIterator<IntoIter = I>, kind_of: K) -> Self {
        let items = items.into_iter();
        let window = VecDeque::new();
        External {
            items,
            kind_of,
            payload: None,
            window,
            committed: 0,
            tokens_read: 0,
            error: None,
        }
    }

    #[inline(always)]
    fn pull(&mut self, at: usize) -> (Lexeme, Result<T, String>) {
        let Some(item) = self.items.next() else {
            return (Lexeme::empty(Lexeme::END, at), Err(String::new()));
        };
        match sealed::Sealed::split(item, at) {
            (Ok(token), Span { start, end }) => {
                let (kind, token) = (self.kind_of)(token);
                (Lexeme { kind, start, end }, Ok(token))
            }
            (error, Span { start, end }) => (Lexeme { kind: Lexeme::INVALID, start, end }, error),
        }
    }

    #[cold]
    #[inline(never)]
    fn put_in_window(&mut self, lexeme: Lexeme, error: String) {
        self.window.push_back((lexeme, Err(error)));
    }
}

impl<T, I: Iterator<Item: ExternItem<T>>, K: Fn(T) -> (u16, T)> Source for External<T, I, K> {
    #[inline(always)]
    fn scan(&mut self, at: usize) -> Lexeme {
        if at != NOWHERE && self.window.is_empty() {
            match self.pull(at) {
                (lexeme, Ok(token)) => {
                    self.payload = Some(token);
                    return lexeme;
                }
                (lexeme, Err(error)) => self.put_in_window(lexeme, error),
            }
        }
        Lexeme::empty(Lexeme::UNREAD, at)
    }

    fn read(&mut self, at: usize) -> Lexeme {
        let index = self.tokens_read - self.committed;
        if index == self.window.len() {
            let pulled = self.pull(at);
            self.window.push_back(pulled);
        }
        let (lexeme, token) = &self.window[index];
        self.error = token.as_ref().err().cloned();
        self.tokens_read += usize::from(lexeme.kind != Lexeme::END);
        *lexeme
    }

    fn commit(&mut self) {
        if self.committed < self.tokens_read {
            self.payload = self.window.pop_front().and_then(|(_, token)| token.ok());
            self.committed += 1;
        }
    }

    fn mark(&mut self) -> Mark {
        Mark { tokens_read: self.tokens_read, ..Mark::default() }
    }

    fn rewind(&mut self, mark: &Mark) {
        self.tokens_read = mark.tokens_read;
    }

    fn examine(&self, _: usize, found: Lexeme, _: &[u16]) -> Findings {
        // A lexer whose error is `()` has nothing to say.
        let error =
            self.error.clone().filter(|error| found.kind == Lexeme::INVALID && error != "()");
        let problem = error.map(|error| (Problem::LexerFailed(error), found.span()));
        Findings { problem, ..Findings::default() }
    }
}

impl<T, I: Iterator<Item: ExternItem<T>>, K: Fn(T) -> (u16, T)> Payloads<T> for External<T, I, K> {
    #[inline(always)]
    fn payload(&mut self) -> Option<T> {
        self.payload.take()
    }
}
