//! EBNF for LL: every choice becomes a nonterminal, so that checking the BNF checks the EBNF as
//! written. A list starts empty, and right-recursive tails add to it one item at a time.

use super::builder::{Builder, Sequence, can_be_omitted, items_of};
use super::levels::Levels;
use super::operators::Operators;
use crate::bnf::*;
use crate::diagnostic::Diagnostic;
use crate::model::*;
use std::collections::HashMap;

pub fn for_ll(grammar: &Grammar) -> Result<Bnf, Diagnostic> {
    let mut lowering =
        Lowering { out: Builder::new(grammar), operators: Vec::new(), suffixes: HashMap::new() };
    for (id, rule) in grammar.rules.entries() {
        lowering.out.current = AlternativeRef { rule: id, index: 0 };
        if rule.operators.is_some() {
            lowering.operator_rule(id);
        } else {
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                lowering.out.current.index = index;
                lowering.alternative(NonterminalId(id.0), alternative, false);
            }
        }
        lowering.out.check_size()?;
    }
    lowering.close_operator_loops()?;
    lowering.out.add_starts();
    let mut bnf = lowering.out.finish();
    apply_greedy(&mut bnf);
    Ok(bnf)
}

pub(super) struct Lowering<'g> {
    pub out: Builder<'g>,
    pub operators: Vec<Operators>,
    /// By the place of the first item, whether its value is used, and the levels before it.
    pub suffixes: HashMap<(AlternativeRef, Place, bool, Levels), NonterminalId>,
}

/// What an item's surroundings mean for it.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub used: bool,
    /// Nothing need follow it in an alternative of an `#[operators]` rule, so a mention of that
    /// rule here is a right operand.
    pub ends_operator: bool,
}

impl<'g> Lowering<'g> {
    /// Adds the current alternative to `lhs`.
    pub fn alternative(&mut self, lhs: NonterminalId, written: &'g Alternative, operator: bool) {
        let mut sequence = Sequence::default();
        sequence.enter(written);
        self.items(&mut sequence, &self.out.current_items(written), operator);
        self.out.finish_alternative(&mut sequence);
        let production = self.out.production(lhs, sequence, written.place);
        self.out.mark_greedy(production, lhs, written.greedy);
    }

    pub fn items(&mut self, sequence: &mut Sequence, items: &[(&Item, bool)], ends_operator: bool) {
        let last_needed = items.iter().rposition(|(item, _)| !can_be_omitted(item)).unwrap_or(0);
        for (index, &(item, used)) in items.iter().enumerate() {
            let first_slot = sequence.symbols.len();
            let position = Position { used, ends_operator: ends_operator && index >= last_needed };
            let (rest, operands) = (&items[index + 1..], last_needed.saturating_sub(index + 1));
            if ends_operator && self.chooses_level(sequence, item, rest, operands) {
                return self.push_suffix(sequence, &items[index..], position);
            }
            self.item(sequence, item, position);
            sequence.bind(item, used, first_slot);
        }
    }

    pub fn item(&mut self, sequence: &mut Sequence, item: &Item, position: Position) {
        let nonterminal = match &item.kind {
            ItemKind::Token(token) => {
                return self.out.push_token(sequence, *token, item.place, position.used);
            }
            ItemKind::Rule(rule) if position.ends_operator && *rule == self.out.current.rule => {
                self.right_operand(sequence.level())
            }
            ItemKind::Rule(rule) => NonterminalId(rule.0),
            ItemKind::Group(alternatives) if alternatives.len() == 1 => {
                return self.group_alternative(sequence, item, &alternatives[0], position);
            }
            ItemKind::Group(alternatives) => self.group(sequence, item, alternatives, position),
            ItemKind::Optional(inner) => self.optional(sequence, item, inner, position),
            ItemKind::Repeat(repeat) => self.list(sequence, item, repeat, position),
        };
        self.out.push_call(sequence, nonterminal, item.place, position.used);
        if position.used && matches!(&item.kind, ItemKind::Repeat(repeat) if repeat.at_least_one) {
            sequence.wrap_value(Value::Filled);
        }
    }

    pub fn group_alternative(
        &mut self,
        sequence: &mut Sequence,
        group: &Item,
        written: &Alternative,
        at: Position,
    ) {
        let first_value = sequence.values.len();
        sequence.enter(written);
        self.items(sequence, &items_of(written, at.used), at.ends_operator);
        if at.used {
            self.out.join_values(
                sequence,
                first_value,
                written,
                Type::of_item(self.out.grammar, group),
            );
        }
    }

