//! Goes on after a syntax error, by editing the stream of tokens.
//!
//! Three ways are tried in turn: the grammar's own `error` alternatives ([`rules`]), the cheapest
//! repair ([`repair`]), and panic mode ([`panic`]). Each only simulates the machine, and proposes
//! a [`Plan`], which [`apply`] carries out.
//!
//! A mistake is often noticed some tokens after it was made. So, as in Burke and Fisher, "A
//! practical method for LR and LL syntactic error diagnosis and recovery" (1987), the events of the
//! last tokens are held back, and a repair may go back among them: no action has seen them yet.

mod apply;
mod lookahead;
mod panic;
mod repair;
mod rules;

use crate::driver::{Driver, Status};
use crate::error::diagnose;
use crate::lexer::Lexeme;
use crate::machine::Config;
use crate::run::{Pace, Progress};
use crate::source::Source;
use alloc::vec::Vec;
use apply::Brackets;
use lookahead::{Lookahead, Place};

/// After this many errors, the rest of the input is skipped.
pub(crate) const MAX_ERRORS: usize = 100;
/// A repair can go back this many tokens, and at times twice as many.
const HELD_BACK: usize = 64;
/// Tokens that must parse after a recovery for the mistake to count as over.
const CONFIRMATION: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Full,
    /// The baseline of the benchmark.
    PanicOnly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edit {
    Insert(u16),
    /// Insert a closing bracket, and tell the lexer, so that line breaks count again.
    Close(u16),
    Delete,
    Replace(u16),
    Keep,
    /// Back out of some progress, towards a state that takes `error`.
    Retreat,
}

struct Plan {
    /// How many tokens before the error its edits start.
    back: usize,
    edits: Vec<Edit>,
}

/// A state of the parser, and the token that it looks at.
#[derive(Clone)]
struct Point {
    config: Config,
    place: Place,
}

/// A point that the parse can be taken back to. The machine keeps its own part.
#[derive(Clone, Copy)]
struct Checkpoint {
    progress: Progress,
    mark: usize,
    previous: Lexeme,
}

pub(crate) struct Recovery {
    strategy: Strategy,
    /// The older first. Events before it are final.
    checkpoints: Option<[Checkpoint; 2]>,
    /// The brackets that are open at the older checkpoint.
    brackets: Brackets,
    errors: usize,
    /// Whether the checkpoints are right after an `error` alternative.
    after_error_rule: bool,
}

impl Pace for Recovery {
    fn parse_on(&mut self, driver: &mut Driver, source: &mut dyn Source, taken: Progress) -> usize {
        let [mut older, mut newer] = self.checkpoints.unwrap_or_else(|| restart(driver, source));
        for progress in [&mut older.progress, &mut newer.progress] {
            (progress.events, progress.tokens) =
                (progress.events - taken.events, progress.tokens - taken.tokens);
        }
        let checkpoints = match driver.advance(source, HELD_BACK) {
            Ok(()) => {
                self.after_error_rule = false;
                let settled = &driver.tokens[older.progress.tokens..newer.progress.tokens];
                self.brackets.pass(driver.machine.tables, settled);
                [newer, checkpoint(driver, source)]
            }
            Err(found) => {
                self.recover(driver, source, older, found);
                restart(driver, source)
            }
        };
        source.release(checkpoints[0].mark);
        self.checkpoints = Some(checkpoints);
        match driver.status {
            Status::Running => checkpoints[0].progress.events,
            _ => driver.machine.events.len(),
        }
    }
}

impl Recovery {
    pub(crate) fn new(strategy: Strategy) -> Self {
        let brackets = Brackets::default();
        Recovery { strategy, checkpoints: None, brackets, errors: 0, after_error_rule: false }
    }

    #[cold]
    fn recover(
        &mut self,
        driver: &mut Driver,
        source: &mut dyn Source,
        from: Checkpoint,
        found: Lexeme,
    ) {
        let report = diagnose::unexpected(&mut driver.machine, source, driver.previous, found);
        self.errors += 1;
        source.rewind(from.mark);
        // A saved state may hold its own copy of a long list, which every simulation would copy again.
        driver.machine.resume(driver.machine.saved());
        let config = driver.machine.config().clone();
        let mut ahead = Lookahead::new(&mut driver.machine, source);
        let history = ahead.replay(config);
        let at = &history[history.len() - 1];

        let is_last = self.errors == MAX_ERRORS;
        let is_full = self.strategy == Strategy::Full && !is_last;
        let by_rule = is_full.then(|| rules::plan(&mut ahead, at)).flatten();
        // As in yacc, an `error` alternative that stopped too soon goes on without a word.
        let is_echo = self.after_error_rule && by_rule.is_some() && history.len() <= CONFIRMATION;
        self.after_error_rule = by_rule.is_some();
        let plan = by_rule
            .or_else(|| is_full.then(|| repair::plan(&mut ahead, &history)).flatten())
            .or_else(|| panic::plan(&mut ahead, at, is_last));
        let Some(plan) = plan else { return driver.fail(report) };

        source.rewind(from.mark);
        driver.machine.events.truncate(from.progress.events);
        driver.tokens.truncate(from.progress.tokens);
        driver.previous = from.previous;
        let unchanged = driver.advance(source, history.len() - 1 - plan.back);
        debug_assert!(unchanged.is_ok());
        self.brackets.pass(driver.machine.tables, &driver.tokens[from.progress.tokens..]);
        apply::apply(driver, source, &mut self.brackets, &plan, (!is_echo).then_some(report));
    }
}

fn close_bracket(source: &mut dyn Source) {
    source.open_brackets().into_iter().for_each(|count| *count -= 1);
}

fn checkpoint(driver: &mut Driver, source: &mut dyn Source) -> Checkpoint {
    driver.machine.save();
    let progress = Progress { events: driver.machine.events.len(), tokens: driver.tokens.len() };
    Checkpoint { progress, mark: source.mark(), previous: driver.previous }
}

/// Makes everything so far final.
fn restart(driver: &mut Driver, source: &mut dyn Source) -> [Checkpoint; 2] {
    [checkpoint(driver, source), checkpoint(driver, source)]
}
