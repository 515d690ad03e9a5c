//! Sentences that between them use every alternative, after Purdom, "A Sentence Generator for
//! Testing Parsers" (1972).
//!
//! A derivation is no promise: precedence, `nonassoc`, `#[greedy]` and the longest match can each
//! make the parser refuse it or read it another way. So every sentence is parsed, and only
//! what the parser then did counts as covered.

mod derive;
mod spell;

use crate::run::Runner;
use derive::{Budget, Deriver};
use fastrand::Rng;
use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, ProductionId};
use grammar_core::ids::IdVec;
use grammar_core::model::{AlternativeRef, TokenId};
use spell::Speller;
use std::collections::{BTreeSet, HashSet};

/// Tries for one sentence, and for one production before it is given up.
const TRIES: usize = 400;
const TRIES_PER_PRODUCTION: usize = 40;
/// New productions to aim for in each sentence, when any number of sentences will do.
const USUAL_AIM: usize = 6;
/// The most symbols that a sentence gains by chance.
const MAX_FUEL: usize = 24;

pub struct Generator<'a> {
    runner: &'a Runner<'a>,
    bnf: &'a Bnf,
    deriver: Deriver,
    speller: Speller<'a>,
    rng: Rng,
    wanted: BitSet<ProductionId>,
    failures: IdVec<ProductionId, usize>,
    covered: BTreeSet<AlternativeRef>,
    given: HashSet<Vec<u8>>,
}

impl<'a> Generator<'a> {
    /// `bnf` is the grammar lowered for LR, where each production comes from one alternative.
    pub fn new(runner: &'a Runner<'a>, bnf: &'a Bnf, seed: u64) -> Self {
        let speller = Speller::new(runner.grammar, runner.lexer);
        let deriver = Deriver::new(bnf, bnf.starts[0], &|token| speller.can_spell(token));
        Generator {
            runner,
            bnf,
            wanted: deriver.usable(),
            deriver,
            speller,
            rng: Rng::with_seed(seed),
            failures: IdVec::filled(0, bnf.productions.len()),
            covered: BTreeSet::new(),
            given: HashSet::new(),
        }
    }

    pub fn has_more_to_cover(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// The alternatives that the start can reach and no sentence has used, but for those that only
    /// recovery takes.
    pub fn uncovered(&self) -> BTreeSet<AlternativeRef> {
        let deriver = Deriver::new(self.bnf, self.bnf.starts[0], &|t| t != TokenId::ERROR);
        let usable = deriver.usable();
        let alternatives = usable.iter().filter_map(|id| self.bnf.productions[id].alternative);
        alternatives.filter(|alternative| !self.covered.contains(alternative)).collect()
    }

    /// `left` is how many sentences are still to come, with this one, if that is fixed.
    pub fn sentence(&mut self, left: Option<usize>) -> Option<Vec<u8>> {
        // Aim higher than the even share, to leave room for the tries that fall short.
        let share = |left: usize| (2 * self.wanted.len()).div_ceil(left);
        let mut aim = left.map_or(USUAL_AIM, share).max(1);
        let mut fallback = None;
        for tries in 0..TRIES {
            let is_aiming = self.has_more_to_cover() && tries < TRIES - TRIES / 8;
            let fuel = if is_aiming { tries.min(MAX_FUEL) } else { MAX_FUEL };
            let budget = Budget {
                aim: if is_aiming { aim } else { 0 },
                fuel: self.rng.usize(..=fuel),
                // They make a sentence ugly, so they are for when too few sentences are left.
                detours: if left.is_some_and(|left| left < self.wanted.len()) { aim } else { 0 },
            };
            let derivation = self.deriver.derive(&mut self.rng, &self.wanted, budget)?;
            let text = self.speller.spell(&mut self.rng, &derivation.tokens);
            let parse = |text| self.runner.alternatives_used(text, &derivation.tokens);
            let used = text.as_deref().and_then(parse);
            let before = self.wanted.len();
            if let (Some(text), Some(used)) = (text, used) {
                let is_used = |id: &&ProductionId| {
                    // Equal lists share their productions, whichever alternative holds them.
                    let production = &self.bnf.productions[**id];
                    let is_helper = production.lhs.0 as usize >= self.runner.grammar.rules.len();
                    is_helper || production.alternative.is_some_and(|a| used.contains(&a))
                };
                for &id in derivation.productions.iter().filter(is_used) {
                    self.wanted.remove(id);
                }
                let is_progress = self.wanted.len() < before;
                if is_progress || (!is_aiming && (tries >= 10 || !self.given.contains(&text))) {
                    return Some(self.give(text, used));
                }
                fallback = Some((text, used));
            }
            if let (Some(last), 1) = (derivation.aimed_at, aim) {
                self.failures[last] += 1;
                if self.failures[last] >= TRIES_PER_PRODUCTION {
                    self.wanted.remove(last);
                }
            }
            aim = (aim * 3 / 4).max(1);
        }
        fallback.map(|(text, used)| self.give(text, used))
    }

    fn give(&mut self, text: Vec<u8>, used: BTreeSet<AlternativeRef>) -> Vec<u8> {
        const REMEMBERED: usize = 10_000;
        self.covered.extend(used);
        if self.given.len() < REMEMBERED {
            self.given.insert(text.clone());
        }
        text
    }
}
