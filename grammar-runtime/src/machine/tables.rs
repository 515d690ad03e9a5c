//! A parser's tables, with the operations of its family.

use super::{Config, Fed, Level, Simulator, Stack, Step, ll, lr};
use crate::error::MOST_LISTED;
use alloc::vec::Vec;
use core::ops::Deref;
use grammar_tables::parser::{END, ERROR, Frame, Header, ParserTable};

pub struct Tables<'t> {
    table: ParserTable<'t>,
    // These are pointers so that a binary holds only the family that it uses.
    feed: FeedFn,
    unwind: UnwindFn,
    /// Only a grammar whose messages can leave tokens out has this.
    first_needed: Option<NeededFn>,
}

type FeedFn = fn(&Tables<'_>, &[u32], &mut Config, u16, &mut Vec<Step>) -> Fed;
type UnwindFn = fn(&Tables<'_>, Stack<'_>, Level, &mut Vec<Frame>) -> Option<Level>;
type NeededFn = fn(&mut Simulator, &Tables<'_>, &[u32], &Config) -> u16;

impl<'t> Tables<'t> {
    pub const fn ll(mut bytes: &'t [u8]) -> Self {
        let table = ParserTable::read(&mut bytes);
        let feed = if table.ll.candidates.is_empty() { ll::feed_near } else { ll::feed_far };
        Tables::new(table, feed, ll::unwind)
    }

    pub const fn lr(mut bytes: &'t [u8]) -> Self {
        Tables::new(ParserTable::read(&mut bytes), lr::feed, lr::unwind)
    }

    const fn new(table: ParserTable<'t>, feed: FeedFn, unwind: UnwindFn) -> Self {
        let has_many_tokens = table.tokens.len() > MOST_LISTED;
        let first_needed =
            if has_many_tokens { Some(Simulator::first_needed as NeededFn) } else { None };
        Tables { table, feed, unwind, first_needed }
    }

    /// The token that a message must list at `config`, if it may leave some out.
    pub(crate) fn token_to_list(
        &self,
        simulator: &mut Simulator,
        base: &[u32],
        config: &Config,
    ) -> Option<u16> {
        self.first_needed.map(|first_needed| first_needed(simulator, self, base, config))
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

    /// The kinds that the input can hold, the end last.
    pub(crate) fn input_kinds(&self) -> impl Iterator<Item = u16> + use<> {
        (ERROR + 1..self.tokens.len() as u16).chain([END])
    }

    /// Moves `config` over a token, and adds what happens to `steps`. A refusal spoils both.
    pub(crate) fn feed(
        &self,
        base: &[u32],
        config: &mut Config,
        kind: u16,
        steps: &mut Vec<Step>,
    ) -> Fed {
        if usize::from(kind) >= self.tokens.len() {
            return Fed::Refused;
        }
        (self.feed)(self, base, config, kind, steps)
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

    /// Adds the frames that a level of `stack` stands for, innermost first, and gives the level
    /// around it.
    pub(super) fn unwind(
        &self,
        stack: Stack,
        level: Level,
        frames: &mut Vec<Frame>,
    ) -> Option<Level> {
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
