//! A table-driven parse, as the stream of events that generated code turns into values.

use crate::driver::{DISCARD, Driver, Origin, REPORT, Status};
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{END, ERROR, Machine, Tables};
use crate::recovery::{MAX_ERRORS, Recovery, Strategy};
use crate::source::Source;
use crate::spans::Spans;
use crate::{Error, ErrorKind, Recovered, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Tokens parsed between two turns of the builder.
const BATCH: usize = 128;

/// Parses a little more, and says how many of the queued events are final.
pub(crate) trait Pace {
    /// The first `events` and `tokens` have just been taken off the queues.
    fn parse_on(&mut self, driver: &mut Driver, source: &mut dyn Source, taken: Progress) -> usize;
}

/// A place in the driver's queues.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub(crate) events: usize,
    pub(crate) tokens: usize,
}

pub struct Run<'a> {
    pub(crate) driver: Driver<'a>,
    /// Behind a pointer, so that only programs that recover hold the code for it.
    recovery: Option<Box<dyn Pace>>,
    pub(crate) taken: Progress,
    ready: usize,
    /// The token of the last token event.
    pub(crate) token: (Lexeme, Origin),
    /// The tokens taken off the queue, less those that recovery made up.
    consumed: usize,
    slots: Option<Slots>,
    #[expect(clippy::vec_box, reason = "they come in boxes and leave in them")]
    pub(crate) reports: Vec<Box<Report>>,
}

/// What a run keeps only for a grammar that asks for spans or has `error`.
struct Slots {
    spans: Spans,
    /// The event that filled each.
    events: Vec<u16>,
    /// The slots of the reduction in hand. They are joined when the builder is done with them.
    reducing: Option<usize>,
    discarded: u16,
    /// What has been discarded or deleted since the last token.
    skipped: Option<Span>,
}

impl<'a> Run<'a> {
    /// A parse of the grammar's public rule number `entry` that stops at the first error.
    pub fn new(tables: &'a Tables<'a>, entry: usize) -> Self {
        Self::on(Machine::new(tables, entry))
    }

    pub fn recovering(tables: &'a Tables<'a>, entry: usize, strategy: Strategy) -> Self {
        Run { recovery: Some(Box::new(Recovery::new(strategy))), ..Self::new(tables, entry) }
    }

    pub(crate) fn on(machine: Machine<'a>) -> Self {
        Run {
            driver: Driver::new(machine),
            recovery: None,
            taken: Progress::default(),
            ready: 0,
            token: (Lexeme { kind: END, start: 0, end: 0 }, Origin::Input),
            consumed: 0,
            slots: None,
            reports: Vec::new(),
        }
    }

    /// Makes [`Self::span`] and [`Self::discarded`] work.
    pub fn track_slots(&mut self) {
        let spans = Spans::starting_at(self.token.0.end);
        let events = Vec::new();
        self.slots = Some(Slots { spans, events, reducing: None, discarded: END, skipped: None });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, source: &mut dyn Source) -> Option<u16> {
        loop {
            if self.taken.events == self.ready && !self.refill(source) {
                return None;
            }
            let event = self.driver.machine.events[self.taken.events];
            self.taken.events += 1;
            if event < self.driver.machine.tables.token_count() {
                self.take_token();
            } else if event == REPORT {
                self.take_report();
                continue;
            }
            if self.slots.is_some() {
                self.track(event);
            }
            return Some(event);
        }
    }

    #[inline(always)]
    fn take_token(&mut self) {
        loop {
            self.token = self.driver.tokens[self.taken.tokens];
            self.taken.tokens += 1;
            self.consumed += usize::from(self.token.1 != Origin::Inserted);
            if self.token.1 != Origin::Deleted {
                return;
            }
            if let Some(slots) = &mut self.slots {
                slots.skip(self.token.0.span());
            }
        }
    }

    #[cold]
    fn take_report(&mut self) {
        let Some(report) = self.driver.reports.pop_front() else { return };
        // Every error inside an unclosed comment is blamed on its opener, and once is enough.
        let repeats = report.kind == ErrorKind::InvalidToken
            && self.reports.iter().any(|old| old.kind == report.kind && old.span == report.span);
        if !repeats && self.reports.len() < MAX_ERRORS {
            self.reports.push(report);
        }
    }

