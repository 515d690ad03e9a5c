//! Cuts text into tokens with the automaton that `grammar-core` built.
//!
//! The usual token costs one run of [`LexerTables::run`] and one look at the state where it stopped.
//! Everything else is off that path: giving text back ([`overshoot`]), other readings
//! ([`readings`]), what a match sets off ([`effects`]), indentation ([`layout`]) and bad text
//! ([`invalid`]).

mod effects;
mod fault;
mod invalid;
mod layout;
mod overshoot;
mod readings;
mod stack;
mod tables;

pub use fault::{Cause, Enclosure, Fault};
pub use tables::{LexerTables, ScanFn};

use crate::Span;
use effects::Context;
use layout::Layout;
use overshoot::Overshoots;
use tables::{HAS_EFFECT, NO_MATCH, State};

/// A token, skipped text or bad text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The token's number, or one of the constants here.
    pub kind: u16,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    /// The empty lexeme at the end of the input.
    pub const END: u16 = 0;
    pub const SKIPPED: u16 = 0xFFFE;
    /// Bad text; [`Scanner::fault`] says what is wrong with it. It is empty only once, at the end
    /// of the input, if a mode that skipped text opened is still open there.
    pub const INVALID: u16 = 0xFFFF;

    #[inline]
    #[must_use]
    pub const fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// A place in the input. Making one allocates nothing, and a clone takes constant time.
#[derive(Clone)]
pub struct Scanner<'a> {
    tables: &'a LexerTables<'a>,
    input: &'a [u8],
    text: &'a str,
    position: usize,
    context: Context,
    /// The start of the last lexeme that changed the context, and the context before it.
    undo: Option<(usize, Context)>,
    layout: Layout,
    overshoots: Overshoots,
    fault: (Cause, Span),
}

impl<'a> Scanner<'a> {
    /// `input` is UTF-8, unless the grammar has `#[bytes]`.
    #[inline]
    #[must_use]
    pub fn new(tables: &'a LexerTables<'a>, input: &'a [u8]) -> Self {
        Scanner {
            tables,
            input,
            text: "",
            position: 0,
            context: Context::new(tables.start(0)),
            undo: None,
            layout: Layout::default(),
            overshoots: Overshoots::default(),
            fault: (Cause::NoToken, Span::default()),
        }
    }

    /// Gives scan functions the input as a string, which they could not check cheaply themselves.
    #[inline]
    #[must_use]
    pub fn with_text(mut self, text: &'a str) -> Self {
        self.text = text;
        self
    }

    /// Goes on from `position`, in a grammar with neither modes nor `indent`.
    pub(crate) fn seek(&mut self, position: usize) {
        self.position = position;
    }

    /// Where the next lexeme starts.
    #[inline]
    #[must_use]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The next lexeme that is not skipped. At the end of the input it is `END`, again and again.
    #[inline]
    #[expect(clippy::should_implement_trait, reason = "it never runs out, so it is no iterator")]
    pub fn next(&mut self) -> Lexeme {
        loop {
            let lexeme = self.next_or_skipped();
            if lexeme.kind != Lexeme::SKIPPED {
                return lexeme;
            }
        }
    }

    /// The next lexeme, which starts where the last one ended. `NEWLINE` and `DEDENT` may be empty.
    #[inline]
    pub fn next_or_skipped(&mut self) -> Lexeme {
        match self.tables.next_with_layout {
            None => self.advance(),
            Some(next) => next(self),
        }
    }

    /// The longest match at `start`, which may be skipped text. It is for grammars with neither
    /// modes nor `indent`, and leaves [`Self::position`] alone.
    #[inline]
    pub fn lex_at(&mut self, start: usize) -> Lexeme {
        if start >= self.overshoots.horizon {
            let (state, end) = self.tables.run(self.context.start, self.input, start);
            match self.tables.kind(state) {
                NO_MATCH => {}
                HAS_EFFECT => return self.winner(state, start, end),
                kind => return Lexeme { kind, start, end },
            }
        }
        self.lex_with_care(start)
    }

    #[inline]
    fn advance(&mut self) -> Lexeme {
        let lexeme = self.lex_at(self.position);
        self.position = lexeme.end;
        lexeme
    }

    #[cold]
    fn lex_with_care(&mut self, start: usize) -> Lexeme {
        if start >= self.input.len() {
            return self.end_of_input();
        }
        match self.overshoots.longest_match(self.tables, self.context.start, self.input, start) {
            Some((state, end)) => self.winner(state, start, end),
            None if start == 0 && self.input.starts_with(BYTE_ORDER_MARK) => {
                Lexeme { kind: Lexeme::SKIPPED, start, end: BYTE_ORDER_MARK.len() }
            }
            None => self.invalid(start),
        }
    }

    /// The first reading of the match `start..end`, which ended in `state`.
    #[inline(never)]
    fn winner(&mut self, state: State, start: usize, end: usize) -> Lexeme {
        self.apply(self.tables.accept(state).winner(), start, end)
    }

    /// The `INVALID` lexeme `start..end`, whose fault is `cause` at `at`.
    fn fail(&mut self, cause: Cause, at: Span, start: usize, end: usize) -> Lexeme {
        self.fault = (cause, at);
        Lexeme { kind: Lexeme::INVALID, start, end }
    }

    /// What is wrong with the last `INVALID` lexeme.
    #[cold]
    #[must_use]
    pub fn fault(&self) -> Fault {
        Fault::new(self.fault.0, self.fault.1, self.input)
    }
}

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
