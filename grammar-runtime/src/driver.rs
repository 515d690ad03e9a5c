//! Feeds the machine from a source, and queues what happens for whoever builds the result.

use crate::error::{Report, diagnose};
use crate::lexer::Lexeme;
use crate::machine::{END, Fed, Machine};
use crate::source::Source;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The event that drops the last slot, which an `error` alternative has given up.
pub const DISCARD: u16 = 0xFFFE;
/// The event at which the next of [`Driver::reports`] happened.
pub(crate) const REPORT: u16 = 0xFFFF;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Input,
    /// Made up by recovery. It is empty.
    Inserted,
    /// Left out by recovery. It has no event.
    Deleted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Running,
    Finished,
    Failed,
}

pub(crate) struct Driver<'a> {
    pub(crate) machine: Machine<'a>,
    /// One for each token's event, in order, and the deleted ones between them.
    pub(crate) tokens: Vec<(Lexeme, Origin)>,
    /// The last token that was taken from the input.
    pub(crate) previous: Lexeme,
    pub(crate) reports: VecDeque<Box<Report>>,
    pub(crate) status: Status,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(machine: Machine<'a>) -> Self {
        let (tokens, reports) = Default::default();
        let previous = Lexeme { kind: END, start: 0, end: 0 };
        Driver { machine, tokens, previous, reports, status: Status::Running }
    }

    /// Takes up to `count` tokens. `Err` is one that the machine refuses in every reading.
    pub(crate) fn advance(&mut self, source: &mut dyn Source, count: usize) -> Result<(), Lexeme> {
        for _ in 0..count {
            let first = source.next();
            let mut lexeme = first;
            loop {
                match self.machine.feed(lexeme.kind) {
                    Fed::Taken => break,
                    Fed::Refused => lexeme = source.reread(lexeme).ok_or(first)?,
                    Fed::Finished => {
                        self.status = Status::Finished;
                        return Ok(());
                    }
                }
            }
            self.tokens.push((lexeme, Origin::Input));
            self.previous = lexeme;
            if self.machine.is_too_deep() {
                self.fail(diagnose::too_deep(self.machine.tables, source.text(), lexeme.span()));
                break;
            }
        }
        Ok(())
    }

    /// Like [`Self::advance`], and a refused token ends the parse.
    pub(crate) fn advance_or_fail(&mut self, source: &mut dyn Source, count: usize) {
        if let Err(found) = self.advance(source, count) {
            let report = diagnose::unexpected(&mut self.machine, source, self.previous, found);
            self.fail(report);
        }
    }

    pub(crate) fn report(&mut self, report: Box<Report>) {
        self.reports.push_back(report);
        self.machine.events.push(REPORT);
    }

    pub(crate) fn fail(&mut self, report: Box<Report>) {
        self.report(report);
        self.status = Status::Failed;
    }

    /// Only recognises, until a token that starts at or after `limit` has been taken. Gives the
    /// error, if there is one by then.
    pub(crate) fn first_error(
        mut self,
        source: &mut dyn Source,
        limit: usize,
    ) -> Option<Box<Report>> {
        while self.status == Status::Running {
            self.advance_or_fail(source, 1);
            if self.previous.start >= limit {
                break;
            }
            self.machine.events.clear();
            self.tokens.clear();
        }
        self.reports.pop_front()
    }
}
