//! Turns the idioms of BNF into EBNF.
//!
//! Direct recursion at one end of a rule becomes a repetition, two alternatives that differ by a
//! tail become one with an option, and a rule that is then only an option or a repetition moves
//! into the rules that use it.

use super::{mentions, settles_conflicts, walk_alternatives};
use grammar_core::ids::IdVec;
use grammar_core::model::*;
use grammar_core::rewrite::{FirstSets, any_of, repeated, same, sequence};

/// The most items that a rule may have and still move into its only user, or into several.
const MOVES_ONCE: usize = 16;
const MOVES_OFTEN: usize = 3;

pub(super) fn fold(grammar: &mut Grammar) {
    let leads = &FirstSets::new(grammar);
    for id in grammar.rules.ids() {
        fold_rule(grammar, leads, id);
    }
    let mut users = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, rule) in grammar.rules.entries() {
        mentions(&rule.alternatives).into_iter().for_each(|used| users[used].push(id));
    }
    for id in grammar.rules.ids().rev() {
        let Some(body) = movable(grammar, id, &users[id]) else { continue };
        for user in users[id].clone() {
            let items = grammar.rules[user].alternatives.iter_mut().flat_map(|a| &mut a.items);
            for item in items {
                item.walk_mut(&mut |item| {
                    if matches!(item.kind, ItemKind::Rule(rule) if rule == id) {
                        (item.kind, item.silent) = (body.clone(), false);
                    }
                });
            }
            for used in mentions(&grammar.rules[id].alternatives) {
                users[used].retain(|&other| other != id);
                users[used].push(user);
            }
            fold_rule(grammar, leads, user);
        }
    }
}

fn fold_rule(grammar: &mut Grammar, leads: &FirstSets, id: RuleId) {
    let rule = &grammar.rules[id];
    let is_itself =
        |item: Option<&Item>| item.is_some_and(|i| matches!(i.kind, ItemKind::Rule(r) if r == id));
    let (mut bases, mut tails, mut heads) = (Vec::new(), Vec::new(), Vec::new());
    for alternative in &rule.alternatives {
        let (place, items) = (alternative.place, alternative.items.as_slice());
        match (is_itself(items.first()), is_itself(items.last())) {
            (true, true) => return,
            (true, false) => tails.push(sequence(place, &[&items[1..]])),
            (false, true) => heads.push(sequence(place, &[&items[..items.len() - 1]])),
            (false, false) => bases.push(alternative.clone()),
        }
    }
    // A repetition may not be of something that can be empty.
    let is_solid = |a: &Alternative| !leads.is_nullable(&a.items);
    let is_left = heads.is_empty();
    let repeats = if is_left { &tails } else { &heads };
    let is_recursive = !repeats.is_empty();
    if (is_recursive && settles_conflicts(grammar, &rule.alternatives))
        || (!is_left && !tails.is_empty())
        || !repeats.iter().all(is_solid)
    {
        return;
    }
    let place = rule.alternatives[0].place;
    let mut alternatives = merge_options(grammar, leads, bases);
    if is_recursive {
        let (base, more) = (any_of(place, &alternatives), any_of(place, repeats));
        let items = match more.len().checked_sub(base.len()) {
            // `a ::= x "," a | x` is the list that `a ::= a "," x | x` is.
            Some(0 | 1)
                if !is_left && same(grammar, &base, &more[..base.len()]) && !base.is_empty() =>
            {
                let again = [&more[base.len()..], &base].concat();
                [base, vec![repeated(place, again, false)]].concat()
            }
            _ if is_left => [base, vec![repeated(place, more, false)]].concat(),
            _ => [vec![repeated(place, more, false)], base].concat(),
        };
        alternatives = vec![Alternative::new(place, items)];
    }
    for alternative in alternatives.iter_mut().filter(|a| a.action.is_none()) {
        if alternative.items.iter().all(|item| item.binding.is_none()) {
            join_lists(grammar, &mut alternative.items);
        }
    }
    grammar.rules[id].alternatives = alternatives;
}

