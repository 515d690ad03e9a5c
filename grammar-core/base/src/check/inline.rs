//! `#[inline]` rules that cannot be written out: they never end, or they grow too large.
//!
//! With `#[inline] a ::= b b;` and `#[inline] b ::= c c;`, each use of `a` is four items. So a short
//! chain of rules can stand for very many. Each rule is measured once, after the rules in it.

use super::walk;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec};
use crate::model::{Alternative, Grammar, Item, ItemKind, RuleId};
use crate::{digraph, limits};

/// The size of something with its `#[inline]` rules written out.
#[derive(Clone, Copy, Default)]
struct Size {
    items: usize,
    nesting: usize,
}

/// Returns whether every `#[inline]` rule can be written out.
pub fn check(grammar: &Grammar, found: &mut Vec<Diagnostic>) -> bool {
    if grammar.rules.iter().all(|rule| rule.inline.is_none()) {
        return true;
    }
    let mut written_out_in = vec![Vec::new(); grammar.rules.len()];
    for (id, rule) in grammar.rules.entries() {
        walk(rule, &mut |item| match item.kind {
            ItemKind::Rule(used) if grammar.rules[used].inline.is_some() => {
                written_out_in[id.index()].push(used.0);
            }
            _ => {}
        });
    }
    let mut sizes = IdVec::filled(Size::default(), grammar.rules.len());
    let mut total = 0;
    for component in digraph::components(&written_out_in) {
        let id = RuleId(component.iter().copied().min().unwrap_or_default());
        let rule = &grammar.rules[id];
        let is_cycle = component.len() > 1 || written_out_in[id.index()].contains(&id.0);
        if let Some(attribute) = rule.inline
            && is_cycle
        {
            let message = format!("`{}` contains itself, so it cannot be `#[inline]`", rule.name);
            found.push(
                Diagnostic::error("recursive-inline", attribute, message)
                    .note("writing it out wherever it is used would never end")
                    .help("remove the attribute, or move the part that does not recur to a rule of its own"),
            );
            return false;
        }
        if let (Some(attribute), Some(_)) = (rule.inline, rule.operators) {
            let message = "a rule cannot be both `#[inline]` and `#[operators]`";
            let help = "put `#[inline]` on the rule that lists the operators";
            found.push(Diagnostic::error("recursive-inline", attribute, message).help(help));
            return false;
        }
        sizes[id] = size_of_choice(grammar, &sizes, &rule.alternatives);
        total += sizes[id].items;
        let excess = if total > limits::ITEMS {
            format!("the grammar has more than {} items", limits::ITEMS)
        } else if sizes[id].nesting > limits::NESTING {
            format!("it nests more than {} deep", limits::NESTING)
        } else {
            continue;
        };
        let message =
            format!("with the `#[inline]` rules in `{}` written out, {excess}", rule.name);
        let help = "remove `#[inline]` from the rules that settle no conflict";
        found.push(Diagnostic::error("too-large", rule.place, message).help(help));
        return false;
    }
    true
}

fn size_of_choice(grammar: &Grammar, sizes: &IdVec<RuleId, Size>, all: &[Alternative]) -> Size {
    let size = size_of_items(grammar, sizes, &mut all.iter().flat_map(|it| &it.items));
    Size { items: size.items + all.len(), ..size }
}

fn size_of_items(
    grammar: &Grammar,
    sizes: &IdVec<RuleId, Size>,
    items: &mut dyn Iterator<Item = &Item>,
) -> Size {
    let mut sum = Size::default();
    for item in items {
        let inside = match &item.kind {
            &ItemKind::Rule(rule) if grammar.rules[rule].inline.is_some() => sizes[rule],
            ItemKind::Token(_) | ItemKind::Rule(_) => {
                sum.items += 1;
                continue;
            }
            ItemKind::Group(alternatives) => size_of_choice(grammar, sizes, alternatives),
            ItemKind::Optional(inner) => size_of_items(grammar, sizes, &mut [&**inner].into_iter()),
            ItemKind::Repeat(repeat) => {
                size_of_items(grammar, sizes, &mut repeat.separator.iter().chain([&repeat.item]))
            }
        };
        sum.items += 1 + inside.items;
        sum.nesting = sum.nesting.max(1 + inside.nesting);
    }
    sum
}
