//! Which rules can match the empty string, and which can match anything at all.
//!
//! Both are the least fixed point of the same equations, which differ only in whether a token counts. With
//! `a ::= b c; b ::= "x"?; c ::= b b;`, first `b` is found to match nothing, then its user `c`, and then `a`.
//! A rule is looked at again only when one that it uses has changed, so at most once for each of those.

use super::Graph;
use crate::ids::IdVec;
use crate::model::{Alternative, Grammar, Item, ItemKind, RuleId};
use std::collections::VecDeque;

pub struct Matching<'g> {
    grammar: &'g Grammar,
    users: &'g Graph,
    takes_tokens: bool,
    pub rules: IdVec<RuleId, bool>,
}

impl<'g> Matching<'g> {
    pub fn nothing(grammar: &'g Grammar, users: &'g Graph) -> Self {
        Self::solve(grammar, users, false)
    }

    pub fn anything(grammar: &'g Grammar, users: &'g Graph) -> Self {
        Self::solve(grammar, users, true)
    }

    fn solve(grammar: &'g Grammar, users: &'g Graph, takes_tokens: bool) -> Self {
        let rules = IdVec::filled(false, grammar.rules.len());
        let mut matching = Matching { grammar, users, takes_tokens, rules };
        // Rules mostly use later ones.
        matching.update(grammar.rules.ids().rev().collect());
        matching
    }

    /// Takes `rules` to match, with all that follows from it.
    pub fn assume(&mut self, rules: &[RuleId]) {
        for &rule in rules {
            self.rules[rule] = true;
        }
        self.update(rules.iter().flat_map(|&rule| &self.users[rule]).copied().collect());
    }

    fn update(&mut self, mut pending: VecDeque<RuleId>) {
        while let Some(rule) = pending.pop_front() {
            if !self.rules[rule] && self.any(&self.grammar.rules[rule].alternatives) {
                self.rules[rule] = true;
                pending.extend(&self.users[rule]);
            }
        }
    }

    fn any(&self, alternatives: &[Alternative]) -> bool {
        alternatives.iter().any(|alternative| alternative.items.iter().all(|item| self.item(item)))
    }

    pub fn item(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::Token(_) => self.takes_tokens,
            ItemKind::Rule(rule) => self.rules[*rule],
            ItemKind::Group(alternatives) => self.any(alternatives),
            ItemKind::Optional(_) => true,
            ItemKind::Repeat(repeat) => !repeat.at_least_one || self.item(&repeat.item),
        }
    }
}