/// `a | a b` as `a b?`, and so `() | b` as `b?`.
fn merge_options(
    grammar: &Grammar,
    leads: &FirstSets,
    mut alternatives: Vec<Alternative>,
) -> Vec<Alternative> {
    let mut index = 0;
    while let Some(short) = alternatives.get(index) {
        let len = short.items.len();
        let extends = |other: &Alternative| {
            other.items.len() > len && same(grammar, &other.items[..len], &short.items)
        };
        let longer: Vec<_> = alternatives.iter().filter(|other| extends(other)).cloned().collect();
        let mut rests: Vec<_> =
            longer.iter().map(|a| sequence(a.place, &[&a.items[len..]])).collect();
        if longer.is_empty()
            || settles_conflicts(grammar, &longer)
            || settles_conflicts(grammar, std::slice::from_ref(short))
            || rests.iter().any(|rest| leads.is_nullable(&rest.items))
        {
            index += 1;
            continue;
        }
        rests.push(Alternative::new(short.place, Vec::new()));
        let merged = sequence(short.place, &[&short.items, &any_of(short.place, &rests)]);
        let kept = alternatives.iter().enumerate().filter(|(_, other)| !extends(other));
        let kept = kept.map(|(at, other)| if at == index { &merged } else { other }.clone());
        (alternatives, index) = (kept.collect(), 0);
    }
    alternatives
}

/// `x x*` as `x+`, and `x ("," x)*` as `x ++ ","`.
fn join_lists(grammar: &Grammar, items: &mut Vec<Item>) {
    let mut index = 0;
    while let Some(item) = items.get(index) {
        index += 1;
        let ItemKind::Repeat(repeat) = &item.kind else { continue };
        if repeat.at_least_one || repeat.separator.is_some() || item.greedy.is_some() {
            continue;
        }
        let body = match &repeat.item.kind {
            ItemKind::Group(all) if all.len() == 1 => &all[0].items,
            _ => std::slice::from_ref(&repeat.item),
        };
        let before = &items[..index - 1];
        let joined = (0..body.len().min(2)).find_map(|skipped| {
            let (separator, element) = body.split_at(skipped);
            let start = before.len().checked_sub(element.len())?;
            let mut list = repeated(item.place, element.to_vec(), true);
            if let ItemKind::Repeat(repeat) = &mut list.kind {
                repeat.separator = separator.first().cloned();
            }
            same(grammar, &before[start..], element).then_some((start, list))
        });
        if let Some((start, list)) = joined {
            items.splice(start..index, [list]);
            index = start + 1;
        }
    }
}

/// The one item of a rule that is better written in place.
fn movable(grammar: &Grammar, id: RuleId, users: &[RuleId]) -> Option<ItemKind> {
    let rule = &grammar.rules[id];
    let [alternative] = &rule.alternatives[..] else { return None };
    let [item @ Item { kind: ItemKind::Optional(_) | ItemKind::Repeat(_), .. }] =
        &alternative.items[..]
    else {
        return None;
    };
    let mut size = 0;
    item.walk(&mut |_| size += 1);
    let is_plain = |rule: &Rule| {
        let has_no_action = rule.alternatives.iter().all(|a| a.action.is_none());
        rule.ty.is_none() && rule.arguments.is_empty() && has_no_action
    };
    // In a user, the item must not come to stand under another suffix.
    let mut is_wrapped = false;
    for &user in users {
        walk_alternatives(&grammar.rules[user].alternatives, &mut |item| {
            let inner = match &item.kind {
                ItemKind::Optional(inner) => inner,
                ItemKind::Repeat(repeat) => &repeat.item,
                _ => return,
            };
            is_wrapped |= matches!(inner.kind, ItemKind::Rule(rule) if rule == id);
        });
    }
    let is_passed = grammar.rules.iter().flat_map(|rule| &rule.arguments).any(|(_, argument)| {
        mentions(&[Alternative::new(argument.place, vec![argument.clone()])]).contains(&id)
    });
    // `term ::= factor ++ "*"` names an idea of the language; `x+` and `x?` are only scaffolding.
    let is_idea = matches!(&item.kind, ItemKind::Repeat(repeat) if repeat.at_least_one && size > 2);
    let moves = is_plain(rule)
        && !is_idea
        && rule.entry.is_none()
        && rule.docs.is_empty()
        && size <= if users.len() == 1 { MOVES_ONCE } else { MOVES_OFTEN }
        && !(is_wrapped || is_passed || users.contains(&id))
        && !settles_conflicts(grammar, &rule.alternatives)
        && users.iter().all(|&user| is_plain(&grammar.rules[user]));
    moves.then(|| item.kind.clone())
}
