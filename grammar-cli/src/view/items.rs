//! The items of each LR state, as a textbook lists them. The tables keep only kernels, and lookaheads only
//! for finished items, so the rest is worked out here.
//!
//! An item's lookahead goes along with it when the dot moves, and an item `A ::= α • B β` with the lookahead
//! `L` gives FIRST(β L) to the items `B ::= • γ` of its state. Both are repeated until nothing changes:
//!
//! ```text
//! S ::= • C C  [$]       gives    C ::= • "c" C  ["c", "d"]    in the same state
//!                        and      S ::= C • C    [$]           in the state after C
//! ```

use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, NonterminalId, Sets, Symbol};
use grammar_core::ids::IdVec;
use grammar_core::lr::{Item, State, StateId, Table};
use grammar_core::model::{TokenId, TokenSet};
use std::collections::{BTreeSet, HashMap};

/// The kernel of `state`, and then the items that its closure adds.
pub fn closure(bnf: &Bnf, state: &State) -> Vec<Item> {
    let (mut items, mut opened, mut next) = (state.kernel.clone(), BitSet::new(), 0);
    while let Some(&item) = items.get(next) {
        if let [Symbol::Nonterminal(inner), ..] = *item.rest(bnf)
            && opened.insert(inner)
        {
            let productions = bnf.nonterminals[inner].productions.iter();
            items.extend(productions.map(|&production| Item { production, dot: 0 }));
        }
        next += 1;
    }
    items
}

pub struct Lookaheads<'a> {
    bnf: &'a Bnf,
    table: &'a Table,
    sets: Sets,
    /// For each item of each kernel.
    kernels: IdVec<StateId, Vec<TokenSet>>,
}

impl<'a> Lookaheads<'a> {
    pub fn new(bnf: &'a Bnf, table: &'a Table) -> Self {
        let kernels =
            table.states.iter().map(|state| vec![TokenSet::new(); state.kernel.len()]).collect();
        let mut all = Lookaheads { bnf, table, sets: Sets::new(bnf), kernels };
        for &start in &table.starts {
            all.kernels[start][0].insert(TokenId::END);
        }
        let mut changed: BTreeSet<_> = table.starts.iter().copied().collect();
        while let Some(state) = changed.pop_first() {
            for (item, lookahead) in all.of(state) {
                let Some(&symbol) = item.rest(bnf).first() else { continue };
                let Some(next) = table.transition(state, symbol) else { continue };
                let moved = Item { dot: item.dot + 1, ..item };
                let index = table.states[next].kernel.iter().position(|&other| other == moved);
                if index.is_some_and(|index| all.kernels[next][index].union_with(&lookahead)) {
                    changed.insert(next);
                }
            }
        }
        all
    }

    /// The items of `state`, in the order of [`closure`].
    pub fn of(&self, state: StateId) -> Vec<(Item, TokenSet)> {
        let (bnf, kernel) = (self.bnf, &self.kernels[state]);
        let items = closure(bnf, &self.table.states[state]);
        // All the items that the closure adds for one nonterminal share their lookahead.
        let mut shared: HashMap<NonterminalId, TokenSet> = HashMap::new();
        let lookahead = |shared: &HashMap<_, TokenSet>, index: usize| {
            let lhs = bnf.productions[items[index].production].lhs;
            kernel.get(index).or(shared.get(&lhs)).cloned().unwrap_or_default()
        };
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (index, &item) in items.iter().enumerate() {
                let [Symbol::Nonterminal(inner), rest @ ..] = item.rest(bnf) else { continue };
                let mut following = self.sets.first_of(rest);
                if self.sets.is_nullable(rest) {
                    following.union_with(&lookahead(&shared, index));
                }
                has_changed |= shared.entry(*inner).or_default().union_with(&following);
            }
        }
        (0..items.len()).map(|index| (items[index], lookahead(&shared, index))).collect()
    }
}
