//! The steps of a recovering parse, from when they are made until a listener may hear of them.

use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::Step;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// What recovery did with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Treatment {
    Kept,
    Inserted,
    /// The parser never sees it, so no shift stands for it among the steps.
    Deleted,
}

/// A point in a [`History`], counted from the start of the parse.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    steps: usize,
    tokens: usize,
}

pub(super) enum Entry {
    Token(Lexeme, Treatment),
    /// Neither a shift nor a report.
    Step(Step),
    Report(Box<Report>),
}

/// Tokens have a queue of their own, because an `LL(k)` parser takes one before it can match it.
#[derive(Default)]
pub(super) struct History {
    steps: VecDeque<Step>,
    tokens: VecDeque<(Lexeme, Treatment)>,
    reports: VecDeque<Box<Report>>,
    /// Where the queues start.
    start: Moment,
    /// The steps before this one will not be taken back.
    settled: usize,
}

impl History {
    pub fn now(&self) -> Moment {
        Moment {
            steps: self.start.steps + self.steps.len(),
            tokens: self.start.tokens + self.tokens.len(),
        }
    }

    pub fn add_steps(&mut self, steps: &[Step]) {
        self.steps.extend(steps);
    }

    pub fn add_token(&mut self, token: Lexeme, treatment: Treatment) {
        self.tokens.push_back((token, treatment));
    }

    /// Gives its index, which holds until entries are taken out.
    pub fn add_report(&mut self, report: Box<Report>) -> usize {
        self.steps.push_back(Step::Report);
        self.reports.push_back(report);
        self.reports.len() - 1
    }

    pub fn report_mut(&mut self, index: usize) -> &mut Report {
        &mut self.reports[index]
    }

    /// The first of the last `count` tokens that the parser took, none of which it has matched.
    pub fn recent_token(&self, count: usize) -> Lexeme {
        let mut taken =
            self.tokens.iter().rev().filter(|(_, treatment)| *treatment != Treatment::Deleted);
        taken.nth(count - 1).expect("a token stays here until it is matched").0
    }

    /// Leaves out the last token that the parser took, and has not matched yet.
    pub fn delete_last_token(&mut self) {
        let Some(last) =
            self.tokens.iter().rposition(|(_, treatment)| *treatment != Treatment::Deleted)
        else {
            return;
        };
        if self.tokens[last].1 == Treatment::Inserted {
            self.tokens.remove(last);
        } else {
            self.tokens[last].1 = Treatment::Deleted;
        }
    }

    /// The tokens that the parser took between two moments that are not settled yet.
    pub fn taken(&self, from: Moment, to: Moment) -> Vec<Lexeme> {
        let tokens =
            self.tokens.range(from.tokens - self.start.tokens..to.tokens - self.start.tokens);
        tokens
            .filter(|(_, treatment)| *treatment != Treatment::Deleted)
            .map(|(token, _)| *token)
            .collect()
    }

    /// Takes back all since `moment`, which has no report after it.
    pub fn go_back_to(&mut self, moment: Moment) {
        self.steps.truncate(moment.steps - self.start.steps);
        self.tokens.truncate(moment.tokens - self.start.tokens);
    }

    pub fn settle(&mut self, moment: Moment) {
        self.settled = moment.steps;
    }

    /// Takes out the oldest entry, if that is settled.
    pub fn pop_settled(&mut self) -> Option<Entry> {
        if self.start.steps == self.settled {
            return None;
        }
        let step = *self.steps.front()?;
        let entry = match step {
            Step::Shift => {
                let (token, treatment) = self.pop_token()?;
                if treatment == Treatment::Deleted {
                    return Some(Entry::Token(token, treatment));
                }
                Entry::Token(token, treatment)
            }
            Step::Report => Entry::Report(self.reports.pop_front()?),
            other => Entry::Step(other),
        };
        self.steps.pop_front();
        self.start.steps += 1;
        Some(entry)
    }

    /// After the last step of a finished parse, this gives the deleted tokens at the end.
    pub fn pop_token(&mut self) -> Option<(Lexeme, Treatment)> {
        let token = self.tokens.pop_front()?;
        self.start.tokens += 1;
        Some(token)
    }
}
