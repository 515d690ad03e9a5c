//! Remembers whether a token was taken, where that depended only on the top of the stack.
//!
//! In TOML every number could also be a key, so each number of an array raises the same question in
//! the same place. Only the first is simulated.

use super::{Config, Simulator, TALL, Tables};
use alloc::vec::Vec;

/// How many entries of the stack an answer may depend on.
const DEPTH: usize = 3;
/// Stands for the entries beneath a short stack.
const BOTTOM: u32 = u32::MAX;
/// A prime. Questions that fall into one slot replace each other.
const SLOTS: usize = 31;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Question {
    state: u32,
    kind: u16,
    top: [u32; DEPTH],
}

/// It is empty until the first question.
#[derive(Default)]
pub(super) struct Answers(Vec<Option<(Question, bool)>>);

impl Simulator {
    /// [`Self::accepts`], for a question that valid input may raise again and again. `config` stands
    /// on all of `base`.
    pub(crate) fn accepts_reading(
        &mut self,
        tables: &Tables,
        base: &[u32],
        config: &Config,
        kind: u16,
    ) -> bool {
        if base.len() > TALL || tables.looks_far() || tables.has_forks() {
            return self.accepts(tables, base, config, kind);
        }
        let top =
            core::array::from_fn(|depth| base.iter().nth_back(depth).map_or(BOTTOM, |it| *it));
        let question = Question { state: config.state, kind, top };
        let slot = (config.state as usize * 7 + usize::from(kind)) % SLOTS;
        self.answers.0.resize(SLOTS, None);
        if let Some((asked, answer)) = self.answers.0[slot]
            && asked == question
        {
            return answer;
        }
        let answer = self.accepts_once(tables, base, config, kind);
        if self.scratch.keep + DEPTH >= base.len() {
            self.answers.0[slot] = Some((question, answer));
        }
        answer
    }
}
