//! Text as a source of tokens.

use super::{Findings, Mark, Source};
use crate::error::{Cause, Problem, Shown};
use crate::lexer::{Lexeme, Lexer, LexerTables};
use crate::text::{Input, Span};

/// The common part of a lexer's automaton, as generated code.
pub trait Scanner {
    /// See [`Source::can_reread`].
    const CAN_REREAD: bool = true;

    /// See [`Source::scan`].
    fn scan(lexer: &mut Lexer<'_>, at: usize) -> Lexeme;
}

/// What a [`Text`] reads with: a scanner, which may have guards.
pub trait Reader {
    type Scanner: Scanner;

    /// `token`, with the kind that the guards give it.
    fn classify(&self, token: Lexeme) -> Lexeme;
}

impl<C: Scanner> Reader for C {
    type Scanner = C;

    #[inline(always)]
    fn classify(&self, token: Lexeme) -> Lexeme {
        token
    }
}

/// A scanner, and a function that gives the kind of each token.
pub struct Guarded<'g, C> {
    pub scanner: C,
    pub kind_of: &'g dyn Fn(Lexeme) -> u16,
}

impl<C: Scanner> Reader for Guarded<'_, C> {
    type Scanner = C;

    #[inline(always)]
    fn classify(&self, token: Lexeme) -> Lexeme {
        Lexeme { kind: (self.kind_of)(token), ..token }
    }
}

/// Leaves every token to the tables.
#[derive(Default)]
pub struct NoScanner;

impl Scanner for NoScanner {
    fn scan(_: &mut Lexer<'_>, at: usize) -> Lexeme {
        Lexeme::empty(Lexeme::UNREAD, at)
    }
}

#[derive(Clone)]
pub struct Text<'a, C> {
    pub lexer: Lexer<'a>,
    reader: C,
}

impl<'a, C: Reader> Text<'a, C> {
    #[inline]
    pub fn new(tables: &'a LexerTables<'a>, input: Input<'a>, reader: C) -> Self {
        Text { lexer: Lexer::new(tables, input), reader }
    }

    /// For a token that another scanner has read.
    #[inline(always)]
    pub fn classify(&self, token: Lexeme) -> Lexeme {
        self.reader.classify(token)
    }
}

impl<C: Reader> Source for Text<'_, C> {
    #[inline(always)]
    fn scan(&mut self, at: usize) -> Lexeme {
        self.reader.classify(C::Scanner::scan(&mut self.lexer, at))
    }

    fn read(&mut self, at: usize) -> Lexeme {
        self.lexer.seek(at);
        self.reader.classify(self.lexer.next())
    }

    #[inline(always)]
    fn can_reread() -> bool {
        C::Scanner::CAN_REREAD
    }

    fn has_other_readings(&self, token: Lexeme) -> bool {
        self.lexer.has_other_readings(token)
    }

    fn reread(&mut self, token: Lexeme) -> Option<Lexeme> {
        self.lexer.reread(token).map(|token| self.reader.classify(token))
    }

    fn mark(&mut self) -> Mark {
        Mark { lexer: self.lexer.checkpoint(), tokens_read: 0 }
    }

    fn rewind(&mut self, mark: &Mark) {
        self.lexer.restore(&mark.lexer);
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.lexer.input)
    }

    fn lexer(&self) -> Option<&Lexer<'_>> {
        Some(&self.lexer)
    }

    fn has_open_brackets(&self) -> bool {
        self.lexer.has_open_brackets()
    }

    fn close_bracket(&mut self) {
        self.lexer.count_brackets(-1);
    }

    fn examine(&self, previous: usize, found: Lexeme, expected: &[u16]) -> Findings {
        examine(&self.lexer, previous, found, expected)
    }
}

#[cold]
fn examine(lexer: &Lexer<'_>, previous: usize, found: Lexeme, expected: &[u16]) -> Findings {
    // A comment that never closes may have been read as operators, which then made no sense.
    let unclosed = lexer.unclosed().filter(|fault| fault.span.start <= found.start);
    let is_wanted = |kind: &u16| *kind == Lexeme::SKIPPED || expected.contains(kind);
    // `1.` may have been read as `1` and `.`, and can still become `1.5`.
    let is_incomplete = unclosed.is_some()
        || lexer.could_become(found).iter().any(is_wanted)
        || (previous < found.start && lexer.could_grow(Span { start: previous, end: found.start }));
    let is_word = lexer.input[found.span().range()].first().is_some_and(u8::is_ascii_alphabetic);
    let fault = unclosed.or_else(|| lexer.broken_long_string(previous, found.start));
    let fault = fault.or_else(|| (found.kind == Lexeme::INVALID).then(|| lexer.fault()));
    if let Some(fault) = fault.as_ref().filter(|fault| fault.cause == Cause::LineEndsInMode) {
        let line_break = Span { start: found.start, end: found.start + 1 };
        let problem = Problem::NoToken(Shown::Name("end of line".into()));
        let problem = Some((problem, line_break));
        let open_mode = Some(fault.span);
        return Findings { problem, open_mode, ..Findings::default() };
    }
    let fault = fault.filter(|fault| !matches!(fault.cause, Cause::NoToken | Cause::Unfinished));
    Findings {
        problem: fault.map(|fault| {
            let span = fault.span;
            (Problem::BadText(fault), span)
        }),
        is_keyword: is_word && lexer.shadowed_kinds(found).iter().any(is_wanted),
        is_incomplete,
        open_mode: lexer.open_mode().filter(|_| found.kind == Lexeme::END).map(|fault| fault.span),
    }
}
