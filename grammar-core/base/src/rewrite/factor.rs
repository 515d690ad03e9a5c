//! Left factoring: `a b | a c` becomes `a (b | c)`.
//!
//! A common start may be hidden in rules or EBNF items. With `call ::= ID "(" ")";`, the alternatives
//! `call | ID` are first unfolded to `ID "(" ")" | ID`, and then become `ID ("(" ")")?`. Unfolding may never
//! end, so it is kept only if [`limits::FACTORING_UNFOLDS`] steps leave no two alternatives that start with
//! the same token. Each step compares every pair of alternatives.

use super::Rewritten;
use super::leading::FirstSets;
use super::shape::{any_of, same, sequence, unfold};
use crate::limits;
use crate::model::{Alternative, Grammar, Item, ItemKind, RuleId};

/// Factors every rule but those marked `#[operators]`.
pub fn left_factor(grammar: &Grammar) -> Rewritten {
    factor_rules(grammar, grammar.rules.ids().collect())
}

pub fn left_factor_rule(grammar: &Grammar, rule: RuleId) -> Rewritten {
    factor_rules(grammar, grammar.instances(rule).collect())
}

fn factor_rules(original: &Grammar, mut rules: Vec<RuleId>) -> Rewritten {
    let mut grammar = original.clone();
    let mut factorer =
        Factorer { grammar: original, first_sets: FirstSets::new(original), unfolds: 0 };
    rules.retain(|&id| {
        let rule = &mut grammar.rules[id];
        if rule.operators.is_some() {
            return false;
        }
        let before = original.show_alternatives(&rule.alternatives);
        factorer.factor_deeply(&mut rule.alternatives);
        before != original.show_alternatives(&rule.alternatives)
    });
    Rewritten::new(original, grammar, rules)
}

struct Factorer<'g> {
    grammar: &'g Grammar,
    first_sets: FirstSets,
    /// How many more first items may be written out.
    unfolds: usize,
}

impl Factorer<'_> {
    fn factor_deeply(&mut self, alternatives: &mut Vec<Alternative>) {
        for alternative in alternatives.iter_mut() {
            for item in &mut alternative.items {
                self.factor_item(item);
            }
        }
        self.unfolds = limits::FACTORING_UNFOLDS;
        let factored = self.factor(alternatives.clone(), true);
        if let Some(factored) = factored.or_else(|| self.factor(alternatives.clone(), false)) {
            *alternatives = factored;
        }
    }

    fn factor_item(&mut self, item: &mut Item) {
        match &mut item.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(alternatives) => self.factor_deeply(alternatives),
            ItemKind::Optional(inner) => self.factor_item(inner),
            ItemKind::Repeat(repeat) => {
                self.factor_item(&mut repeat.item);
                if let Some(separator) = &mut repeat.separator {
                    self.factor_item(separator);
                }
            }
        }
    }

    /// Merges the alternatives that start alike. Only with `hidden` can it fail.
    fn factor(&mut self, mut rest: Vec<Alternative>, hidden: bool) -> Option<Vec<Alternative>> {
        while hidden && let Some(pair) = self.hidden_overlap(&rest) {
            self.unfolds = self.unfolds.checked_sub(1)?;
            let (index, unfolded) = self.unfold_outer(&rest, pair)?;
            rest.splice(index..=index, unfolded);
        }
        let mut factored = Vec::new();
        while !rest.is_empty() {
            let first = rest.remove(0);
            let mut alike: Vec<_> = rest.extract_if(.., |a| self.shared(&first, a) > 0).collect();
            let Some(length) = alike.iter().map(|a| self.shared(&first, a)).min() else {
                factored.push(first);
                continue;
            };
            let place = first.place;
            let prefix = first.items[..length].to_vec();
            alike.insert(0, first);
            let tails = alike.iter().map(|a| sequence(a.place, &[&a.items[length..]])).collect();
            let mut tails = self.factor(tails, hidden)?;
            if tails.iter().any(|a| {
                !a.items.is_empty() && a.items.iter().all(|it| self.grammar.can_be_omitted(it))
            }) {
                tails.retain(|tail| !tail.items.is_empty());
            }
            factored.push(sequence(place, &[&prefix, &any_of(place, &tails)]));
        }
        Some(factored)
    }

    /// How many items two alternatives start with in common.
    fn shared(&self, a: &Alternative, b: &Alternative) -> usize {
        let pairs = a.items.chunks(1).zip(b.items.chunks(1));
        pairs.take_while(|(a, b)| same(self.grammar, a, b)).count()
    }

    /// Two alternatives that can start with the same token, though their first items differ.
    fn hidden_overlap(&self, alternatives: &[Alternative]) -> Option<[usize; 2]> {
        let first: Vec<_> =
            alternatives.iter().map(|a| self.first_sets.of(&a.items).tokens).collect();
        let mut pairs = (0..first.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        pairs.find(|&[a, b]| {
            first[a].intersects(&first[b]) && self.shared(&alternatives[a], &alternatives[b]) == 0
        })
    }

    /// Unfolds one of a pair: the one that may have the other's first item inside its own.
    fn unfold_outer(
        &self,
        alternatives: &[Alternative],
        mut pair: [usize; 2],
    ) -> Option<(usize, Vec<Alternative>)> {
        let head = |index: usize| &alternatives[index].items[..1];
        pair.sort_by_key(|&index| {
            let is_rule = matches!(head(index)[0].kind, ItemKind::Rule(_));
            (std::cmp::Reverse(self.first_sets.of(head(index)).rules.len()), is_rule)
        });
        pair.into_iter().find_map(|index| match head(index)[0].kind {
            ItemKind::Rule(rule) if self.first_sets.is_left_recursive(rule) => None,
            _ => Some((index, unfold(self.grammar, &alternatives[index])?)),
        })
    }
}
