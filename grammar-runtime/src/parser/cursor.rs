//! A parser's place in its tokens.

use super::diagnose;
use crate::error::{Problem, Report};
use crate::lexer::Lexeme;
use crate::machine::{Config, DepthMeter, Simulator, Tables};
use crate::source::{NOWHERE, Source};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The rare methods take their source as `dyn`, so that they are compiled once for all grammars.
/// Where a method gives `None`, the parse has failed, and [`Self::report`] says why.
#[repr(C)] // See `Descent`.
pub(super) struct Cursor<'t> {
    /// Where the last token that was taken ends, or [`NOWHERE`] while the next one is held. So a
    /// scanner's test for the end of the input is also the test for a held token.
    pub at: usize,
    /// Where that token starts.
    previous: usize,
    // The token that is held. As one struct, its padding would be copied with it.
    kind: u16,
    start: usize,
    end: usize,
    pub tables: &'t Tables<'t>,
    simulator: Simulator,
    meter: DepthMeter,
    /// Where the last token ends that was only looked at before an error, under `LL(k)` or at a fork.
    unmatched_end: usize,
    report: Option<Box<Report>>,
}

impl<'t> Cursor<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        let simulator = Simulator::default();
        let meter = DepthMeter::default();
        Cursor {
            at: 0,
            kind: Lexeme::UNREAD,
            start: 0,
            end: 0,
            previous: 0,
            tables,
            simulator,
            meter,
            unmatched_end: 0,
            report: None,
        }
    }

    #[inline(always)]
    pub fn held(&self) -> Lexeme {
        Lexeme { kind: self.kind, start: self.start, end: self.end }
    }

    /// Keeps a token that has been read but not taken. Most are taken at once, and never stored.
    #[inline(always)]
    pub fn hold(&mut self, token: Lexeme) {
        self.at = NOWHERE;
        self.kind = token.kind;
        self.start = token.start;
        self.end = token.end;
    }

    #[inline(always)]
    pub fn is_holding(&self) -> bool {
        self.at == NOWHERE
    }

    #[inline(always)]
    pub fn take(&mut self, token: Lexeme) {
        self.previous = token.start;
        self.at = token.end;
    }

    /// Passes `last`, which was only looked at, and holds the `next` token for an error.
    pub fn pass_unmatched(&mut self, last: Lexeme, next: Lexeme) {
        self.take(last);
        self.unmatched_end = last.end;
        self.hold(next);
    }

    /// The entry of the stack at `height` has been written.
    #[inline]
    pub fn note_push(&mut self, height: usize) {
        self.simulator.note_push(height);
        self.meter.note_push(height);
    }

    /// Reads the token after `at` and holds it, for a parser in `state` on `stack`.
    #[inline(always)]
    pub fn read<S: Source>(&mut self, source: &mut S, at: usize, stack: &[u32], state: u32) {
        let mut token = source.scan(at);
        if token.kind == Lexeme::UNREAD {
            token = source.read(token.end);
            if S::can_reread() && source.has_other_readings(token) {
                token = self.pick_reading(source, token, stack, &Config::new(stack, state));
            } else if token.kind == Lexeme::END && self.tables.header().eof.is_some() {
                token.kind = self.tables.kind_of_end(stack, &Config::new(stack, state));
            }
            source.commit();
        }
        self.hold(token);
    }

    pub fn pick_reading(
        &mut self,
        source: &mut dyn Source,
        first: Lexeme,
        stack: &[u32],
        config: &Config,
    ) -> Lexeme {
        let accepts = &mut |kind| self.simulator.accepts_reading(self.tables, stack, config, kind);
        let mut token = pick_reading(source, first, accepts);
        if token.kind == Lexeme::END {
            token.kind = self.tables.kind_of_end(stack, config);
        }
        token
    }

    /// For a question that is asked once, and so need not leave shortcuts.
    pub fn accepts(&mut self, stack: &[u32], config: &Config, kind: u16) -> bool {
        self.simulator.accepts_once(self.tables, stack, config, kind)
    }

    /// Fails at the token that is held, which `config` refuses.
    pub fn refuse(&mut self, source: &dyn Source, stack: &[u32], config: &Config) -> Option<()> {
        let tables = self.tables;
        let previous = self.previous;
        let found = self.held();
        if source.lexer().is_some_and(|lexer| lexer.reads_prefix)
            && tables.can_finish(stack, config)
        {
            let end = Span { start: self.unmatched_end, end: self.unmatched_end };
            return self.fail(Report::new(Problem::EndOfPrefix, end, None));
        }
        let kinds: Vec<_> =
            tables.input_kinds().filter(|&kind| self.accepts(stack, config, kind)).collect();
        let mut report = diagnose::unexpected(tables, source, previous, found, &kinds);
        report.listed = tables.short_list(&mut self.simulator, stack, config, &kinds);
        diagnose::add_unclosed_bracket(&mut report, tables, source, found, &kinds);
        self.fail(report)
    }

    /// Fails because the action of the text at `span` has. Parsers differ in whether they have looked
    /// at the next token by then. So that they agree, it must be held, and an error there comes first.
    pub fn fail_action(
        &mut self,
        source: &dyn Source,
        stack: &[u32],
        config: &Config,
        span: Span,
    ) -> Option<()> {
        if self.accepts(stack, config, self.kind) {
            self.fail(Report::new(Problem::ActionFailed, span, source.text()))
        } else {
            self.refuse(source, stack, config)
        }
    }

    /// Fails if the token just taken has made the input nest too deeply.
    pub fn check_depth(&mut self, source: &dyn Source, stack: &[u32], state: u32) -> Option<()> {
        if !self.meter.is_exceeded(self.tables, stack, state) {
            return Some(());
        }
        let token = Span { start: self.previous, end: self.at };
        self.fail(diagnose::too_deep(self.tables, source.text(), token))
    }

    /// Fails because a fork has taken too many steps by the token `at`.
    pub fn give_up(&mut self, source: &dyn Source, at: Span) -> Option<()> {
        self.fail(Report::new(Problem::TooAmbiguous, at, source.text()))
    }

    #[inline(never)]
    fn fail(&mut self, report: Box<Report>) -> Option<()> {
        self.report = Some(report);
        None
    }

    pub fn report(&mut self) -> Box<Report> {
        self.report.take().expect("a parse that fails has a report")
    }
}

/// The first reading of a token that the parser `accepts`. If there is none, it is the first reading
/// of the last token that cannot be skipped.
pub(crate) fn pick_reading(
    source: &mut dyn Source,
    mut first: Lexeme,
    accepts: &mut dyn FnMut(u16) -> bool,
) -> Lexeme {
    let mut reading = first;
    while source.has_other_readings(reading) && !accepts(reading.kind) {
        let Some(other) = source.reread(reading) else { return first };
        if other.start != first.start || first.span().is_empty() {
            first = other;
        }
        reading = other;
    }
    reading
}
