//! Keeps the winner of each choice between two reductions.
//!
//! Yacc prefers the production that comes first in the file, where one rule may be spread over
//! several blocks. The notation prefers the same, but has each rule in one piece. So rules are
//! moved where that is needed, and where no order will do, the user is told.

use super::resolve::SymbolId;
use super::write::Layout;
use grammar_core::bnf::{Bnf, ProductionId};
use grammar_core::lr::Table;
use std::collections::{BTreeSet, HashMap};

/// Each two rules with productions that one state can reduce on one token. The one that came first
/// in the yacc file comes first.
pub fn rivals(layout: &Layout, bnf: &Bnf, table: &Table) -> BTreeSet<[SymbolId; 2]> {
    let original = |production: ProductionId| {
        let alternative = bnf.productions[production].alternative?;
        let rule = layout.rules[alternative.rule.0 as usize];
        Some((layout.yacc.symbols[rule].productions[alternative.index], rule))
    };
    let mut rivals = BTreeSet::new();
    for state in table.states.iter() {
        for (index, (first, tokens)) in state.reductions.iter().enumerate() {
            for (second, other_tokens) in &state.reductions[..index] {
                if tokens.intersects(other_tokens)
                    && let Some((a, b)) = original(*first).zip(original(*second))
                    && a.1 != b.1
                {
                    rivals.insert([a.min(b).1, a.max(b).1]);
                }
            }
        }
    }
    rivals
}

/// `rules` in the same order, except that each is brought forward to before those it must beat.
pub fn arrange(rules: &[SymbolId], rivals: &BTreeSet<[SymbolId; 2]>) -> Vec<SymbolId> {
    let mut winners: HashMap<_, Vec<_>> = rules.iter().map(|&rule| (rule, Vec::new())).collect();
    for &[winner, loser] in rivals {
        winners.entry(loser).or_default().push(winner);
    }
    let mut pending: Vec<_> = rules.iter().rev().map(|&rule| (rule, false)).collect();
    let mut arranged = Vec::new();
    while let Some((rule, is_ready)) = pending.pop() {
        if is_ready {
            arranged.push(rule);
        } else if let Some(earlier) = winners.remove(&rule) {
            pending.push((rule, true));
            pending.extend(earlier.into_iter().rev().map(|winner| (winner, false)));
        }
    }
    arranged
}

/// The rivals that `rules` has the wrong way round.
pub fn upsets(rules: &[SymbolId], rivals: &BTreeSet<[SymbolId; 2]>) -> Vec<[SymbolId; 2]> {
    let position: HashMap<_, _> = rules.iter().zip(0..).collect();
    rivals.iter().filter(|[winner, loser]| position[winner] > position[loser]).copied().collect()
}
