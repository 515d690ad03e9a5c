//! Measures nesting: how often a rule has been entered again while more must follow it.
//!
//! The stack's height bounds the nesting, so a shallow parse never comes here. A high stack may
//! be only a right-recursive list, so it is read as a row of unfinished productions. The reading is
//! kept, and each later one stops where it meets the last, which keeps the total time linear.

use super::{Config, END, Frame, Level, NONE, Tables};
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Meter {
    limit: usize,
    /// The stack beneath this height is as it was at the last reading.
    unchanged: usize,
    /// The last reading, outermost first: each level, with the tally and the length of `undo`
    /// before it.
    levels: Vec<(Level, Tally, usize)>,
    tally: Tally,
    by_rule: Vec<Innermost>,
    undo: Vec<(u16, Innermost)>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    /// The frames that still need a token.
    owing: usize,
    deepest: usize,
}

/// A rule's innermost open match.
#[derive(Clone, Copy, Default)]
struct Innermost {
    /// [`Tally::owing`] when it was entered.
    owing: Option<usize>,
    nesting: usize,
}

impl Meter {
    pub(super) fn new(limit: usize) -> Self {
        Meter { limit, ..Meter::default() }
    }

    #[inline(always)]
    pub(super) fn unchanged_below(&mut self, height: usize) {
        self.unchanged = self.unchanged.min(height);
    }

    #[inline(always)]
    pub(super) fn may_be_exceeded(&self, height: usize) -> bool {
        self.tally.deepest + (height - self.unchanged) + 1 > self.limit
    }

    #[cold]
    pub(super) fn is_exceeded(&mut self, tables: &Tables, stack: &[u32], config: &Config) -> bool {
        let (mut new, mut frames, mut next) = (Vec::new(), Vec::new(), Some(config.level()));
        let mut kept = self.levels.len();
        while let Some(level) = next {
            while kept > 0 && self.levels[kept - 1].0.height > level.height.min(self.unchanged) {
                kept -= 1;
            }
            if kept > 0 && self.levels[kept - 1].0 == level {
                break;
            }
            new.push((level, frames.len()));
            next = (tables.engine.unwind)(tables, stack, config, level, &mut frames);
        }
        self.forget_from(if next.is_some() { kept } else { 0 });
        while let Some((level, first_frame)) = new.pop() {
            self.levels.push((level, self.tally, self.undo.len()));
            while frames.len() > first_frame {
                frames.pop().into_iter().for_each(|frame| self.enter(frame));
            }
        }
        self.unchanged = stack.len();
        self.tally.deepest > self.limit
    }

    fn forget_from(&mut self, level: usize) {
        let Some(&(_, tally, undo_len)) = self.levels.get(level) else { return };
        self.tally = tally;
        self.levels.truncate(level);
        for &(rule, before) in self.undo[undo_len..].iter().rev() {
            self.by_rule[usize::from(rule)] = before;
        }
        self.undo.truncate(undo_len);
    }

    fn enter(&mut self, frame: Frame) {
        if frame.rule != NONE {
            let (rule, owing) = (usize::from(frame.rule), self.tally.owing);
            self.by_rule.resize(self.by_rule.len().max(rule + 1), Innermost::default());
            let outer = self.by_rule[rule];
            // A list's every item would otherwise cost a record.
            if outer.owing != Some(owing) {
                let nesting = outer.nesting + usize::from(outer.owing.is_some());
                self.undo.push((frame.rule, outer));
                self.by_rule[rule] = Innermost { owing: Some(owing), nesting };
                self.tally.deepest = self.tally.deepest.max(nesting);
            }
        }
        self.tally.owing += usize::from(frame.owed != END);
    }
}
