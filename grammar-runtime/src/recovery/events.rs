//! Tells a listener what a recovering parse has settled on.

use super::Strategy;
use super::driver::Status;
use super::history::{Entry, Treatment};
use super::plan::Planner;
use crate::error::{Problem, Report};
use crate::lexer::Lexeme;
use crate::machine::{Step, Tables};
use crate::parser::{Listener, Origin, Slot, Spans};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::parser::ERROR;

/// Parses `source` as the grammar's public rule number `entry`, and goes on after errors. Says
/// whether the parse came to its end.
pub fn recover<S: Source>(
    tables: &Tables,
    entry: usize,
    source: &mut S,
    listener: &mut impl Listener<S>,
    strategy: Strategy,
) -> bool {
    let mut events = Events::new(tables, entry, source, strategy);
    while let Some(event) = events.next(source) {
        match event {
            Event::Shift(token, origin) => listener.shift(token, origin, source),
            Event::Reduce(reduction) if listener.reduce(tables, reduction).is_err() => {
                return false;
            }
            Event::Reduce(_) => {}
            Event::Enter(rule) => listener.enter(rule),
            Event::Delete(token) => listener.delete(token),
            Event::Discard(slot) => listener.discard(slot),
            Event::Error(report) => listener.error(report),
        }
    }
    events.is_finished()
}

enum Event {
    Shift(Lexeme, Origin),
    Reduce(u16),
    Enter(u16),
    Delete(Lexeme),
    Discard(Slot),
    Error(Box<Report>),
}

/// The part of [`recover`] that is compiled once for all grammars.
struct Events<'t> {
    planner: Planner<'t>,
    /// What has filled each of the listener's slots, and their spans.
    slots: Vec<Slot>,
    spans: Spans,
    /// What has been discarded or deleted since the last `error`, which the next one covers.
    left_out: Option<Span>,
    /// Where bad text has been reported.
    faults: Vec<Span>,
}

impl<'t> Events<'t> {
    fn new(
        tables: &'t Tables<'t>,
        entry: usize,
        source: &mut dyn Source,
        strategy: Strategy,
    ) -> Self {
        let planner = Planner::new(tables, entry, source, strategy);
        let spans = Spans::starting_at(0);
        Events { planner, slots: Vec::new(), spans, left_out: None, faults: Vec::new() }
    }

    fn is_finished(&self) -> bool {
        self.planner.driver.status == Status::Finished
    }

    fn next(&mut self, source: &mut dyn Source) -> Option<Event> {
        loop {
            let event = match self.next_entry(source)? {
                Entry::Token(token, treatment) => self.token(source, token, treatment),
                Entry::Step(Step::Reduce(reduction)) => {
                    let slots =
                        self.planner.driver.tables.reductions.at(reduction.into()).slots as usize;
                    self.spans.join(slots);
                    self.slots.truncate(self.slots.len() - slots);
                    self.slots.push(Slot::Reduction(reduction));
                    Event::Reduce(reduction)
                }
                Entry::Step(Step::Enter(rule)) => Event::Enter(rule),
                Entry::Step(_) => {
                    let span = self.spans.pop();
                    self.leave_out(span);
                    Event::Discard(self.slots.pop()?)
                }
                Entry::Report(report) if self.is_repeat(&report) => continue,
                Entry::Report(report) => Event::Error(report),
            };
            return Some(event);
        }
    }

    fn next_entry(&mut self, source: &mut dyn Source) -> Option<Entry> {
        loop {
            let driver = &mut self.planner.driver;
            if let Some(entry) = driver.history.pop_settled() {
                return Some(entry);
            }
            match driver.status {
                Status::Running => self.planner.parse_on(source),
                Status::Finished => {
                    return driver
                        .history
                        .pop_token()
                        .map(|(token, treatment)| Entry::Token(token, treatment));
                }
                Status::Failed => return None,
            }
        }
    }

    fn token(&mut self, source: &mut dyn Source, mut token: Lexeme, treatment: Treatment) -> Event {
        if treatment == Treatment::Inserted {
            let covered = if token.kind == ERROR { self.left_out.take() } else { None };
            Span { start: token.start, end: token.end } = covered.unwrap_or(self.spans.of(0, 0, 0));
        } else {
            source.commit();
        }
        if treatment == Treatment::Deleted {
            self.leave_out(token.span());
            return Event::Delete(token);
        }
        self.spans.shift(token.span());
        self.slots.push(Slot::Token(token.kind));
        Event::Shift(
            token,
            if treatment == Treatment::Kept { Origin::Input } else { Origin::Assumed },
        )
    }

    fn leave_out(&mut self, span: Span) {
        if !span.is_empty() {
            let Span { start, end } = self.left_out.unwrap_or(span);
            self.left_out = Some(Span { start: start.min(span.start), end: end.max(span.end) });
        }
    }

    /// Every error inside an unclosed comment is blamed on its opener, and once is enough.
    fn is_repeat(&mut self, report: &Report) -> bool {
        if !matches!(
            report.problem,
            Problem::BadText(_) | Problem::NoToken(_) | Problem::LexerFailed(_)
        ) {
            return false;
        }
        let is_known = self.faults.contains(&report.span);
        self.faults.push(report.span);
        is_known
    }
}
