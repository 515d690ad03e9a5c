//! A parser's tables, with the operations of its family.

use super::expected::{self, MAX_LISTED};
use super::{Config, FeedResult, Simulator, Stack, StackLevel, Step, fork, ll, lr};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;
use grammar_tables::parser::{END, ERROR, Frame, Header, ParserTable};

pub struct Tables<'t> {
    table: ParserTable<'t>,
    // These are pointers so that a binary holds only the family that it uses.
    feed: FeedFn,
    unwind: UnwindFn,
    /// Only a grammar whose messages can leave tokens out has this.
    shorten: Option<ShortenFn>,
    close_fork: Option<CloseForkFn>,
}

type FeedFn = fn(&Tables<'_>, &[u32], &mut Config, u16, &mut Vec<Step>) -> FeedResult;
type UnwindFn = fn(&Tables<'_>, Stack<'_>, StackLevel, &mut Vec<Frame>) -> Option<StackLevel>;
type CloseForkFn = fn(&Tables<'_>, &[u32], &mut Config, usize, &mut Vec<Step>) -> bool;
type ShortenFn = fn(&mut Simulator, &Tables<'_>, &[u32], &Config, &[u16]) -> Vec<String>;

impl<'t> Tables<'t> {
    pub const fn ll(mut bytes: &'t [u8]) -> Self {
        let table = ParserTable::read(&mut bytes);
        let feed = if table.ll.candidates.is_empty() { ll::feed_near } else { ll::feed_far };
        Tables::new(table, feed, ll::unwind)
    }

    pub const fn lr(mut bytes: &'t [u8]) -> Self {
        let table = ParserTable::read(&mut bytes);
        if table.lr.forks.is_empty() {
            return Tables::new(table, lr::feed, lr::unwind);
        }
        Tables { close_fork: Some(fork::close), ..Tables::new(table, fork::feed, lr::unwind) }
    }

    const fn new(table: ParserTable<'t>, feed: FeedFn, unwind: UnwindFn) -> Self {
        let is_needed = table.tokens.len() > MAX_LISTED || !table.label_tokens.is_empty();
        let shorten = if is_needed { Some(expected::shorten as ShortenFn) } else { None };
        Tables { table, feed, unwind, shorten, close_fork: None }
    }

    /// What a message lists for the `kinds` that `config` takes, unless that is just their names.
    pub(crate) fn short_list(
        &self,
        simulator: &mut Simulator,
        base: &[u32],
        config: &Config,
        kinds: &[u16],
    ) -> Option<Vec<String>> {
        self.shorten.map(|shorten| shorten(simulator, self, base, config, kinds))
    }

    #[inline(never)]
    pub(super) fn starts_label(&self, state: u32, label: u16) -> bool {
        let starts = self.label_starts;
        let index = starts.partition_point(|it| (it.state, it.label) < (state, label));
        index < starts.len() && (starts.at(index).state, starts.at(index).label) == (state, label)
    }

    #[inline(always)]
    pub(crate) fn header(&self) -> Header {
        self.table.header.at(0)
    }

    /// Whether some LL decision needs more than one token.
    #[inline(always)]
    pub(crate) fn looks_far(&self) -> bool {
        !self.ll.candidates.is_empty()
    }

    #[inline(always)]
    pub(crate) fn has_forks(&self) -> bool {
        !self.lr.forks.is_empty()
    }

    /// If a fork is open, goes on with just one of its stacks, and adds that one's moves to `steps`.
    pub(crate) fn close_fork(&self, base: &[u32], config: &mut Config, steps: &mut Vec<Step>) {
        if let Some(close) = self.close_fork {
            close(self, base, config, 0, steps);
        }
    }

    /// Up to `most` of the ways in which an open fork or `LL(k)` decision could turn out.
    pub(super) fn outcomes(&self, base: &[u32], config: &Config, most: usize) -> Vec<Config> {
        let Some(close) = self.close_fork.filter(|_| config.is_forked()) else {
            return ll::settle_in_ways(self, base, config.clone(), most);
        };
        let outcome = |index| {
            let mut config = config.clone();
            close(self, base, &mut config, index, &mut Vec::new()).then_some(config)
        };
        (0..most).map_while(outcome).collect()
    }

    /// The kinds that the input can hold, the end last.
    pub(crate) fn input_kinds(&self) -> impl Iterator<Item = u16> + use<> {
        let eof = self.header().eof;
        (ERROR + 1..self.tokens.len() as u16).filter(move |&kind| Some(kind) != eof).chain([END])
    }

    /// Moves `config` over a token, and adds what happens to `steps`. A refusal spoils both.
    pub(crate) fn feed(
        &self,
        base: &[u32],
        config: &mut Config,
        kind: u16,
        steps: &mut Vec<Step>,
    ) -> FeedResult {
        if usize::from(kind) >= self.tokens.len() {
            return FeedResult::Refused;
        }
        (self.feed)(self, base, config, kind, steps)
    }

    /// Moves `config` on for as long as no token is needed, and adds what happens to `steps`.
    pub(crate) fn run_ahead(&self, base: &[u32], config: &mut Config, steps: &mut Vec<Step>) {
        if self.ll.code.is_empty() {
            lr::run_ahead(self, base, config, steps);
        } else {
            ll::run_ahead(self, base, config, steps);
        }
    }

    /// Backs `config` out of its innermost piece of progress. Gives the slots that this abandons.
    pub(crate) fn retreat(&self, base: &[u32], config: &mut Config) -> Option<usize> {
        if !self.ll.code.is_empty() {
            return ll::retreat(self, base, config);
        }
        if config.height() == 0 {
            return None;
        }
        config.pop(base);
        Some(1)
    }

    /// Each way to finish a production from a level of `stack`, with the level that it leads to.
    pub(super) fn exits(
        &self,
        stack: Stack,
        level: StackLevel,
    ) -> Vec<(Frame, Option<StackLevel>)> {
        if self.ll.code.is_empty() {
            return lr::exits(self, stack, level);
        }
        let mut frames = Vec::new();
        let outer = ll::unwind(self, stack, level, &mut frames);
        alloc::vec![(frames[0], outer)]
    }

    /// Adds the frames that a level of `stack` stands for, innermost first, and gives the level
    /// around it.
    pub(super) fn unwind(
        &self,
        stack: Stack,
        level: StackLevel,
        frames: &mut Vec<Frame>,
    ) -> Option<StackLevel> {
        (self.unwind)(self, stack, level, frames)
    }
}

impl<'t> Deref for Tables<'t> {
    type Target = ParserTable<'t>;

    #[inline(always)]
    fn deref(&self) -> &ParserTable<'t> {
        &self.table
    }
}
