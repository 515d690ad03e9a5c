//! Small edits to a grammar, and showing what an edit changed.
//!
//! The instances of a template share their places, so an edit by place is made in all of them.

use super::pairs::ConflictPair;
use super::{site, text};
use grammar_automata::bnf::{Bnf, Production, Role, Symbol};
use grammar_automata::lower;
use grammar_base::check;
use grammar_base::diagnostic::has_errors;
use grammar_base::model::{
    Alternative, AlternativeRef, Grammar, Item, ItemKind, Place, RuleId, Token, TokenId,
};
use grammar_base::rewrite::FirstSets;

/// The most rules that a fix spells out.
const RULES_SHOWN: usize = 4;

/// The rules of `new` that differ from those of `old`. This is empty if the instances of a
/// template have come to differ, because that cannot be written.
pub fn show_changes(old: &Grammar, new: &Grammar) -> String {
    let mut changes = Vec::new();
    for (id, rule) in new.rules.entries() {
        let text = new.show_rule(id);
        let is_old = (id.0 as usize) < old.rules.len();
        if is_old && old.show_rule(id) == text {
            continue;
        }
        let mut instances = new.instances(id).filter(|_| !rule.arguments.is_empty());
        if instances.clone().any(|other| new.show_rule(other) != text) {
            return String::new();
        }
        if instances.next().is_none_or(|first| first == id) {
            changes.push(
                if is_old && text.lines().filter(|line| !line.starts_with('#')).count() > 1 {
                    abridge(old, new, id)
                } else {
                    text
                },
            );
        }
    }
    if changes.len() > RULES_SHOWN {
        let more = changes.split_off(RULES_SHOWN - 1);
        let names = more.iter().filter_map(|rule| Some(rule.split_once(" ::=")?.0.to_owned()));
        changes.push(format!("// and likewise {}", text::list(names.collect())));
    }
    changes.join("\n")
}

/// Of a long rule, just the alternatives that changed.
fn abridge(old: &Grammar, new: &Grammar, id: RuleId) -> String {
    let before = old.show_each_alternative(id);
    let mut texts = new.show_each_alternative(id);
    let cut_before = old.show_each_with_groups_cut(id);
    let cut = new.show_each_with_groups_cut(id);
    let mut remark = "";
    for (text, cut) in texts.iter_mut().zip(cut) {
        if before.contains(text) {
            *text = "…".to_owned();
        } else if cut.contains("#[prec") && cut != *text && !cut_before.contains(&cut) {
            (*text, remark) = (cut, "\n// and likewise for the rest of the group");
        }
    }
    texts.dedup();
    new.show_rule_as(id, &texts) + remark
}

/// Calls `edit` on every alternative, of a rule or of a group.
pub fn each_alternative(grammar: &mut Grammar, edit: &mut dyn FnMut(&mut Alternative)) {
    for alternative in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        edit(alternative);
        for item in &mut alternative.items {
            item.walk_mut(&mut |item| {
                if let ItemKind::Group(inner) = &mut item.kind {
                    for alternative in inner {
                        edit(alternative);
                    }
                }
            });
        }
    }
}

/// Calls `edit` on every alternative that is at `place`.
pub fn at_place(grammar: &mut Grammar, place: Place, edit: &dyn Fn(&mut Alternative)) {
    each_alternative(grammar, &mut |alternative| {
        if alternative.place == place {
            edit(alternative);
        }
    });
}

/// Calls `edit` on every item of the alternatives `within`.
fn each_item(grammar: &mut Grammar, within: &[AlternativeRef], edit: &mut dyn FnMut(&mut Item)) {
    let places: Vec<_> = within.iter().map(|&at| site::alternative(grammar, at).place).collect();
    let alternatives = grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for alternative in alternatives.filter(|it| places.contains(&it.place)) {
        for item in &mut alternative.items {
            item.walk_mut(edit);
        }
    }
}

/// `None` if that cannot be written out.
pub fn mark_inline(original: &Grammar, rules: &[RuleId]) -> Option<Grammar> {
    let mut grammar = original.clone();
    for instance in rules.iter().flat_map(|&rule| original.instances(rule)) {
        grammar.rules[instance].inline = Some(original.rules[instance].place);
    }
    (!has_errors(&check::check(&grammar))).then_some(grammar)
}

/// Removes each `?` in the alternatives `within` that follows something which can be empty anyway.
pub fn drop_needless_options(original: &Grammar, within: &[AlternativeRef]) -> Grammar {
    let mut grammar = original.clone();
    let first_sets = FirstSets::new(original);
    each_item(&mut grammar, within, &mut |item| {
        if let ItemKind::Optional(inner) = &item.kind
            && first_sets.is_nullable(std::slice::from_ref(inner))
        {
            item.kind = match &inner.kind {
                ItemKind::Group(only) if only.len() == 1 && only[0].items.len() == 1 => {
                    only[0].items[0].kind.clone()
                }
                other => other.clone(),
            };
        }
    });
    grammar
}

