//! Canonical LR(1) as textbooks define it: sets of items, each with one token of lookahead.

use grammar_core::bnf::{Bnf, ProductionId, Symbol};
use grammar_core::lr::Item;
use grammar_core::model::TokenId;
use std::collections::{BTreeMap, BTreeSet};

pub type Items = BTreeSet<(Item, TokenId)>;

pub struct NaiveLr<'a> {
    bnf: &'a Bnf,
    /// FIRST of each nonterminal, where `None` is the empty string.
    first: Vec<BTreeSet<Option<TokenId>>>,
    /// The start states come first.
    pub states: Vec<Items>,
    pub transitions: Vec<BTreeMap<Symbol, usize>>,
}

impl<'a> NaiveLr<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        let first = vec![BTreeSet::new(); bnf.nonterminals.len()];
        let mut naive = NaiveLr { bnf, first, states: Vec::new(), transitions: Vec::new() };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for production in bnf.productions.iter() {
                for token in naive.first_of(&production.rhs) {
                    grew |= naive.first[production.lhs.0 as usize].insert(token);
                }
            }
        }
        for &production in &bnf.starts {
            naive.state_of(Items::from([(Item { production, dot: 0 }, TokenId::END)]));
        }
        while let Some(state) = naive.states.get(naive.transitions.len()) {
            let mut kernels: BTreeMap<_, Items> = BTreeMap::new();
            for &(item, token) in state {
                if let Some(&symbol) = naive.rest(item).first() {
                    let moved = Item { dot: item.dot + 1, ..item };
                    kernels.entry(symbol).or_default().insert((moved, token));
                }
            }
            let row =
                kernels.into_iter().map(|(on, kernel)| (on, naive.state_of(kernel))).collect();
            naive.transitions.push(row);
        }
        naive
    }

    fn state_of(&mut self, mut items: Items) -> usize {
        let mut work: Vec<_> = items.iter().copied().collect();
        while let Some((item, token)) = work.pop() {
            let [Symbol::Nonterminal(inner), rest @ ..] = self.rest(item) else { continue };
            for next in self.first_of(rest) {
                for &production in &self.bnf.nonterminals[*inner].productions {
                    let new = (Item { production, dot: 0 }, next.unwrap_or(token));
                    work.extend(items.insert(new).then_some(new));
                }
            }
        }
        self.states.iter().position(|state| *state == items).unwrap_or_else(|| {
            self.states.push(items);
            self.states.len() - 1
        })
    }

    pub fn rest(&self, item: Item) -> &'a [Symbol] {
        &self.bnf.productions[item.production].rhs[item.dot as usize..]
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TokenId>> {
        let mut first = BTreeSet::from([None]);
        for symbol in symbols {
            match *symbol {
                _ if !first.remove(&None) => break,
                Symbol::Token(token) => first.extend([Some(token)]),
                Symbol::Nonterminal(inner) => first.extend(&self.first[inner.0 as usize]),
            }
        }
        first
    }

    pub fn core(&self, state: usize) -> BTreeSet<Item> {
        self.states[state].iter().map(|&(item, _)| item).collect()
    }

    pub fn reductions(&self, state: usize) -> BTreeSet<(ProductionId, TokenId)> {
        let finished = self.states[state].iter().filter(|(item, _)| self.rest(*item).is_empty());
        finished.map(|&(item, token)| (item.production, token)).collect()
    }

    /// Whether `token` can come next in `state`.
    pub fn takes(&self, state: usize, token: TokenId) -> bool {
        self.transitions[state].contains_key(&Symbol::Token(token))
            || self.reductions(state).iter().any(|&(_, lookahead)| lookahead == token)
    }
}