    fn group(
        &mut self,
        outer: &mut Sequence,
        item: &Item,
        alternatives: &[Alternative],
        position: Position,
    ) -> NonterminalId {
        let group = self.out.helper(Role::Group, item, position.used);
        let before = outer.continuation();
        for alternative in alternatives {
            let mut sequence = before.clone();
            self.group_alternative(&mut sequence, item, alternative, position);
            (outer.prec, outer.last_level) = (sequence.prec, sequence.last_level);
            let production = self.out.production(group, sequence, alternative.place);
            self.out.mark_greedy(production, group, alternative.greedy);
        }
        group
    }

    fn optional(
        &mut self,
        outer: &Sequence,
        item: &Item,
        inner: &Item,
        position: Position,
    ) -> NonterminalId {
        let optional = self.out.helper(Role::Optional, item, position.used);
        let (mut present, mut absent) = (outer.continuation(), Sequence::default());
        self.item(&mut present, inner, position);
        if position.used {
            present.wrap_value(Value::Some);
            absent.values.push(Value::None);
        }
        let production = self.out.production(optional, present, item.place);
        self.out.mark_greedy(production, optional, item.greedy);
        self.out.production(optional, absent, item.place);
        optional
    }

    /// ```text
    /// list      ::= element            (or `maybe`, if it can be empty)
    /// element   ::= ITEM separated     (or `ITEM maybe`, with no separator)
    /// separated ::= SEPARATOR element | ε       (or `SEPARATOR maybe`, if one may trail)
    /// maybe     ::= element | ε
    /// ```
    fn list(
        &mut self,
        outer: &Sequence,
        item: &Item,
        repeat: &Repeat,
        position: Position,
    ) -> NonterminalId {
        let (used, at) = (position.used, item.place);
        let list = self.out.helper(Role::List, item, used);
        let element = self.out.sibling(list, Role::ListTail);
        let mut so_far = outer.continuation();
        self.out.push_call(&mut so_far, list, at, used);

        let mut maybe = element;
        if !repeat.at_least_one || repeat.separator.is_none() || repeat.trailing {
            maybe = self.out.sibling(list, Role::ListTail);
            let more = self.out.scaffold(maybe, &so_far, at);
            self.go_on(more, element, at);
            self.out.mark_greedy(more, maybe, item.greedy);
            self.out.scaffold(maybe, &so_far, at);
        }
        let (mut after_element, mut with_item) = (maybe, so_far.clone());
        if let Some(separator) = &repeat.separator {
            after_element = self.out.sibling(list, Role::ListTail);
            let mut sequence = so_far.clone();
            self.item(&mut sequence, separator, Position { used: false, ends_operator: false });
            with_item.last_level = sequence.last_level;
            let more = self.out.production(after_element, sequence, at);
            self.go_on(more, if repeat.trailing { maybe } else { element }, at);
            self.out.mark_greedy(more, after_element, item.greedy);
            self.out.scaffold(after_element, &so_far, at);
        }
        self.item(&mut with_item, &repeat.item, position);
        if used {
            with_item.wrap_value(|value| Value::Push(Box::new(Value::Input(0)), value));
        }
        let production = self.out.production(element, with_item, at);
        self.go_on(production, after_element, at);

        let mut empty = Sequence::default();
        empty.values.extend(used.then_some(Value::EmptyList));
        let production = self.out.production(list, empty, at);
        self.go_on(production, if repeat.at_least_one { element } else { maybe }, at);
        list
    }

    /// Makes `production` go on with `next`, after its reduction if it has one.
    pub fn go_on(&mut self, production: ProductionId, next: NonterminalId, at: Place) {
        let production = &mut self.out.bnf.productions[production];
        production.rhs.push(Symbol::Nonterminal(next));
        production.places.push(at);
    }
}

/// Keeps each alternative that can be empty from stopping where a greedy one can go on.
fn apply_greedy(bnf: &mut Bnf) {
    if bnf.productions.iter().all(|production| production.greedy.is_none()) {
        return;
    }
    let sets = Sets::new(bnf);
    let follow = sets.follow(bnf);
    for id in bnf.productions.ids() {
        let Some(Greedy { over, place }) = bnf.productions[id].greedy else { continue };
        let first = sets.first_of(&bnf.productions[id].rhs);
        for &other in bnf.nonterminals[over].productions.iter().filter(|&&other| other != id) {
            let other = &mut bnf.productions[other];
            let mut contested = first.intersection(&follow[over]);
            contested.subtract(&sets.first_of(&other.rhs));
            if sets.is_nullable(&other.rhs) && !contested.is_empty() {
                other.not_before.union_with(&contested);
                bnf.used_greedy.push(place);
            }
        }
    }
}