    #[inline(never)]
    fn refill(&mut self, source: &mut dyn Source) -> bool {
        while self.taken.events == self.ready {
            if self.driver.status != Status::Running {
                return false;
            }
            let taken = core::mem::take(&mut self.taken);
            self.driver.machine.events.drain(..taken.events);
            self.driver.tokens.drain(..taken.tokens);
            self.ready = match &mut self.recovery {
                Some(recovery) => recovery.parse_on(&mut self.driver, source, taken),
                None => {
                    self.driver.advance_or_fail(source, BATCH);
                    self.driver.machine.events.len()
                }
            };
        }
        true
    }

    fn track(&mut self, event: u16) {
        let (Some(slots), tables) = (&mut self.slots, self.driver.machine.tables) else { return };
        if let Some(count) = slots.reducing.take() {
            slots.spans.reduce(count);
        }
        if event < tables.token_count() {
            if let (ERROR, Some(Span { start, end })) = (event, slots.skipped.take()) {
                (self.token.0.start, self.token.0.end) = (start, end);
            }
            slots.spans.shift(self.token.0.start, self.token.0.end);
            slots.events.push(event);
        } else if event == DISCARD {
            slots.discarded = slots.events.pop().unwrap_or(END);
            let span = slots.spans.pop();
            slots.skip(span);
        } else if let Some((count, _)) = tables.reduction(event) {
            slots.reducing = Some(count);
            slots.events.truncate(slots.events.len() - count);
            slots.events.push(event);
        }
    }

    /// Where the token of the last event is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self) -> core::ops::Range<usize> {
        self.token.0.start..self.token.0.end
    }

    /// The tokens that recovery left out just before the token of the last event.
    #[inline(always)]
    pub(crate) fn deleted(&self) -> &[(Lexeme, Origin)] {
        let before = &self.driver.tokens[..self.taken.tokens - 1];
        let kept = before.iter().rposition(|(_, origin)| *origin != Origin::Deleted);
        &before[kept.map_or(0, |kept| kept + 1)..]
    }

    /// Whether recovery made up the token of the last event.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_made_up(&self) -> bool {
        self.token.1 == Origin::Inserted
    }

    /// How many tokens of the input the events so far have covered.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    /// The span of the slots `from..to` of the reduction in hand.
    pub fn span(&self, from: usize, to: usize) -> Span {
        let span = |slots: &Slots| slots.spans.of(slots.reducing.unwrap_or(0), from, to);
        self.slots.as_ref().map(span).unwrap_or_default()
    }

    /// The event that had filled the slot of the last [`DISCARD`].
    pub fn discarded(&self) -> u16 {
        self.slots.as_ref().map_or(END, |slots| slots.discarded)
    }

    /// Notes that the action of the reduction in hand has failed. Unless the run recovers, it ends.
    #[cold]
    pub fn fail_action(&mut self, source: &dyn Source) {
        if self.reports.len() < MAX_ERRORS {
            let slots = self.slots.as_ref().and_then(|slots| slots.reducing).unwrap_or(0);
            self.reports.push(Report::new(
                ErrorKind::Action(()),
                self.span(0, slots),
                source.text(),
            ));
        }
        if self.recovery.is_none() {
            (self.ready, self.driver.status) = (self.taken.events, Status::Failed);
        }
    }

    /// The result of a run that does not recover. `failures` are those of its actions.
    pub fn result<T, E>(mut self, value: Option<T>, mut failures: Vec<E>) -> Result<T, Error<E>> {
        match self.reports.pop() {
            Some(report) => Err(Error::new(report, || failures.pop())),
            None => Ok(value.expect("a parse without errors has a value")),
        }
    }

    pub fn recovered<T, E>(self, value: Option<T>, failures: Vec<E>) -> Recovered<T, E> {
        let mut failures = failures.into_iter();
        let errors = self.reports.into_iter().map(|report| Error::new(report, || failures.next()));
        let value = value.filter(|_| self.driver.status == Status::Finished);
        Recovered { value, errors: errors.collect() }
    }
}

/// The result of a parse that did not recover, in the form of one that did.
pub fn recovered<T, E>(result: Result<T, Error<E>>) -> Recovered<T, E> {
    match result {
        Ok(value) => Recovered { value: Some(value), errors: Vec::new() },
        Err(error) => Recovered { value: None, errors: alloc::vec![error] },
    }
}

impl Slots {
    fn skip(&mut self, span: Span) {
        if !span.is_empty() {
            let Span { start, end } = self.skipped.unwrap_or(span);
            self.skipped = Some(Span { start: start.min(span.start), end: end.max(span.end) });
        }
    }
}
