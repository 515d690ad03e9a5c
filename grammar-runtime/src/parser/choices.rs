//! Tells a parser which way to go at a fork.
//!
//! The machine reads ahead until one choice is left, and the source then goes back. The parser reads
//! those tokens again as usual. It finds the answers here for all the forks among them, so nothing is
//! read more than twice.

use super::cursor::Cursor;
use crate::machine::{Config, FeedResult, ForkWork, Step};
use crate::source::Source;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Choices {
    /// Encoded actions. The last is for the next fork.
    known: Vec<u16>,
    fork_work: ForkWork,
}

/// Why no choice is left.
pub(super) enum Failure {
    /// Each refuses the token that is held.
    AtOnce,
    /// The cursor has the report.
    Later,
}

impl Choices {
    /// The encoded action of a parser in `state` on `stack`, which holds a token.
    pub fn next(
        &mut self,
        cursor: &mut Cursor,
        source: &mut dyn Source,
        stack: &[u32],
        state: u32,
    ) -> Result<u16, Failure> {
        // A guard can read a token differently once the actions before it have run.
        let tables = cursor.tables;
        let kind = cursor.held().kind;
        let fits = |action: &u16| tables.lr.choices(state, kind).any(|choice| choice == *action);
        if let Some(action) = self.known.pop().filter(fits) {
            return Ok(action);
        }
        self.look_ahead(cursor, source, stack, state)?;
        Ok(self.known.pop().expect("the first move after a fork is a choice"))
    }

    fn look_ahead(
        &mut self,
        cursor: &mut Cursor,
        source: &mut dyn Source,
        stack: &[u32],
        state: u32,
    ) -> Result<(), Failure> {
        let mut config = Config::new(stack, state);
        let mut steps = Vec::new();
        let mark = source.mark();
        let mut token = cursor.held();
        let mut last = None;
        config.fork_work = self.fork_work;
        loop {
            let before = config.clone();
            match (cursor.tables.feed(stack, &mut config, token.kind, &mut steps), last) {
                (FeedResult::Taken | FeedResult::Finished, _) if !config.is_forked() => break,
                (FeedResult::Taken | FeedResult::Finished, _) => {}
                (FeedResult::TooAmbiguous, _) => {
                    cursor.give_up(source, token.span());
                    return Err(Failure::Later);
                }
                (FeedResult::Refused | FeedResult::Paused, None) => return Err(Failure::AtOnce),
                (FeedResult::Refused | FeedResult::Paused, Some(last)) => {
                    cursor.pass_unmatched(last, token);
                    cursor.refuse(source, stack, &before);
                    return Err(Failure::Later);
                }
            }
            let first = source.read(token.end);
            last = Some(token);
            token = cursor.pick_reading(source, first, stack, &config);
        }
        source.rewind(&mark);
        self.fork_work = config.fork_work;
        self.known.clear();
        for step in steps.into_iter().rev() {
            if let Step::Delayed { action, is_choice: true } = step {
                self.known.push(action);
            }
        }
        Ok(())
    }
}
