//! Answers questions about a parser's stack by simulation, without changing it or running actions.
//!
//! Every parser keeps a stack of LR states or LL return addresses. From there the machine can say
//! whether a token could come next. That one question gives exact expected tokens, the reading of a
//! soft keyword, and the repairs of recovery. Valid input with plain tokens never comes here.

mod answers;
mod config;
mod depth;
mod end;
mod expected;
mod fork;
mod ll;
mod lr;
mod shortcuts;
mod tables;
mod way_out;

pub(crate) use config::Config;
pub(crate) use depth::DepthMeter;
pub(crate) use fork::ForkWork;
pub(crate) use ll::match_waiting;
pub(crate) use lr::take;
pub(crate) use shortcuts::TALL;
pub use tables::Tables;

use alloc::vec::Vec;
use answers::Answers;
use config::Stack;
use grammar_tables::parser::END;
use shortcuts::Shortcuts;

/// The classes take different numbers of steps for a token, but seldom as many as this. So a search
/// whose budget counts tokens gives up at the same point in each of them.
const STEPS_PER_TOKEN: usize = 64;
/// So many steps inside a fork take about as long as a token outside one.
const FORK_STEPS_PER_TOKEN: usize = 4;

/// What became of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FeedResult {
    Taken,
    Refused,
    /// It was the end of the input, and the parse is over.
    Finished,
    /// The stack has sunk below [`Config`]'s floor. Feeding the token again goes on.
    Paused,
    /// Following the choices of a fork takes too many steps.
    TooAmbiguous,
}

/// One move of a parser.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Shift,
    Reduce(u16),
    /// An encoded LR action that had to wait until a fork was settled.
    Delayed {
        action: u16,
        is_choice: bool,
    },
    /// For `#[trace]`: a rule begins.
    Enter(u16),
    /// In recovery: an `error` alternative gives up the last slot.
    Discard,
    /// In recovery: here the next error was found.
    Report,
}

/// A state with the number of stack entries beneath it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct StackLevel {
    height: usize,
    state: u32,
}

/// Simulates one parser. Whoever owns a stack taller than [`TALL`] must call [`Self::note_push`].
#[derive(Default)]
pub(crate) struct Simulator {
    /// This and `steps` mean nothing between calls. They are kept so that a simulation need not allocate.
    scratch: Config,
    steps: Vec<Step>,
    shortcuts: Shortcuts,
    answers: Answers,
    /// How many tokens it has simulated. One that takes very many steps counts as several.
    pub(crate) work: usize,
}

impl Simulator {
    /// The entry at `height` has been written.
    #[inline]
    pub(crate) fn note_push(&mut self, height: usize) {
        self.shortcuts.forget_from(height);
    }

    /// Moves `config` over a token. A refusal spoils it.
    pub(crate) fn feed(
        &mut self,
        tables: &Tables,
        base: &[u32],
        config: &mut Config,
        kind: u16,
    ) -> FeedResult {
        let Simulator { steps, shortcuts, work, .. } = self;
        let mut feed =
            |config: &mut Config| feed_and_count(tables, base, config, kind, steps, work);
        // A run of `EOF`s cannot be paused.
        let can_pause = kind != END || tables.header().eof.is_none();
        if base.len() > TALL && can_pause {
            shortcuts.descend(config, kind, &mut feed)
        } else {
            feed(config)
        }
    }

    pub(crate) fn accepts(
        &mut self,
        tables: &Tables,
        base: &[u32],
        config: &Config,
        kind: u16,
    ) -> bool {
        if base.len() <= TALL {
            return self.accepts_once(tables, base, config, kind);
        }
        self.feed(tables, base, &mut config.clone(), kind) != FeedResult::Refused
    }

    /// [`Self::accepts`], where a tall stack may be walked in full.
    #[inline(never)]
    pub(crate) fn accepts_once(
        &mut self,
        tables: &Tables,
        base: &[u32],
        config: &Config,
        kind: u16,
    ) -> bool {
        self.scratch.copy_from(config);
        let Simulator { scratch, steps, work, .. } = self;
        feed_and_count(tables, base, scratch, kind, steps, work) != FeedResult::Refused
    }
}

fn feed_and_count(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    steps: &mut Vec<Step>,
    work: &mut usize,
) -> FeedResult {
    steps.clear();
    let before = config.fork_work.steps;
    let result = tables.feed_input(base, config, kind, steps);
    let in_forks = config.fork_work.steps.wrapping_sub(before);
    *work += 1 + steps.len() / STEPS_PER_TOKEN + in_forks / FORK_STEPS_PER_TOKEN;
    result
}
