//! What a syntax error needs in order to name a labelled rule in place of its first tokens.

use crate::ids::IdVec;
use crate::model::{Grammar, RuleId};
use crate::rewrite::FirstSets;
use grammar_tables::parser::{LabelStart, LabelToken, ParserTableBuf};
use std::cmp::Reverse;

/// `rule_starts` gives the states of the parser in which each rule can start.
pub(super) fn fill(
    grammar: &Grammar,
    out: &mut ParserTableBuf,
    rule_starts: &dyn Fn() -> Vec<(u32, RuleId)>,
) {
    let mut rules: Vec<_> =
        grammar.rules.ids().filter(|&id| grammar.rules[id].label.is_some()).collect();
    if rules.is_empty() {
        return;
    }
    // A rule comes before those that it can start with, so "a statement" wins over "an expression".
    let first_sets = FirstSets::new(grammar);
    rules.sort_by_key(|&rule| Reverse(first_sets.first_rules(rule).len()));
    let mut labels = IdVec::filled(None, grammar.rules.len());
    for (label, &rule) in (0..).zip(&rules) {
        labels[rule] = Some(label);
        out.labels.push(grammar.rules[rule].label.as_deref().unwrap_or_default());
        let tokens = first_sets.first_tokens(rule).iter();
        out.label_tokens.extend(tokens.map(|token| LabelToken { label, kind: token.0 as u16 }));
    }
    let starts = rule_starts().into_iter();
    let mut starts: Vec<_> =
        starts.filter_map(|(state, rule)| Some((state, labels[rule]?))).collect();
    starts.sort_unstable();
    starts.dedup();
    out.label_starts.extend(starts.into_iter().map(|(state, label)| LabelStart { state, label }));
}
