//! Taking sequences of items apart, and putting them together again.

use super::Rewritten;
use crate::model::{Alternative, AlternativeRef, Grammar, Item, ItemKind, Place, Repeat, RuleId};

/// The items of `parts` in a row, as an alternative with no bindings, action or attributes.
pub fn sequence(place: Place, parts: &[&[Item]]) -> Alternative {
    let unbound = |item: &Item| Item { binding: None, ..item.clone() };
    Alternative::new(place, parts.iter().copied().flatten().map(unbound).collect())
}

/// Items that match any one of `alternatives`, with no needless brackets.
pub fn any_of(place: Place, alternatives: &[Alternative]) -> Vec<Item> {
    let solid = alternatives.iter().filter(|alternative| !alternative.items.is_empty());
    let mut solid: Vec<_> = solid.map(|a| sequence(a.place, &[&a.items])).collect();
    let optional = solid.len() < alternatives.len();
    let items = match solid.len() {
        0 => return Vec::new(),
        1 => solid.remove(0).items,
        _ => vec![Item::new(place, ItemKind::Group(solid))],
    };
    if !optional {
        return items;
    }
    vec![Item::new(place, ItemKind::Optional(Box::new(one_item(place, items))))]
}

pub fn repeated(place: Place, items: Vec<Item>, at_least_one: bool) -> Item {
    let repeat =
        Repeat { item: one_item(place, items), at_least_one, separator: None, trailing: false };
    Item::new(place, ItemKind::Repeat(Box::new(repeat)))
}

fn one_item(place: Place, mut items: Vec<Item>) -> Item {
    match items.len() {
        1 => items.remove(0),
        _ => Item::new(place, ItemKind::Group(vec![Alternative::new(place, items)])),
    }
}

/// `alternative` with its first item written out one step. `None` if there is no such step.
pub(super) fn unfold(grammar: &Grammar, alternative: &Alternative) -> Option<Vec<Alternative>> {
    let (head, rest) = alternative.items.split_first()?;
    let place = head.place;
    let heads: Vec<Vec<Item>> = match &head.kind {
        ItemKind::Token(_) => return None,
        ItemKind::Rule(rule) => {
            grammar.rules[*rule].alternatives.iter().map(|a| a.items.clone()).collect()
        }
        ItemKind::Group(alternatives) => alternatives.iter().map(|a| a.items.clone()).collect(),
        ItemKind::Optional(inner) => vec![vec![(**inner).clone()], Vec::new()],
        ItemKind::Repeat(repeat) => {
            let next = repeat.separator.iter().chain([&repeat.item]).cloned().collect();
            let more =
                Item { greedy: head.greedy, fork: head.fork, ..repeated(place, next, false) };
            let mut some = vec![repeat.item.clone(), more];
            if repeat.trailing
                && let Some(separator) = &repeat.separator
            {
                some.push(Item::new(place, ItemKind::Optional(Box::new(separator.clone()))));
            }
            if repeat.at_least_one { vec![some] } else { vec![some, Vec::new()] }
        }
    };
    Some(heads.iter().map(|head| sequence(alternative.place, &[head, rest])).collect())
}

/// Whether two sequences are written alike, bindings aside.
pub fn same(grammar: &Grammar, a: &[Item], b: &[Item]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| match (&a.kind, &b.kind) {
            (ItemKind::Token(a), ItemKind::Token(b)) => a == b,
            (ItemKind::Rule(a), ItemKind::Rule(b)) => a == b,
            _ => grammar.show_item(a) == grammar.show_item(b),
        })
}

/// Writes each rule in place of its name, at the top level of the alternative that goes with it.
pub fn inline_rules(original: &Grammar, uses: &[(RuleId, AlternativeRef)]) -> Rewritten {
    let mut grammar = original.clone();
    for &(rule, user) in uses {
        let alternative = &mut grammar.rules[user.rule].alternatives[user.index];
        let mut items = Vec::new();
        for item in &alternative.items {
            match item.kind {
                ItemKind::Rule(used) if used == rule => {
                    items.extend(any_of(item.place, &original.rules[rule].alternatives));
                }
                _ => items.push(item.clone()),
            }
        }
        *alternative = sequence(alternative.place, &[&items]);
    }
    Rewritten::new(original, grammar, uses.iter().map(|(_, user)| user.rule).collect())
}
