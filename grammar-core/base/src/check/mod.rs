//! Mistakes that no class of parser forgives, and things that are probably not what was meant.
//!
//! These checks work on the EBNF as written, and expect a grammar that was read without errors.

mod endless;
mod inline;
mod matching;
mod traps;
mod unused;

use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Class, Grammar, Item, ItemKind, Rule, RuleId};
use matching::Matching;
pub use traps::shared_action;

/// For each rule, some other rules.
type Graph = IdVec<RuleId, Vec<RuleId>>;

/// The errors and warnings, in the order of the text.
pub fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut users: Graph = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, rule) in grammar.rules.entries() {
        walk(rule, &mut |item| match item.kind {
            ItemKind::Rule(used) if users[used].last() != Some(&id) => users[used].push(id),
            _ => {}
        });
    }
    let mut found = Vec::new();
    endless::check(grammar, &users, &mut found);
    empty_repetitions(grammar, &users, &mut found);
    if inline::check(grammar, &mut found) {
        operators(grammar, &mut found);
    }
    forks_under_ll(grammar, &mut found);
    unused::check(grammar, &mut found);
    traps::check(grammar, &mut found);
    // The instances of a template share their places.
    found.sort_by_key(|diagnostic| (diagnostic.place, diagnostic.code));
    found.dedup_by_key(|diagnostic| (diagnostic.place, diagnostic.code));
    found
}

/// Visits every item of `rule`, and the arguments of an instance, which its template may ignore.
fn walk<'g>(rule: &'g Rule, visit: &mut dyn FnMut(&'g Item)) {
    for (_, argument) in &rule.arguments {
        argument.walk(visit);
    }
    for alternative in &rule.alternatives {
        for item in &alternative.items {
            item.walk(visit);
        }
    }
}

fn empty_repetitions(grammar: &Grammar, users: &Graph, found: &mut Vec<Diagnostic>) {
    let empty = Matching::nothing(grammar, users);
    for rule in grammar.rules.iter() {
        walk(rule, &mut |item| {
            let ItemKind::Repeat(repeat) = &item.kind else { return };
            if !empty.item(&repeat.item) || repeat.separator.iter().any(|s| !empty.item(s)) {
                return;
            }
            let shown = grammar.show_item(&repeat.item);
            if let ItemKind::Rule(repeated) = repeat.item.kind
                && let Some(bar) = grammar.rules[repeated].leading_bar
            {
                let message =
                    format!("this `|` lets `{shown}` match nothing, so it cannot be repeated");
                found.push(
                    Diagnostic::error("empty-repetition", bar, message)
                        .note("a `|` stands between alternatives, so the one before it is empty")
                        .help("remove it"),
                );
                return;
            }
            let message = match &repeat.separator {
                None => format!("`{shown}` is repeated, but it can match nothing"),
                Some(_) => format!("`{shown}` and its separator can both match nothing"),
            };
            found.push(
                Diagnostic::error("empty-repetition", item.place, message)
                    .note("it could match any number of times without reading any input")
                    .help("make what is repeated take at least one token, as in `x*` for `(x?)*`"),
            );
        });
    }
}

fn operators(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    for (id, rule) in grammar.rules.entries() {
        let Some(attribute) = rule.operators else { continue };
        let name = &rule.name;
        let mut is_left_recursive = false;
        for alternative in rule.alternatives.iter().filter(|it| grammar.starts_with(it, id)) {
            is_left_recursive = true;
            if let [Item { kind: ItemKind::Rule(only), .. }] = alternative.items[..]
                && only == id
            {
                let message = format!("this alternative of `{name}` is only `{name}` itself");
                let help = format!("remove it, or add an operator: `{name} \"+\" {name}`");
                found.push(Diagnostic::error("operators", alternative.place, message).help(help));
            }
        }
        if !is_left_recursive {
            let message = format!(
                "`#[operators]` does nothing: no alternative of `{name}` starts with `{name}`"
            );
            let help =
                format!("remove it: it is for rules like `{name} ::= {name} \"+\" {name} | …`");
            found.push(Diagnostic::warning("unused-operators", attribute, message).help(help));
        }
    }
}

fn forks_under_ll(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    let class @ Class::Ll(_) = grammar.class else { return };
    for mark in grammar.marks(|alternative| alternative.fork, |item| item.fork) {
        let message = format!("`#[fork]` needs an LR class, but this grammar is `{class}`");
        let help = "write `LALR(1)` in the header";
        found.push(Diagnostic::error("misplaced-attribute", mark, message).help(help));
    }
}
