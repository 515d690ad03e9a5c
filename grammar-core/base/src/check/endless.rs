//! Rules that can never finish, because every alternative needs another such rule.
//!
//! One missing base case makes every user endless too. With `s ::= e ";"; e ::= t "+" e; t ::= "x";`, both `s`
//! and `e` are endless, but only `e` is at fault. The cause is a set of rules that need only each other: a
//! sink among the strongly connected components of "needs". Once a cause is reported, its rules are
//! taken to finish, so that their users get no error. The work is linear in the grammar.

use super::Graph;
use super::matching::Matching;
use crate::diagnostic::Diagnostic;
use crate::digraph;
use crate::ids::{Id, IdVec};
use crate::model::{Alternative, Grammar, Item, ItemKind, RuleId};

pub fn check(grammar: &Grammar, users: &Graph, found: &mut Vec<Diagnostic>) {
    let mut finishes = Matching::anything(grammar, users);
    if !finishes.rules.contains(&false) {
        return;
    }
    let mut needed = vec![Vec::new(); grammar.rules.len()];
    for rule in grammar.rules.ids().filter(|&rule| !finishes.rules[rule]) {
        needed[rule.index()] = needs(grammar, &finishes, rule).iter().map(|it| it.0).collect();
    }

    let mut seen = IdVec::filled(false, grammar.rules.len());
    for rule in digraph::components(&needed).concat().into_iter().map(RuleId) {
        if finishes.rules[rule] {
            continue;
        }
        let mut cause = Vec::new();
        let mut pending = vec![rule];
        while let Some(rule) = pending.pop() {
            if !seen[rule] {
                seen[rule] = true;
                cause.push(rule);
                pending.extend(needs(grammar, &finishes, rule));
            }
        }
        cause.sort_unstable();
        found.push(endless(grammar, &cause));
        finishes.assume(&cause);
    }
}

/// The endless rules that keep `rule` from finishing.
fn needs(grammar: &Grammar, finishes: &Matching, rule: RuleId) -> Vec<RuleId> {
    fn items(alternatives: &[Alternative]) -> impl Iterator<Item = &Item> {
        alternatives.iter().flat_map(|alternative| &alternative.items)
    }
    let mut pending: Vec<_> = items(&grammar.rules[rule].alternatives).collect();
    let mut needed = Vec::new();
    while let Some(item) = pending.pop() {
        match &item.kind {
            _ if finishes.item(item) => {}
            ItemKind::Rule(rule) => needed.push(*rule),
            ItemKind::Group(alternatives) => pending.extend(items(alternatives)),
            ItemKind::Repeat(repeat) => pending.push(&repeat.item),
            ItemKind::Token(_) | ItemKind::Optional(_) => {}
        }
    }
    needed
}

fn endless(grammar: &Grammar, cause: &[RuleId]) -> Diagnostic {
    const NAMES_SHOWN: usize = 6;
    let rule = &grammar.rules[cause[0]];
    let name = &rule.name;
    let error = Diagnostic::error("endless-rule", rule.place, format!("`{name}` can never finish"));
    if cause.len() == 1 {
        return error
            .note(format!("every alternative of `{name}` needs another `{name}`"))
            .help(format!("add an alternative without `{name}`, or make the inner one optional"));
    }
    let names =
        cause.iter().take(NAMES_SHOWN).map(|&rule| format!("`{}`", grammar.rules[rule].name));
    let mut names: Vec<_> = names.collect();
    if cause.len() > NAMES_SHOWN {
        names.push(format!("{} more", cause.len() - NAMES_SHOWN));
    }
    let last = names.pop().unwrap_or_default();
    error
        .note(format!(
            "every alternative of {} and {last} needs one of these rules again",
            names.join(", ")
        ))
        .help("give one of them an alternative that needs none of them")
}
