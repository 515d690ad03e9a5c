//! The table-driven parser, LL or LR. It takes one token at a time, and a token that cannot come
//! next changes nothing. That one property gives exact expected tokens, tokens chosen by the
//! parser's state, and recovery.

mod dead_ends;
mod depth;
mod ll;
mod lr;
mod tables;

pub use tables::Tables;
pub(crate) use tables::{END, ERROR, NONE};

use alloc::vec::Vec;

/// How far down the stack a token is followed at a time, where following it all the way is too slow.
const STRIDE: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fed {
    Taken,
    Refused,
    /// The parse is over.
    Finished,
}

/// A state of the parser, relative to a stack that it only reads. So it is cheap to copy however
/// deep that stack is.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Config {
    /// An LR state, or the next instruction of the LL program.
    state: u32,
    /// Beneath `state` lie this many entries of the shared stack, and on them `top`.
    keep: usize,
    top: Vec<u32>,
    ahead: ll::Lookahead,
    /// When `keep` falls below this, the token is refused for now. Feeding it again goes on.
    floor: usize,
}

impl Config {
    #[inline(always)]
    pub(crate) fn height(&self) -> usize {
        self.keep + self.top.len()
    }

    #[inline(always)]
    fn entry(&self, base: &[u32], index: usize) -> u32 {
        if index < self.keep { base[index] } else { self.top[index - self.keep] }
    }

    #[inline(always)]
    fn pop(&mut self, base: &[u32]) -> u32 {
        self.top.pop().unwrap_or_else(|| {
            self.keep -= 1;
            base[self.keep]
        })
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        self.keep < self.floor
    }

    fn level(&self) -> Level {
        Level { height: self.height(), state: self.state }
    }

    /// Whether it has taken tokens but not yet matched them, because an LL(k) decision is open.
    pub(crate) fn has_tokens_ahead(&self) -> bool {
        self.ahead.len() > 0
    }
}

/// A state with the number of stack entries beneath it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Level {
    height: usize,
    state: u32,
}

/// An unfinished production, on the shortest way to the end of the input.
#[derive(Clone, Copy)]
struct Frame {
    /// The rule that it would finish, or [`NONE`].
    rule: u16,
    /// The first token that it still needs, or [`END`] if it needs none.
    owed: u16,
}

