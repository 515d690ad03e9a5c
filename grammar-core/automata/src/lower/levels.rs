//! Under LL, operators whose level depends on a choice.
//!
//! An alternative has the level of its last token. In `e "is" ["not"] e` that is known only once
//! the choice is made, and it decides which operators the right operand takes. So the choice is
//! written out, as under LR. The ways share what comes before it, and go on in a [`Role::Rest`]:
//!
//! ```text
//! operator ::= "is" rest
//! rest     ::= "not" e(level of "not") | e(level of "is")
//! ```
//!
//! A choice at the very start, as in `("-" | "not") e`, needs no rest. Each such choice multiplies
//! the productions of its alternative.

use super::builder::greedy_marks;
use super::ll::Lowering;
use super::sequence::{LevelSources, Sequence, Turn};
use crate::bnf::{NonterminalId, Role};
use grammar_base::model::*;

/// How much of an item's effect on the level reaches a right operand after it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LevelUse {
    None,
    /// A token stands between them.
    OnlyPrec,
    All,
}

impl Lowering<'_> {
    /// The use for each of `items`. Right operands can stand from the index `first_ending` on.
    pub(super) fn level_uses(
        &self,
        items: &[(&Item, bool)],
        first_ending: usize,
        mut after: LevelUse,
    ) -> Vec<LevelUse> {
        let mut uses = vec![after; items.len()];
        for (index, (item, _)) in items.iter().enumerate().rev() {
            uses[index] = after;
            if index >= first_ending && self.has_operand(item) {
                after = LevelUse::All;
            } else if after == LevelUse::All && matches!(item.kind, ItemKind::Token(_)) {
                after = LevelUse::OnlyPrec;
            }
        }
        uses
    }

    /// Whether the current rule stands in `item`, once `#[inline]` rules are written out.
    pub(super) fn has_operand(&self, item: &Item) -> bool {
        let mut found = false;
        item.walk(&mut |inner| {
            found |= inner.is_rule(self.out.current.rule);
            if let (ItemKind::Rule(_), Some(choices)) =
                (&inner.kind, self.out.grammar.choices(inner))
            {
                found |= choices.iter().flat_map(|it| &it.items).any(|it| self.has_operand(it));
            }
        });
        found
    }

    /// Whether the ways to read `choice` give a later operand different levels.
    pub(super) fn chooses_level(
        &self,
        choice: &Item,
        before: LevelSources,
        level_use: LevelUse,
    ) -> bool {
        let level = match level_use {
            LevelUse::None => return false,
            LevelUse::OnlyPrec => |levels: LevelSources| levels.prec,
            LevelUse::All => |levels: LevelSources| Some(levels.level()),
        };
        let endings = self.endings(choice, before);
        endings.iter().any(|&ending| level(ending) != level(endings[0]))
    }

    /// The levels after each way to read `item`. As under LR, a repetition or a greedy choice
    /// leaves them alone.
    pub(super) fn endings(&self, item: &Item, before: LevelSources) -> Vec<LevelSources> {
        let grammar = self.out.grammar;
        let mut endings = Vec::new();
        match &item.kind {
            _ if greedy_marks(grammar, item).any(|mark| !self.idle_greedy.contains(&mark)) => {}
            ItemKind::Token(token) => {
                endings.push(LevelSources { last_token: grammar.tokens[*token].level, ..before });
            }
            ItemKind::Optional(inner) => {
                endings = self.endings(inner, before);
                endings.push(before);
            }
            _ => {
                for choice in grammar.choices(item).unwrap_or_default() {
                    let mut so_far = vec![before.within(choice)];
                    for item in &choice.items {
                        so_far = distinct(so_far.iter().flat_map(|&it| self.endings(item, it)));
                    }
                    endings.extend(so_far);
                }
            }
        }
        if endings.is_empty() { vec![before] } else { distinct(endings) }
    }

    /// Adds productions of `lhs` for the `ways` to read one alternative.
    pub(super) fn add_ways(
        &mut self,
        lhs: NonterminalId,
        ways: Vec<Sequence>,
        at: Place,
        greedy: Option<Place>,
    ) {
        let known = self.out.bnf.nonterminals[lhs].productions.len();
        self.add_from(lhs, lhs, self.out.inherited(lhs), ways, at);
        for index in known..self.out.bnf.nonterminals[lhs].productions.len() {
            self.out.mark_greedy(self.out.bnf.nonterminals[lhs].productions[index], lhs, greedy);
        }
    }

    /// Adds productions of `lhs` that read `ways` from `slot` on, and then reduce to `whole`.
    fn add_from(
        &mut self,
        whole: NonterminalId,
        lhs: NonterminalId,
        slot: usize,
        ways: Vec<Sequence>,
        at: Place,
    ) {
        let taken = |way: &Sequence| way.turns.partition_point(|turn| turn.slot <= slot);
        let mut ways = ways.into_iter().peekable();
        while let Some(way) = ways.next() {
            let Some(&Turn { slot: next_slot, choice, .. }) = way.turns.get(taken(&way)) else {
                let production = self.out.part(lhs, &way, slot..way.symbols.len(), at);
                self.out.reduce_at_end(production, whole, way);
                continue;
            };
            let slots = (next_slot - self.out.inherited(whole)) as u32;
            let rest = self.out.sibling(whole, Role::Rest { slots });
            self.out.bnf.nonterminals[rest].place = choice;
            let production = self.out.part(lhs, &way, slot..next_slot, at);
            self.go_on(production, rest, choice);

            let shared = way.turns[..taken(&way)].to_vec();
            let mut alike = vec![way];
            while let Some(other) = ways.next_if(|other| other.turns.starts_with(&shared)) {
                alike.push(other);
            }
            self.add_from(whole, rest, next_slot, alike, at);
        }
    }
}

fn distinct(all: impl IntoIterator<Item = LevelSources>) -> Vec<LevelSources> {
    let mut distinct = Vec::new();
    for levels in all {
        if !distinct.contains(&levels) {
            distinct.push(levels);
        }
    }
    distinct
}
