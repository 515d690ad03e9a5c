//! Under LL, operators whose level depends on a choice.
//!
//! An alternative has the level of its last token. In `("-" | "not") e` that is known only once the
//! choice is made, and it decides which operators the operand takes. So the choice and all that
//! follows it become a [`Role::Suffix`](crate::bnf::Role::Suffix), with a production for each way:
//!
//! ```text
//! suffix ::= "-" e(level of "-") | "not" e(level of "not")
//! ```

use super::builder::{Sequence, items_of};
use super::ll::{Lowering, Position};
use crate::bnf::{Type, Value};
use crate::model::*;

/// What sets the level of a sequence so far: a `#[prec]`, and the last token.
pub(super) type Levels = (Option<LevelId>, Option<LevelId>);

impl Lowering<'_> {
    /// Whether a right operand in `rest` has different levels for different ways to read `choice`.
    /// One can stand from the index `operands` on.
    pub(super) fn chooses_level(
        &self,
        before: &Sequence,
        choice: &Item,
        rest: &[(&Item, bool)],
        operands: usize,
    ) -> bool {
        let is_operand = |item: &Item| matches!(item.kind, ItemKind::Rule(rule) if rule == self.out.current.rule);
        let has_operand = |&index: &usize| {
            let mut found = false;
            rest[index].0.walk(&mut |item| found |= is_operand(item));
            found
        };
        let Some(operand) = (operands..rest.len()).find(has_operand) else { return false };
        let has_token = rest[..operand].iter().any(|it| matches!(it.0.kind, ItemKind::Token(_)));
        let endings = self.endings(choice, (before.prec, before.last_level));
        let level = |&(prec, last): &Levels| prec.or(last.filter(|_| !has_token));
        endings.iter().any(|ending| level(ending) != level(&endings[0]))
    }

    /// The levels after each way to read `item`. Under LR too, a greedy choice leaves them alone.
    fn endings(&self, item: &Item, before: Levels) -> Vec<Levels> {
        let mut endings = Vec::new();
        match &item.kind {
            ItemKind::Token(token) => {
                endings.push((before.0, self.out.grammar.tokens[*token].level))
            }
            ItemKind::Optional(inner) if item.greedy.is_none() => {
                endings = self.endings(inner, before);
                endings.push(before);
            }
            ItemKind::Group(all) if all.iter().all(|it| it.greedy.is_none()) => {
                for alternative in all {
                    let prec = alternative.prec.as_ref().map(|prec| prec.level).or(before.0);
                    let mut so_far = vec![(prec, before.1)];
                    for item in &alternative.items {
                        so_far = distinct(so_far.iter().flat_map(|&it| self.endings(item, it)));
                    }
                    endings.extend(so_far);
                }
            }
            _ => endings.push(before),
        }
        distinct(endings)
    }

    /// Ends `sequence` with a suffix for `items`, the first of which chooses the level.
    pub(super) fn push_suffix(
        &mut self,
        sequence: &mut Sequence,
        items: &[(&Item, bool)],
        at: Position,
    ) {
        let (choice, rest) = (items[0].0, &items[1..]);
        let key = (self.out.current, choice.place, at.used, (sequence.prec, sequence.last_level));
        if !self.suffixes.contains_key(&key) {
            let suffix = self.out.suffix(items);
            self.suffixes.insert(key, suffix);
            for mut way in self.ways(sequence.continuation(), choice, at) {
                way.bind(choice, at.used, 0);
                self.items(&mut way, rest, true);
                self.out.suffix_production(suffix, way);
            }
        }
        self.out.push_suffix(sequence, self.suffixes[&key]);
    }

    /// `start` with each way to read `item`. Only choices at its very start are written out, so no
    /// two ways share their first symbols unless the user's choices did.
    fn ways(&mut self, mut start: Sequence, item: &Item, at: Position) -> Vec<Sequence> {
        let mut ways = Vec::new();
        match &item.kind {
            ItemKind::Optional(inner) if item.greedy.is_none() => {
                ways = self.ways(start.clone(), inner, at);
                if at.used {
                    ways.iter_mut().for_each(|way| way.wrap_value(Value::Some));
                    start.values.push(Value::None);
                }
                ways.push(start);
            }
            ItemKind::Group(all) if all.iter().all(|it| it.greedy.is_none()) => {
                for alternative in all {
                    let mut way = start.clone();
                    let [(only, used)] = items_of(alternative, at.used)[..] else {
                        self.group_alternative(&mut way, item, alternative, at);
                        ways.push(way);
                        continue;
                    };
                    way.enter(alternative);
                    for mut way in self.ways(way, only, Position { used, ..at }) {
                        if at.used {
                            let ty = Type::of_item(self.out.grammar, item);
                            self.out.join_values(&mut way, 0, alternative, ty);
                        }
                        ways.push(way);
                    }
                }
            }
            _ => {
                self.item(&mut start, item, at);
                ways.push(start);
            }
        }
        ways
    }
}

fn distinct(all: impl IntoIterator<Item = Levels>) -> Vec<Levels> {
    let mut distinct = Vec::new();
    for levels in all {
        if !distinct.contains(&levels) {
            distinct.push(levels);
        }
    }
    distinct
}
