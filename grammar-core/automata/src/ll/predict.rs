//! FIRST and FOLLOW for one token, as `Production::not_before` narrows them.
//!
//! With `tail ::= "else" stmt | ε` under `#[greedy]`, the empty production is never chosen before `else`. So
//! whether something can be empty depends on the next token, and "nullable" is a set here: the tokens before
//! which it can be empty. There is no left recursion, so FIRST takes one pass. FOLLOW visits a nonterminal
//! again whenever its set has grown.

use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol};
use grammar_base::ids::IdVec;
use grammar_base::model::{TokenId, TokenSet};

/// How some symbols can begin.
#[derive(Clone, Default)]
pub struct Opening {
    pub first: TokenSet,
    pub empty_before: TokenSet,
}

impl Opening {
    pub fn of_nothing(bnf: &Bnf) -> Opening {
        let empty_before = (0..bnf.token_count as u32).map(TokenId).collect();
        Opening { first: TokenSet::new(), empty_before }
    }

    /// The possible next tokens, if one of `follow` comes after the symbols.
    pub fn next_tokens(&self, follow: &TokenSet) -> TokenSet {
        if self.empty_before.is_empty() {
            return self.first.clone();
        }
        let mut next = self.empty_before.intersection(follow);
        next.union_with(&self.first);
        next
    }

    pub fn then(&self, next: &Opening) -> Opening {
        if self.empty_before.is_empty() {
            return self.clone();
        }
        let empty_before = self.empty_before.intersection(&next.empty_before);
        Opening { first: self.next_tokens(&next.first), empty_before }
    }

    /// Adds another way to begin.
    pub fn add(&mut self, other: &Opening) {
        self.first.union_with(&other.first);
        self.empty_before.union_with(&other.empty_before);
    }
}

/// Everything is empty for what no start reaches.
pub struct Predictions {
    pub nonterminals: IdVec<NonterminalId, Opening>,
    pub productions: IdVec<ProductionId, Opening>,
    pub follow: IdVec<NonterminalId, TokenSet>,
    /// Where each nonterminal is used: a production, and the index after the use.
    pub uses: IdVec<NonterminalId, Vec<(ProductionId, usize)>>,
}

impl Predictions {
    /// `order` has each reachable nonterminal after all that it can start with.
    pub fn new(bnf: &Bnf, order: &[NonterminalId]) -> Self {
        let count = bnf.nonterminals.len();
        let mut predictions = Predictions {
            nonterminals: IdVec::filled(Opening::default(), count),
            productions: IdVec::filled(Opening::default(), bnf.productions.len()),
            follow: IdVec::filled(TokenSet::new(), count),
            uses: IdVec::filled(Vec::new(), count),
        };
        let nothing = Opening::of_nothing(bnf);
        for &nonterminal in order {
            for &id in &bnf.nonterminals[nonterminal].productions {
                let production = &bnf.productions[id];
                let mut opening = nothing.clone();
                opening.empty_before.subtract(&production.not_before);
                for &symbol in &production.rhs {
                    if !opening.empty_before.is_empty() {
                        opening = opening.then(&predictions.of(symbol));
                    }
                }
                predictions.nonterminals[nonterminal].add(&opening);
                predictions.productions[id] = opening;
            }
        }
        predictions.fill_follow(bnf, order, &nothing);
        predictions
    }

    pub fn of(&self, symbol: Symbol) -> Opening {
        match symbol {
            Symbol::Nonterminal(inner) => self.nonterminals[inner].clone(),
            Symbol::Token(token) => {
                let mut opening = Opening::default();
                opening.first.insert(token);
                opening
            }
        }
    }

    fn fill_follow(&mut self, bnf: &Bnf, order: &[NonterminalId], nothing: &Opening) {
        let mut flows_into = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for &start in &bnf.starts {
            self.follow[bnf.productions[start].lhs].insert(TokenId::END);
        }
        for &outer in order {
            for &id in &bnf.nonterminals[outer].productions {
                let mut rest = nothing.clone();
                for (index, &symbol) in bnf.productions[id].rhs.iter().enumerate().rev() {
                    if let Symbol::Nonterminal(inner) = symbol {
                        self.uses[inner].push((id, index + 1));
                        self.follow[inner].union_with(&rest.first);
                        if !rest.empty_before.is_empty() {
                            flows_into[outer].push((inner, rest.empty_before.clone()));
                        }
                    }
                    rest = self.of(symbol).then(&rest);
                }
            }
        }
        let mut work = order.to_vec();
        let mut queued = IdVec::filled(true, flows_into.len());
        while let Some(outer) = work.pop() {
            queued[outer] = false;
            for (inner, passes) in &flows_into[outer] {
                let tokens = self.follow[outer].intersection(passes);
                if self.follow[*inner].union_with(&tokens) && !queued[*inner] {
                    queued[*inner] = true;
                    work.push(*inner);
                }
            }
        }
    }
}
