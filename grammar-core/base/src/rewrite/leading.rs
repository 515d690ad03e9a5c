//! Nullable, FIRST and the left corners of rules, on the EBNF as it is written.
//!
//! With `a ::= b? "x"; b ::= "y";`, the rule `a` is not nullable, its first tokens are `x` and `y`, and its left
//! corner is `b`. All rules are computed again until none changes. That takes a few passes over the grammar,
//! and at worst one for each rule.

use crate::bitset::BitSet;
use crate::ids::IdVec;
use crate::model::{Grammar, Item, ItemKind, RuleId, TokenSet};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Leading {
    pub nullable: bool,
    pub tokens: TokenSet,
    /// The left corners: the rules that can be entered before any token is read.
    pub rules: BitSet<RuleId>,
}

/// What each rule starts with. A rewrite keeps `nullable` and `tokens` true, and only removes
/// left corners, so one analysis serves a whole rewrite.
pub struct FirstSets(pub(super) IdVec<RuleId, Leading>);

impl FirstSets {
    pub fn new(grammar: &Grammar) -> Self {
        let mut first_sets = FirstSets(IdVec::filled(Leading::default(), grammar.rules.len()));
        let mut order = Vec::from_iter(grammar.rules.entries());
        let mut grew = true;
        while grew {
            grew = false;
            // Going up and down in turn settles a chain of rules in either order at once.
            order.reverse();
            for &(id, rule) in &order {
                let mut leading = Leading::default();
                for alternative in &rule.alternatives {
                    leading.nullable |= first_sets.add_all(&alternative.items, &mut leading);
                }
                grew |= leading != first_sets.0[id];
                first_sets.0[id] = leading;
            }
        }
        first_sets
    }

    pub fn is_nullable(&self, items: &[Item]) -> bool {
        self.of(items).nullable
    }

    pub(super) fn of(&self, items: &[Item]) -> Leading {
        let mut leading = Leading::default();
        leading.nullable = self.add_all(items, &mut leading);
        leading
    }

    pub fn first_tokens(&self, rule: RuleId) -> &TokenSet {
        &self.0[rule].tokens
    }

    pub fn first_tokens_of(&self, items: &[Item]) -> TokenSet {
        self.of(items).tokens
    }

    /// `rule`, and those that it can start with.
    pub fn first_rules(&self, rule: RuleId) -> BitSet<RuleId> {
        self.0[rule].rules.iter().chain([rule]).collect()
    }

    pub fn is_left_recursive(&self, rule: RuleId) -> bool {
        self.0[rule].rules.contains(rule)
    }

    /// Adds what `items` can start with, and returns whether they can be empty.
    fn add_all(&self, items: &[Item], leading: &mut Leading) -> bool {
        items.iter().all(|item| self.add(item, leading))
    }

    fn add(&self, item: &Item, leading: &mut Leading) -> bool {
        match &item.kind {
            ItemKind::Token(token) => {
                leading.tokens.insert(*token);
                false
            }
            ItemKind::Rule(rule) => {
                leading.tokens.union_with(&self.0[*rule].tokens);
                leading.rules.union_with(&self.0[*rule].rules);
                leading.rules.insert(*rule);
                self.0[*rule].nullable
            }
            ItemKind::Group(alternatives) => {
                let mut nullable = false;
                for alternative in alternatives {
                    nullable |= self.add_all(&alternative.items, leading);
                }
                nullable
            }
            ItemKind::Optional(inner) => {
                self.add(inner, leading);
                true
            }
            ItemKind::Repeat(repeat) => {
                let nullable = self.add(&repeat.item, leading);
                if nullable && let Some(separator) = &repeat.separator {
                    self.add(separator, leading);
                }
                nullable || !repeat.at_least_one
            }
        }
    }
}

pub fn can_start_with(grammar: &Grammar, outer: RuleId, inner: RuleId) -> bool {
    FirstSets::new(grammar).0[outer].rules.contains(inner)
}
