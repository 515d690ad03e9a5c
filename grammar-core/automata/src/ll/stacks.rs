//! A top-down parser that tries every production at once, on a few given tokens.
//!
//! It starts inside a nonterminal and does not know the caller. Take `x ::= "b" "c"?` and the tokens `b c`. The
//! [`Stack`] of `x` can take both, so it *covers* them. On `b d` it can only end after `b`, and *leaves* `d` to the
//! caller. [`Stacks::advance`] then goes on in every production that uses `x`, which takes a step for each use.

use super::remainders::{RemainderId, Remainders};
use crate::bnf::{Bnf, NonterminalId, ProductionId};
use grammar_base::bitset::BitSet;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{TokenId, TokenSet};
use std::collections::HashMap;

/// What is still to be matched, down to the end of a nonterminal whose caller is unknown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stack {
    pub bottom: NonterminalId,
    rest: RemainderId,
}

/// How far a stack gets in a string of tokens. Either the string ends within it, or the caller
/// must supply one of the string's suffixes.
#[derive(Clone)]
pub enum Reach {
    Covers,
    /// The lengths of those suffixes; none if the stack does not fit the string.
    Leaves(Vec<usize>),
}

pub struct Stacks<'a> {
    pub bnf: &'a Bnf,
    pub remainders: Remainders<'a>,
    callers: IdVec<NonterminalId, Option<Vec<Stack>>>,
    reaches: HashMap<(Stack, Vec<TokenId>), Reach>,
}

impl<'a> Stacks<'a> {
    pub fn new(remainders: Remainders<'a>) -> Self {
        let bnf = remainders.bnf;
        let callers = IdVec::filled(None, bnf.nonterminals.len());
        Stacks { bnf, remainders, callers, reaches: HashMap::new() }
    }

    /// Counts work towards the limit, and returns whether it is still within it. Beyond the
    /// limit, every search here finds less than there is.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.remainders.steps += steps;
        self.remainders.steps <= limits::LOOKAHEAD_STEPS
    }

    /// The tokens that can come next on one of `stacks`, with any caller.
    pub fn next_tokens(&self, stacks: &[Stack]) -> TokenSet {
        let mut tokens = TokenSet::new();
        for stack in stacks {
            let follow = &self.remainders.predictions.follow[stack.bottom];
            tokens.union_with(&self.remainders.opening(stack.rest).next_tokens(follow));
        }
        tokens
    }

    /// The symbols of `production` from `index` on.
    pub fn rest_of(&mut self, production: ProductionId, index: usize) -> Stack {
        let rest = self.remainders.suffix(production, index);
        Stack { bottom: self.bnf.productions[production].lhs, rest }
    }

    /// What is left of each production that uses `nonterminal`, after the use.
    pub fn callers(&mut self, nonterminal: NonterminalId) -> Vec<Stack> {
        if let Some(callers) = &self.callers[nonterminal] {
            return callers.clone();
        }
        let uses = self.remainders.predictions.uses[nonterminal].clone();
        let mut callers: Vec<_> = uses.iter().map(|&(p, index)| self.rest_of(p, index)).collect();
        callers.sort_unstable();
        callers.dedup();
        self.callers[nonterminal].insert(callers).clone()
    }

    /// The stacks after `token`, sorted, when a nonterminal may return to any caller.
    pub fn advance(&mut self, stacks: &[Stack], token: TokenId) -> Vec<Stack> {
        let mut work = stacks.to_vec();
        let mut after = Vec::new();
        let mut ended = BitSet::new();
        while let Some(stack) = work.pop()
            && self.spend(1)
        {
            after.extend(self.take(stack, token));
            if self.can_end(stack, token) && ended.insert(stack.bottom) {
                work.extend(self.callers(stack.bottom));
            }
        }
        after.sort_unstable();
        after.dedup();
        after
    }

    /// How far `stack` gets in `tokens` without its caller.
    pub fn reach(&mut self, stack: Stack, tokens: &[TokenId]) -> Reach {
        let key = (stack, tokens.to_vec());
        if let Some(reach) = self.reaches.get(&key) {
            return reach.clone();
        }
        let mut current = Some(stack);
        let mut leaves = Vec::new();
        for (index, &token) in tokens.iter().enumerate() {
            let Some(stack) = current else { break };
            let can_end = self.can_end(stack, token);
            // Only a start has no caller, and only the end of the input follows it.
            if can_end && self.remainders.predictions.uses[stack.bottom].is_empty() {
                break;
            }
            if can_end {
                leaves.push(tokens.len() - index);
            }
            current = self.take(stack, token);
        }
        let reach = if current.is_some() { Reach::Covers } else { Reach::Leaves(leaves) };
        self.reaches.insert(key, reach.clone());
        reach
    }

    fn take(&mut self, stack: Stack, token: TokenId) -> Option<Stack> {
        let fits = self.remainders.opening(stack.rest).first.contains(token) && self.spend(1);
        fits.then(|| Stack { rest: self.remainders.after(stack.rest, token), ..stack })
    }

    fn can_end(&self, stack: Stack, next: TokenId) -> bool {
        self.remainders.opening(stack.rest).empty_before.contains(next)
            && self.remainders.predictions.follow[stack.bottom].contains(next)
    }
}
