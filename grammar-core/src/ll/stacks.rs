//! A top-down parser that tries every production at once, on a few given tokens.
//!
//! A stack is the symbols still to be matched, down to the end of some nonterminal whose caller is
//! unknown. Stacks share their tails, and equal ones have one id.

use super::predict::Predictions;
use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol};
use crate::ids::IdVec;
use crate::limits;
use crate::model::{TokenId, TokenSet};
use std::collections::HashMap;

crate::define_ids! {
    /// The first ones are the ends of the nonterminals with the same numbers.
    pub struct StackId;
}

struct Stack {
    top: Option<(Symbol, StackId)>,
    /// The tokens that can come next, with any caller.
    next: TokenSet,
    /// The last call of `step` that came here.
    visit: usize,
}

/// How far some symbols get in a string of tokens. Either the string ends within them, or the
/// caller must supply one of its suffixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach {
    Covers,
    /// The lengths of those suffixes; none if the symbols do not fit the string.
    Leaves(Vec<usize>),
}

pub struct Stacks<'a> {
    pub bnf: &'a Bnf,
    pub predictions: Predictions,
    stacks: IdVec<StackId, Stack>,
    ids: HashMap<(Symbol, StackId), StackId>,
    callers: IdVec<NonterminalId, Option<Vec<(NonterminalId, StackId)>>>,
    reaches: HashMap<(StackId, Vec<TokenId>), Reach>,
    visits: usize,
    steps: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(bnf: &'a Bnf, predictions: Predictions) -> Self {
        let end = |follow: &TokenSet| Stack { top: None, next: follow.clone(), visit: 0 };
        Stacks {
            bnf,
            stacks: predictions.follow.iter().map(end).collect(),
            predictions,
            ids: HashMap::new(),
            callers: IdVec::filled(None, bnf.nonterminals.len()),
            reaches: HashMap::new(),
            visits: 0,
            steps: 0,
        }
    }

    /// Counts work towards the limit, and returns whether it is still within it. Beyond the
    /// limit, every search here finds less than there is.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps;
        self.steps <= limits::LOOKAHEAD_STEPS
    }

    pub fn next_tokens(&self, stack: StackId) -> &TokenSet {
        &self.stacks[stack].next
    }

    /// The symbols of `production` from `index` on.
    pub fn rest_of(&mut self, production: ProductionId, index: usize) -> StackId {
        let production = &self.bnf.productions[production];
        self.push(&production.rhs[index..], StackId(production.lhs.0))
    }

    /// Each nonterminal that uses this one, with what is left of it after the use.
    pub fn callers(&mut self, nonterminal: NonterminalId) -> Vec<(NonterminalId, StackId)> {
        if let Some(callers) = &self.callers[nonterminal] {
            return callers.clone();
        }
        let mut callers = Vec::new();
        for (production, index) in self.predictions.uses[nonterminal].clone() {
            if self.spend(1) {
                let caller = self.bnf.productions[production].lhs;
                callers.push((caller, self.rest_of(production, index)));
            }
        }
        callers.sort_unstable();
        callers.dedup();
        self.callers[nonterminal].insert(callers).clone()
    }

    /// The stacks after `token`, sorted, when a nonterminal may return to any caller.
    pub fn advance(&mut self, stacks: &[StackId], token: TokenId) -> Vec<StackId> {
        self.step(stacks, token, true).0
    }

    /// How far `stack` gets in `tokens` without its caller.
    pub fn reach(&mut self, stack: StackId, tokens: &[TokenId]) -> Reach {
        let key = (stack, tokens.to_vec());
        if let Some(reach) = self.reaches.get(&key) {
            return reach.clone();
        }
        let (mut stacks, mut leaves) = (vec![stack], Vec::new());
        for (index, &token) in tokens.iter().enumerate() {
            let ended;
            (stacks, ended) = self.step(&stacks, token, false);
            if ended {
                leaves.push(tokens.len() - index);
            }
        }
        let reach = if stacks.is_empty() { Reach::Leaves(leaves) } else { Reach::Covers };
        self.reaches.insert(key, reach.clone());
        reach
    }

    /// The stacks after `token`, and whether one could end before it.
    fn step(&mut self, stacks: &[StackId], token: TokenId, returns: bool) -> (Vec<StackId>, bool) {
        self.visits += 1;
        let (bnf, mut work, mut after, mut ended) = (self.bnf, stacks.to_vec(), Vec::new(), false);
        while let Some(id) = work.pop()
            && self.spend(1)
        {
            let stack = &mut self.stacks[id];
            if stack.visit == self.visits || !stack.next.contains(token) {
                continue;
            }
            stack.visit = self.visits;
            match stack.top {
                Some((Symbol::Token(_), below)) => after.push(below),
                Some((Symbol::Nonterminal(inner), below)) => {
                    let productions = bnf.nonterminals[inner].productions.as_slice();
                    self.spend(productions.len() / 8);
                    for &production in productions {
                        if self.predictions.productions[production].allows(token) {
                            work.push(self.push(&bnf.productions[production].rhs, below));
                        }
                    }
                }
                // Nothing uses a start, and the end of the input follows it for ever.
                None if self.predictions.uses[NonterminalId(id.0)].is_empty() => after.push(id),
                None if returns => {
                    work.extend(self.callers(NonterminalId(id.0)).iter().map(|&(_, rest)| rest));
                }
                None => ended = true,
            }
        }
        after.sort_unstable();
        after.dedup();
        (after, ended)
    }

    fn push(&mut self, symbols: &[Symbol], mut below: StackId) -> StackId {
        self.spend(symbols.len());
        for &symbol in symbols.iter().rev() {
            below = *self.ids.entry((symbol, below)).or_insert_with(|| {
                let next = self.predictions.of(symbol).next_tokens(&self.stacks[below].next);
                self.stacks.push(Stack { top: Some((symbol, below)), next, visit: 0 })
            });
        }
        below
    }
}
