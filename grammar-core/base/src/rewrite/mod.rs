//! Rewrites that keep the language of every rule, and make a grammar fit for LL parsing.
//!
//! They work on EBNF and give EBNF, so the result reads like something a person would write.
//! Rules and tokens keep their ids, and items keep their places. Bindings and actions stand only
//! at the top level of a rule, so an alternative that is merged with another loses them.

mod factor;
mod leading;
mod recursion;
mod shape;

pub use factor::{left_factor, left_factor_rule};
pub use leading::{FirstSets, can_start_with};
pub use recursion::{remove_left_recursion, remove_left_recursion_at};
pub use shape::{any_of, inline_rules, repeated, same, sequence};

use crate::model::{Alternative, Grammar, Place, RuleId};

#[derive(Clone, Debug)]
pub struct Rewritten {
    pub grammar: Grammar,
    /// The rules that differ or are new, in order.
    pub changed: Vec<RuleId>,
    /// The alternatives of the original whose action or bindings could not be carried over.
    pub dropped_actions: Vec<(RuleId, Place)>,
}

impl Rewritten {
    fn new(original: &Grammar, grammar: Grammar, mut changed: Vec<RuleId>) -> Self {
        changed.sort_unstable();
        changed.dedup();
        let has_code = |alternative: &Alternative| {
            alternative.action.is_some() || alternative.items.iter().any(|i| i.binding.is_some())
        };
        let mut dropped_actions = Vec::new();
        for (id, rule) in original.rules.entries().filter(|(id, _)| changed.contains(id)) {
            for old in rule.alternatives.iter().filter(|old| has_code(old)) {
                let mut now = grammar.rules[id].alternatives.iter();
                if !now.any(|new| new.place == old.place && has_code(new)) {
                    dropped_actions.push((id, old.place));
                }
            }
        }
        Rewritten { grammar, changed, dropped_actions }
    }
}
