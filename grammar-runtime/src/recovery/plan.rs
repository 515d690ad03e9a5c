//! Decides how to go on after each error.
//!
//! Three ways are tried in turn: the grammar's own `error` alternatives ([`rules`]), the cheapest
//! repair ([`repair`]), and panic mode ([`mod@panic`]). Each only simulates, and proposes a [`Plan`](super::Plan),
//! which [`apply`] carries out.
//!
//! A mistake is often noticed some tokens after it was made. So, as in Burke and Fisher, "A
//! practical method for LR and LL syntactic error diagnosis and recovery" (1987), the steps of the
//! last tokens are held back, and a repair may go back among them: no action has seen them yet.

use super::apply::{self, Brackets};
use super::driver::{Driver, Status};
use super::lookahead::Lookahead;
use super::{CONFIRMATION, Strategy, panic, repair, rules};
use crate::error::MAX_ERRORS;
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::source::Source;
use alloc::vec::Vec;

/// A repair can go back this many tokens, and at times twice as many.
const HELD_BACK: usize = 64;

pub(super) struct Planner<'t> {
    pub driver: Driver<'t>,
    strategy: Strategy,
    /// The brackets that are open at the older checkpoint.
    brackets: Brackets,
    errors: usize,
    /// Whether the checkpoints are right after an `error` alternative.
    is_after_error_rule: bool,
    /// Under [`Strategy::InStep`], the tokens since the last error.
    taken_since_error: usize,
}

impl<'t> Planner<'t> {
    pub fn new(
        tables: &'t Tables<'t>,
        entry: usize,
        source: &mut dyn Source,
        strategy: Strategy,
    ) -> Self {
        let driver = Driver::new(tables, entry, source);
        let brackets = Brackets::default();
        Planner {
            driver,
            strategy,
            brackets,
            errors: 0,
            is_after_error_rule: false,
            taken_since_error: 0,
        }
    }

    /// Parses a little more, and settles the steps that no repair can go back to any more.
    pub fn parse_on(&mut self, source: &mut dyn Source) {
        if self.strategy == Strategy::InStep {
            self.parse_one(source);
            return;
        }
        match self.driver.advance(source, HELD_BACK) {
            Ok(_) => {
                let driver = &self.driver;
                let [older, newer] = &self.driver.checkpoints;
                self.brackets.pass(driver.tables, driver.history.taken(older.moment, newer.moment));
                self.is_after_error_rule = false;
                self.driver.save(source);
            }
            Err(found) => {
                self.recover(source, found);
                self.driver.save_as_both(source);
            }
        }
        let driver = &mut self.driver;
        let is_running = driver.status == Status::Running;
        driver.history.settle(if is_running {
            driver.checkpoints[0].moment
        } else {
            driver.history.now()
        });
    }

    /// Parses one token, and settles all that can happen before the next is read.
    fn parse_one(&mut self, source: &mut dyn Source) {
        match self.driver.advance(source, 1) {
            Ok(token) => {
                self.brackets.pass(self.driver.tables, Vec::from_iter(token));
                self.taken_since_error += 1;
            }
            Err(found) => self.recover(source, found),
        }
        let driver = &mut self.driver;
        if driver.status == Status::Running {
            driver.run_ahead();
        }
        driver.save_as_both(source);
        driver.history.settle(driver.history.now());
    }

    #[cold]
    fn recover(&mut self, source: &mut dyn Source, found: Lexeme) {
        let driver = &mut self.driver;
        let report = driver.unexpected(source, found, self.strategy == Strategy::Stop);
        if self.strategy == Strategy::Stop {
            driver.fail(report);
            return;
        }
        self.errors += 1;
        driver.go_back(source);
        let mut ahead = Lookahead::new(driver, source);
        let points = ahead.replay();
        let at = &points[points.len() - 1];

        let is_last = self.errors == MAX_ERRORS;
        let is_full = self.strategy != Strategy::PanicOnly && !is_last;
        let mut plan = if is_full { rules::plan(&mut ahead, at) } else { None };
        // As in yacc, an `error` alternative that stopped too soon goes on without a word.
        let taken = core::mem::take(&mut self.taken_since_error) + points.len() - 1;
        let is_echo = self.is_after_error_rule && plan.is_some() && taken < CONFIRMATION;
        self.is_after_error_rule = plan.is_some();
        if plan.is_none() && is_full {
            plan = repair::plan(&mut ahead, &points);
        }
        let plan = plan.or_else(|| panic::plan(&mut ahead, at, is_last));

        driver.go_back(source);
        let from = driver.history.now();
        let unchanged =
            driver.advance(source, points.len() - 1 - plan.as_ref().map_or(0, |plan| plan.back));
        debug_assert!(unchanged.is_ok());
        let Some(plan) = plan else { return driver.fail(report) };
        self.brackets.pass(driver.tables, driver.history.taken(from, driver.history.now()));
        apply::apply(driver, source, &mut self.brackets, &plan, (!is_echo).then_some(report));
    }
}
