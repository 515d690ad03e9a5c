//! Rules, tokens and modes that nothing uses. A name that starts with `_` says that this is meant.

use super::walk;
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Grammar, ItemKind, ModeChange, ModeId, TokenId};

pub fn check(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    rules(grammar, found);
    tokens(grammar, found);
    modes(grammar, found);
}

fn rules(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    let mut reached = IdVec::filled(false, grammar.rules.len());
    let kept = grammar.rules.ids().filter(|&rule| grammar.rules[rule].name.starts_with('_'));
    let mut pending: Vec<_> = grammar.entries().chain(kept).collect();
    while let Some(rule) = pending.pop() {
        if !reached[rule] {
            reached[rule] = true;
            walk(&grammar.rules[rule], &mut |item| {
                if let ItemKind::Rule(used) = item.kind {
                    pending.push(used);
                }
            });
        }
    }
    for (id, rule) in grammar.rules.entries() {
        if !reached[id] && rule.arguments.is_empty() {
            let name = &rule.name;
            let message = format!("the rule `{name}` is never used");
            let help = format!(
                "use it from a public rule, make it `pub`, or call it `_{name}` to keep it"
            );
            found.push(Diagnostic::warning("unused-rule", rule.place, message).help(help));
        }
    }
}

/// A token in an unused rule counts as used: the rule has the warning.
fn tokens(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    let mut used = IdVec::filled(false, grammar.tokens.len());
    let layout = grammar.lexicon.indent.iter().flat_map(|i| [i.newline, i.indent, i.dedent]);
    for token in layout.chain([TokenId::END, TokenId::ERROR]) {
        used[token] = true;
    }
    for guard in &grammar.lexicon.guards {
        used[guard.base] = true;
    }
    for rule in grammar.rules.iter() {
        walk(rule, &mut |item| {
            if let ItemKind::Token(token) = item.kind {
                used[token] = true;
            }
        });
    }
    for (id, token) in grammar.tokens.entries() {
        let name = &token.name;
        if !used[id] && token.level.is_none() && !name.starts_with('_') {
            let help = if name.contains('"') {
                "remove it, or give it a name that starts with `_` to keep it".to_owned()
            } else {
                format!("remove it, or call it `_{name}` to keep it")
            };
            let message = format!("the token `{name}` is never used");
            found.push(Diagnostic::warning("unused-token", token.place, message).help(help));
        }
    }
}

fn modes(grammar: &Grammar, found: &mut Vec<Diagnostic>) {
    let lexicon = &grammar.lexicon;
    let mut entered = IdVec::filled(false, lexicon.modes.len());
    for matcher in lexicon.matchers.iter() {
        match matcher.mode_change {
            Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) if mode != matcher.mode => {
                entered[mode] = true;
            }
            _ => {}
        }
    }
    for base in lexicon.modes.iter().flat_map(|mode| mode.base) {
        entered[base] = true;
    }
    for (id, mode) in lexicon.modes.entries() {
        let name = &mode.name;
        if !entered[id] && id != ModeId::MAIN && !name.starts_with('_') {
            let message = format!("the mode `{name}` is never entered");
            let help = format!("put `=> push({name})` on the token that starts it");
            found.push(Diagnostic::warning("unused-mode", mode.place, message).help(help));
        }
    }
}
