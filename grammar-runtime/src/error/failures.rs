//! The errors of a parse while it runs.

use super::{Error, Problem, Recovered, Report, SourceFn};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// After this many errors, recovery skips the rest of the input.
pub(crate) const MAX_ERRORS: usize = 100;

/// The failed actions of a parse and, if it recovers, its syntax errors, in the order of the text.
/// This is the only part of a parser that knows `E`.
pub struct Failures<E> {
    found: Vec<Failure<E>>,
    goes_on: bool,
    source: SourceFn<E>,
}

enum Failure<E> {
    Action(E, Span),
    Syntax(Box<Report>),
}

impl<E> Failures<E> {
    /// For a parse that ends when an action fails.
    pub const fn stopping() -> Self {
        Failures { found: Vec::new(), goes_on: false, source: |_| None }
    }

    pub const fn going_on() -> Self {
        Failures { found: Vec::new(), goes_on: true, source: |_| None }
    }

    /// Sets how to find the cause of an action's error.
    #[must_use]
    pub fn with_source(self, source: SourceFn<E>) -> Self {
        Failures { source, ..self }
    }

    /// Notes that the action of the text at `span` has failed. Says whether the parse goes on.
    #[cold]
    pub fn add_action(&mut self, error: E, span: Span) -> bool {
        // An action runs once the token after it is settled, so an error there may have come first.
        let is_later = |it: &&Failure<E>| matches!(it, Failure::Syntax(report) if report.span.start >= span.end);
        let later = self.found.iter().rev().take_while(is_later).count();
        self.found.insert(self.found.len() - later, Failure::Action(error, span));
        self.found.truncate(MAX_ERRORS);
        self.goes_on
    }

    pub fn add_syntax(&mut self, report: Box<Report>) {
        if self.found.len() < MAX_ERRORS {
            self.found.push(Failure::Syntax(report));
        }
    }

    /// The error of a parse that has stopped with `report`.
    #[cold]
    pub fn error(&mut self, report: Box<Report>) -> Error<E> {
        match self.found.pop() {
            Some(Failure::Action(error, _)) => Error::new(report, Some(error), self.source),
            _ => Error::new(report, None, self.source),
        }
    }

    /// The result of a parse of `text` that has gone on.
    pub fn recovered<T>(&mut self, value: Option<T>, text: Option<&[u8]>) -> Recovered<T, E> {
        let error = |failure| match failure {
            Failure::Action(error, span) => {
                Error::new(Report::new(Problem::ActionFailed, span, text), Some(error), self.source)
            }
            Failure::Syntax(report) => Error::new(report, None, self.source),
        };
        Recovered { value, errors: self.found.drain(..).map(error).collect() }
    }
}
