//! What is left of some symbols after a token: derivatives (Brzozowski, 1964) of a grammar.
//!
//! With `a ::= b "x" | b "y"; b ::= "(" ")";`, the remainder of `a` after `(` is `")" "x" | ")" "y"`. Such rules nested
//! n deep have 2^n ways to start. A remainder holds them all in one graph, since equal parts have one id. Each
//! derivative is computed once, so a token takes time linear in that graph.

use super::predict::{Opening, Predictions};
use crate::bnf::{Bnf, ProductionId, Symbol};
use grammar_base::ids::IdVec;
use grammar_base::model::TokenId;
use std::collections::HashMap;

grammar_base::define_ids! {
    pub struct RemainderId;
}

impl RemainderId {
    pub const EMPTY: RemainderId = RemainderId(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Remainder {
    Empty,
    Symbol(Symbol),
    Then(RemainderId, RemainderId),
    /// Sorted.
    Either(Vec<RemainderId>),
}

pub struct Remainders<'a> {
    pub bnf: &'a Bnf,
    pub predictions: Predictions,
    /// The work done so far.
    pub steps: usize,
    all: IdVec<RemainderId, (Remainder, Opening)>,
    ids: HashMap<Remainder, RemainderId>,
    /// For the productions that were asked for, each suffix, by its length.
    suffixes: IdVec<ProductionId, Vec<RemainderId>>,
    derivatives: HashMap<(RemainderId, TokenId), RemainderId>,
}

impl<'a> Remainders<'a> {
    pub fn new(bnf: &'a Bnf, predictions: Predictions) -> Self {
        Remainders {
            bnf,
            predictions,
            steps: 0,
            all: vec![(Remainder::Empty, Opening::of_nothing(bnf))].into(),
            ids: HashMap::new(),
            suffixes: IdVec::filled(Vec::new(), bnf.productions.len()),
            derivatives: HashMap::new(),
        }
    }

    pub fn opening(&self, remainder: RemainderId) -> &Opening {
        &self.all[remainder].1
    }

    /// The symbols of `production` from `index` on.
    pub fn suffix(&mut self, production: ProductionId, index: usize) -> RemainderId {
        let rhs = &self.bnf.productions[production].rhs;
        if self.suffixes[production].is_empty() {
            let mut suffixes = vec![RemainderId::EMPTY];
            for (length, &symbol) in rhs.iter().rev().enumerate() {
                let first = self.id_of(Remainder::Symbol(symbol));
                suffixes.push(self.then(first, suffixes[length]));
            }
            self.suffixes[production] = suffixes;
        }
        self.suffixes[production][rhs.len() - index]
    }

    /// What is left of `whole` after `token`, which it can start with.
    pub fn after(&mut self, whole: RemainderId, token: TokenId) -> RemainderId {
        // Without left recursion, no remainder is among its own leading parts.
        let mut pending = vec![whole];
        while let Some(&current) = pending.last() {
            if self.derivatives.contains_key(&(current, token)) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            let mut ways = Vec::new();
            for (part, rest) in self.leading_parts(current, token) {
                match self.derivatives.get(&(part, token)) {
                    _ if !self.opening(part).first.contains(token) => {}
                    Some(&left) => ways.push(self.then(left, rest)),
                    None => pending.push(part),
                }
            }
            if pending.len() == waiting {
                let derivative = self.either(ways);
                self.derivatives.insert((current, token), derivative);
            }
        }
        self.derivatives[&(whole, token)]
    }

    /// The parts in which `token` might be matched, each with what comes after that part.
    fn leading_parts(
        &mut self,
        whole: RemainderId,
        token: TokenId,
    ) -> Vec<(RemainderId, RemainderId)> {
        let mut parts = Vec::new();
        match self.all[whole].0.clone() {
            Remainder::Empty | Remainder::Symbol(Symbol::Token(_)) => {}
            Remainder::Symbol(Symbol::Nonterminal(inner)) => {
                let productions = self.bnf.nonterminals[inner].productions.as_slice();
                self.steps += productions.len() / 16;
                for &production in productions {
                    if self.predictions.productions[production].first.contains(token) {
                        parts.push((self.suffix(production, 0), RemainderId::EMPTY));
                    }
                }
            }
            Remainder::Then(first, second) => {
                parts.push((first, second));
                if self.opening(first).empty_before.contains(token) {
                    parts.push((second, RemainderId::EMPTY));
                }
            }
            Remainder::Either(ways) => {
                parts.extend(ways.iter().map(|&way| (way, RemainderId::EMPTY)));
            }
        }
        self.steps += 2 + parts.len();
        parts
    }

    fn then(&mut self, first: RemainderId, second: RemainderId) -> RemainderId {
        match (first, second) {
            (RemainderId::EMPTY, only) | (only, RemainderId::EMPTY) => only,
            _ => self.id_of(Remainder::Then(first, second)),
        }
    }

    /// Only a token itself has no leading part to give a way, and nothing is left of it.
    fn either(&mut self, mut ways: Vec<RemainderId>) -> RemainderId {
        ways.sort_unstable();
        ways.dedup();
        match ways[..] {
            [] => RemainderId::EMPTY,
            [only] => only,
            _ => self.id_of(Remainder::Either(ways)),
        }
    }

    fn id_of(&mut self, remainder: Remainder) -> RemainderId {
        if let Some(&id) = self.ids.get(&remainder) {
            return id;
        }
        let mut opening = Opening::default();
        match &remainder {
            Remainder::Empty => return RemainderId::EMPTY,
            Remainder::Symbol(symbol) => opening = self.predictions.of(*symbol),
            Remainder::Then(a, b) => opening = self.opening(*a).then(self.opening(*b)),
            Remainder::Either(ways) => {
                for &way in ways {
                    opening.add(self.opening(way));
                }
            }
        }
        self.steps += 2 + self.bnf.token_count / 512;
        let id = self.all.push((remainder.clone(), opening));
        self.ids.insert(remainder, id);
        id
    }
}