/// Marks each option in the alternatives `within` that starts like what can follow it.
pub fn mark_options_greedy(original: &Grammar, within: &[AlternativeRef]) -> Option<Grammar> {
    let mark = |is_wanted: &dyn Fn(Place) -> bool| {
        let mut grammar = original.clone();
        each_item(&mut grammar, within, &mut |item| {
            if matches!(item.kind, ItemKind::Optional(_)) && is_wanted(item.place) {
                item.greedy.get_or_insert(item.place);
            }
        });
        grammar
    };
    let used = lower::for_ll(&mark(&|_| true)).ok()?.used_greedy;
    Some(mark(&|place| used.contains(&place)))
}

/// Marks what goes on in each pair.
pub fn mark_greedy(grammar: &mut Grammar, bnf: &Bnf, pairs: &[ConflictPair]) {
    let role = |production: &Production| bnf.nonterminals[production.lhs].role;
    let mut mark = |production: &Production, target, exact| {
        let Some(at) = production.alternative else { return };
        at_place(grammar, site::alternative(grammar, at).place, &|alternative| {
            if !mark_within(alternative, target, exact) {
                mark_whole(alternative);
            }
        });
    };
    for pair in pairs {
        let [stop, go] = pair.choices.map(|choice| &bnf.productions[choice.production]);
        if let (Role::OperatorLoop, Some(&Symbol::Nonterminal(operators))) =
            (role(go), go.rhs.first())
        {
            let operators = bnf.nonterminals[operators].productions.iter();
            for go in operators.map(|&id| &bnf.productions[id]) {
                mark(go, go.place, true);
            }
        } else if stop.lhs == go.lhs && pair.choices.iter().all(|choice| choice.dot == 0) {
            mark(go, go.place, true);
        } else {
            for item in &pair.onward {
                let go = &bnf.productions[item.production];
                mark(go, go.places[item.dot as usize], false);
            }
        }
    }
}

/// A mark in front of an option or repetition would be that item's.
fn mark_whole(alternative: &mut Alternative) {
    let first = alternative.items.first().map(|item| &item.kind);
    if !matches!(first, Some(ItemKind::Optional(_) | ItemKind::Repeat(_))) {
        alternative.greedy = Some(alternative.place);
    }
}

/// Marks the innermost option or repetition that is or holds `target`, and tells if there is one.
/// With `exact` it must be `target` itself, which may then be an alternative of a group too.
fn mark_within(alternative: &mut Alternative, target: Place, exact: bool) -> bool {
    alternative.items.iter_mut().any(|item| mark_item(item, target, exact))
}

fn mark_item(item: &mut Item, target: Place, exact: bool) -> bool {
    let mut holds = item.place == target;
    if !exact {
        item.walk(&mut |inner| holds |= inner.place == target);
    }
    let marked_inside = match &mut item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => return false,
        ItemKind::Group(alternatives) => {
            return alternatives.iter_mut().any(|inner| {
                let marked_inside = mark_within(inner, target, exact);
                if !marked_inside && exact && inner.place == target {
                    mark_whole(inner);
                }
                marked_inside || inner.greedy == Some(target)
            });
        }
        _ if item.place == target => false,
        ItemKind::Optional(inner) => mark_item(inner, target, exact),
        ItemKind::Repeat(repeat) => mark_item(&mut repeat.item, target, exact),
    };
    if holds && !marked_inside {
        item.greedy = Some(item.place);
    }
    holds || marked_inside
}

/// Makes an alternative that ends in some other rule end in its own, as a prefix operator does.
pub fn narrow(grammar: &Grammar, at: AlternativeRef) -> Option<Grammar> {
    let mut grammar = grammar.clone();
    let [Item { kind: ItemKind::Token(_), .. }, .., last] =
        &mut grammar.rules[at.rule].alternatives[at.index].items[..]
    else {
        return None;
    };
    let ItemKind::Rule(wide) = std::mem::replace(&mut last.kind, ItemKind::Rule(at.rule)) else {
        return None;
    };
    grammar_base::rewrite::can_start_with(&grammar, wide, at.rule).then_some(grammar)
}

/// Adds a closing token to an alternative that lacks one: `"end"` if it starts with a keyword, or else `";"`.
pub fn close(grammar: &Grammar, at: AlternativeRef) -> Option<Grammar> {
    let written = site::alternative(grammar, at);
    if let []
    | [Item { kind: ItemKind::Rule(_), .. }]
    | [.., Item { kind: ItemKind::Token(_), .. }] = written.items[..]
    {
        return None;
    }
    let starts_with_keyword = match written.items.first().map(|item| &item.kind) {
        Some(&ItemKind::Token(first)) => grammar.tokens[first]
            .literal
            .as_ref()
            .is_some_and(|l| l.starts_with(char::is_alphabetic)),
        _ => false,
    };
    let closer = if starts_with_keyword { "end" } else { ";" };
    let place = written.place;
    let literal = Some(closer.to_owned());
    let mut grammar = grammar.clone();
    let known = grammar.tokens.ids().find(|&token| grammar.tokens[token].literal == literal);
    let token = known.unwrap_or_else(|| {
        let blank = grammar.tokens[TokenId::END].clone();
        grammar.tokens.push(Token { name: format!("{closer:?}"), literal, label: None, ..blank })
    });
    let closer = Item { silent: true, ..Item::new(place, ItemKind::Token(token)) };
    at_place(&mut grammar, place, &|alternative| alternative.items.push(closer.clone()));
    Some(grammar)
}
