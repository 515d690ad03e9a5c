//! A parser's place in its tokens.

use super::diagnose;
use crate::error::{Problem, Report};
use crate::lexer::Lexeme;
use crate::machine::{Config, DepthMeter, Simulator, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;

/// The rare methods are for `Cursor<dyn Source>`, so that they are compiled once for all grammars.
pub(super) struct Cursor<'t, S: ?Sized> {
    /// The next token. Once it is taken, its kind is `UNREAD` and its span is the last token's.
    pub next: Lexeme,
    /// Where the last token that was taken starts.
    pub previous: usize,
    pub tables: &'t Tables<'t>,
    pub simulator: Simulator,
    pub meter: DepthMeter,
    pub source: S,
}

impl<'t, S: Source> Cursor<'t, S> {
    #[inline]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let (next, previous) = (Lexeme::empty(Lexeme::UNREAD, 0), 0);
        let (simulator, meter) = (Simulator::default(), DepthMeter::default());
        Cursor { next, previous, tables, simulator, meter, source }
    }

    /// Gets the next token from `scan`, and gives its kind. That may still be `UNREAD`.
    #[inline(always)]
    pub fn advance(&mut self, scan: impl FnOnce(&mut S, usize) -> Lexeme) -> u16 {
        let next = scan(&mut self.source, self.next.end);
        self.next = next;
        next.kind
    }
}

impl<S: ?Sized> Cursor<'_, S> {
    #[inline(always)]
    pub fn take(&mut self) -> Lexeme {
        let token = self.next;
        (self.previous, self.next.kind) = (token.start, Lexeme::UNREAD);
        token
    }

    /// The entry of the stack at `height` has been written.
    #[inline]
    pub fn note_push(&mut self, height: usize) {
        self.simulator.note_push(height);
        self.meter.note_push(height);
    }
}

impl Cursor<'_, dyn Source + '_> {
    /// Reads the token that scanning has left, for a parser in `state` on `stack`. Gives its kind.
    #[inline(never)]
    pub fn read(&mut self, stack: &[u32], state: u32) -> u16 {
        self.next = self.read_after(self.next.end, stack, &Config::new(stack, state));
        self.source.commit();
        self.next.kind
    }

    pub fn read_after(&mut self, at: usize, stack: &[u32], config: &Config) -> Lexeme {
        let Cursor { tables, simulator, source, .. } = self;
        let first = source.read(at);
        pick_reading(source, first, &mut |kind| simulator.accepts(tables, stack, config, kind))
    }

    pub fn accepts(&mut self, stack: &[u32], config: &Config, kind: u16) -> bool {
        self.simulator.accepts(self.tables, stack, config, kind)
    }

    /// The error for the next token, which `config` refuses.
    pub fn unexpected(&mut self, stack: &[u32], config: &Config) -> Box<Report> {
        let Cursor { tables, simulator, source, previous, next, .. } = self;
        let accepts = &mut |kind| simulator.accepts(tables, stack, config, kind);
        diagnose::unexpected(tables, source, *previous, *next, accepts)
    }

    /// The error for an action that has failed in `config`. Parsers differ in whether they have
    /// looked at the next token by then. So that they agree, an error at that token comes first.
    #[cold]
    pub fn action_failed(&mut self, stack: &[u32], config: &Config, span: Span) -> Box<Report> {
        if self.next.kind == Lexeme::UNREAD {
            self.next = self.read_after(self.next.end, stack, config);
        }
        if self.accepts(stack, config, self.next.kind) {
            Report::new(Problem::ActionFailed, span, self.source.text())
        } else {
            self.unexpected(stack, config)
        }
    }

    /// Fails if the token just taken has made the input nest too deeply.
    pub fn check_depth(&mut self, stack: &[u32], state: u32) -> Result<(), Box<Report>> {
        if self.meter.is_exceeded(self.tables, stack, state) {
            return Err(diagnose::too_deep(self.tables, self.source.text(), self.next.span()));
        }
        Ok(())
    }
}

/// The first reading of a token that the parser `accepts`, or else `first`.
#[inline]
pub(crate) fn pick_reading(
    source: &mut dyn Source,
    first: Lexeme,
    accepts: &mut dyn FnMut(u16) -> bool,
) -> Lexeme {
    if !source.has_other_readings(first) {
        return first;
    }
    let mut reading = first;
    while !accepts(reading.kind) {
        match source.reread(reading) {
            Some(other) => reading = other,
            None => return first,
        }
    }
    reading
}
