//! Measures nesting: how often a rule has been entered again while a token must still follow it.
//!
//! A stack is read as a row of unfinished productions, or *frames*, from the outermost in. With
//! `list ::= item list | ()` and `item ::= "(" list ")" | "x"`, after `x x ( x (` they are:
//!
//! | Frame | Needs | Frames before it that need a token | Nesting of its rule |
//! |---|---|--:|--:|
//! | `list`, three times | nothing | 0 | 0 |
//! | `item` | `)` | 0 | 0 |
//! | `list`, twice | nothing | 1 | 1 |
//! | `item` | `)` | 1 | 1 |
//!
//! A rule nests one deeper whenever that count has grown since its last frame. So a right-recursive
//! list is tall, but does not nest.
//!
//! Nesting is at most the stack's height, so a short stack is never read. The reading of a tall one
//! is kept, and the next one reads only the levels that have changed. That keeps the total linear.

use super::{Config, StackLevel, Tables};
use alloc::vec::Vec;
use grammar_tables::parser::{END, Frame};

#[derive(Default)]
pub(crate) struct DepthMeter {
    /// The stack beneath this height is as it was at the last reading.
    unchanged: usize,
    /// The levels of the last reading, outermost first.
    levels: Vec<ReadLevel>,
    totals: Totals,
    /// For each rule, its innermost frame so far.
    innermost: Vec<RuleFrame>,
    /// What `innermost` held before each change, so that inner levels can be read again.
    replaced: Vec<(u16, RuleFrame)>,
}

/// A level, and how things stood before its frames were counted.
struct ReadLevel {
    level: StackLevel,
    totals: Totals,
    replaced: usize,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    /// The frames that still need a token.
    open_frames: usize,
    deepest: usize,
}

#[derive(Clone, Copy, Default)]
struct RuleFrame {
    /// [`Totals::open_frames`] before it; `None` if the rule has no frame.
    open_before: Option<usize>,
    nesting: usize,
}

impl DepthMeter {
    /// The entry at `height` has been written.
    #[inline]
    pub(crate) fn note_push(&mut self, height: usize) {
        self.unchanged = self.unchanged.min(height);
    }

    /// Whether a parser in `state` on `stack` nests deeper than the grammar allows.
    #[inline]
    pub(crate) fn is_exceeded(&mut self, tables: &Tables, stack: &[u32], state: u32) -> bool {
        let limit = tables.header().max_depth as usize;
        self.unchanged = self.unchanged.min(stack.len());
        let at_most = self.totals.deepest + (stack.len() - self.unchanged) + 1;
        at_most > limit && self.measure(tables, stack, state) > limit
    }

    #[cold]
    fn measure(&mut self, tables: &Tables, stack: &[u32], state: u32) -> usize {
        // Unwind from the top until a level is met that the last reading had too.
        let config = Config::new(stack, state);
        let mut new_levels = Vec::new();
        let mut frames = Vec::new();
        let mut next = Some(config.level());
        let mut shared = self.levels.len();
        while let Some(level) = next {
            let highest = level.height.min(self.unchanged);
            while shared > 0 && self.levels[shared - 1].level.height > highest {
                shared -= 1;
            }
            if shared > 0 && self.levels[shared - 1].level == level {
                break;
            }
            new_levels.push((level, frames.len()));
            next = tables.unwind(config.stack(stack), level, &mut frames);
        }
        self.forget_from(if next.is_some() { shared } else { 0 });

        while let Some((level, first_frame)) = new_levels.pop() {
            self.levels.push(ReadLevel {
                level,
                totals: self.totals,
                replaced: self.replaced.len(),
            });
            for &frame in frames[first_frame..].iter().rev() {
                self.count(frame);
            }
            frames.truncate(first_frame);
        }
        self.unchanged = stack.len();
        self.totals.deepest
    }

    fn forget_from(&mut self, index: usize) {
        let Some(&ReadLevel { totals, replaced, .. }) = self.levels.get(index) else { return };
        for &(rule, before) in self.replaced[replaced..].iter().rev() {
            self.innermost[usize::from(rule)] = before;
        }
        self.replaced.truncate(replaced);
        self.levels.truncate(index);
        self.totals = totals;
    }

    fn count(&mut self, frame: Frame) {
        if let Some(rule) = frame.rule {
            while self.innermost.len() <= usize::from(rule) {
                self.innermost.push(RuleFrame::default());
            }
            let outer = self.innermost[usize::from(rule)];
            let open_before = Some(self.totals.open_frames);
            if outer.open_before != open_before {
                let nesting = outer.nesting + usize::from(outer.open_before.is_some());
                self.replaced.push((rule, outer));
                self.innermost[usize::from(rule)] = RuleFrame { open_before, nesting };
                self.totals.deepest = self.totals.deepest.max(nesting);
            }
        }
        self.totals.open_frames += usize::from(frame.needs != END);
    }
}