pub(crate) struct Machine<'a> {
    pub(crate) tables: &'a Tables<'a>,
    stack: Vec<u32>,
    config: Config,
    pub(crate) events: Vec<u16>,
    depth: depth::Meter,
    /// Earlier states, which are kept valid as the stack changes under them.
    saved: Vec<Config>,
    dead_ends: dead_ends::DeadEnds,
    /// The most of the stack that a saved state or a dead end relies on.
    relied_on: usize,
    /// The steps that simulations have taken.
    pub(crate) work: usize,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(tables: &'a Tables<'a>, entry: usize) -> Self {
        let config = Config { state: tables.entries.at(entry), ..Config::default() };
        let depth = depth::Meter::new(tables.max_depth);
        let (stack, events, saved, dead_ends) = Default::default();
        Machine { tables, stack, config, events, depth, saved, dead_ends, relied_on: 0, work: 0 }
    }

    /// An LL machine that reads one `nonterminal`, and finishes before the token after it.
    pub(crate) fn for_nonterminal(tables: &'a Tables<'a>, nonterminal: u16) -> Self {
        let mut machine = Machine::new(tables, 0);
        machine.depth = depth::Meter::new(usize::MAX);
        machine.resume(ll::start_at(nonterminal));
        machine
    }

    #[inline(always)]
    pub(crate) fn feed(&mut self, kind: u16) -> Fed {
        let Machine { tables, stack, config, events, dead_ends, .. } = self;
        let before = (config.state, config.keep, config.ahead, events.len());
        if kind >= tables.token_count() {
            return Fed::Refused;
        }
        if dead_ends.watches(kind) {
            self.relied_on = config.keep;
            if dead_ends.refuses(tables, stack, config, kind) {
                return Fed::Refused;
            }
        }
        let fed = (tables.engine.feed)(tables, stack, config, kind, events);
        if fed == Fed::Refused {
            if config.keep + STRIDE < before.1 {
                dead_ends.watch(kind);
            }
            (config.state, config.keep, config.ahead) = (before.0, before.1, before.2);
            config.top.clear();
            events.truncate(before.3);
        } else {
            self.commit();
        }
        fed
    }

    #[inline(always)]
    fn commit(&mut self) {
        if self.config.keep < self.relied_on {
            self.detach_saved(self.config.keep);
        }
        self.depth.unchanged_below(self.config.keep);
        self.stack.truncate(self.config.keep);
        for &entry in &self.config.top {
            self.stack.push(entry);
        }
        self.config.top.clear();
        self.config.keep = self.stack.len();
    }

    /// Gives the saved states their own copies of the stack from `keep` up.
    #[inline(never)]
    fn detach_saved(&mut self, keep: usize) {
        for saved in self.saved.iter_mut().filter(|saved| saved.keep > keep) {
            let above = core::mem::replace(&mut saved.top, self.stack[keep..saved.keep].to_vec());
            saved.top.extend_from_slice(&above);
            saved.keep = keep;
        }
        self.dead_ends.forget_from(keep);
        self.relied_on = keep;
    }

    /// Saves the present state, and keeps the one saved before it.
    pub(crate) fn save(&mut self) {
        if self.saved.len() == 2 {
            self.saved.remove(0);
        }
        self.saved.push(self.config.clone());
        self.relied_on = self.config.keep;
    }

    /// The older of the two saved states.
    pub(crate) fn saved(&self) -> Config {
        self.saved[0].clone()
    }

    #[inline(always)]
    pub(crate) fn is_too_deep(&mut self) -> bool {
        self.depth.may_be_exceeded(self.stack.len())
            && self.depth.is_exceeded(self.tables, &self.stack, &self.config)
    }

    pub(crate) fn config(&self) -> &Config {
        &self.config
    }

    /// Feeds `kind` to `config`, a descendant of the machine's own. A refusal spoils `config`.
    pub(crate) fn simulate(&mut self, config: &mut Config, kind: u16) -> Fed {
        if kind >= self.tables.token_count() {
            return Fed::Refused;
        }
        let before = self.events.len();
        let fed =
            (self.tables.engine.feed)(self.tables, &self.stack, config, kind, &mut self.events);
        self.work += 1 + self.events.len() - before;
        self.events.truncate(before);
        fed
    }

    /// `config` after `kind`, if it takes that.
    pub(crate) fn after(&mut self, config: &Config, kind: u16) -> Option<Config> {
        let mut config = config.clone();
        (self.simulate(&mut config, kind) != Fed::Refused).then_some(config)
    }

    pub(crate) fn can_take(&mut self, kind: u16) -> bool {
        self.after(&self.config.clone(), kind).is_some()
    }

    /// The first token of a short way from `config` to the end of the input.
    pub(crate) fn next_owed(&self, config: &Config) -> u16 {
        let settled = ll::settle(self.tables, &self.stack, config.clone());
        let config = settled.as_ref().unwrap_or(config);
        let (mut level, mut frames) = (Some(config.level()), Vec::new());
        while let Some(inner) = level {
            level =
                (self.tables.engine.unwind)(self.tables, &self.stack, config, inner, &mut frames);
            if let Some(frame) = frames.drain(..).find(|frame| frame.owed != END) {
                return frame.owed;
            }
        }
        END
    }

    /// Backs `config` out of its innermost piece of progress. Gives the slots that this abandons.
    pub(crate) fn retreat(&self, config: &mut Config) -> Option<usize> {
        if self.tables.engine.is_ll {
            return ll::retreat(self.tables, &self.stack, config);
        }
        (config.height() > 0).then(|| {
            config.state = config.pop(&self.stack);
            1
        })
    }

    /// Continues from `config`, a descendant of the machine's own.
    pub(crate) fn resume(&mut self, config: Config) {
        self.config = config;
        self.commit();
    }
}
