//! EBNF for LL: every choice becomes a nonterminal, so that checking the BNF checks the EBNF as
//! written. A list starts empty, and right-recursive tails add to it one item at a time.

use super::builder::{Builder, Choice, greedy_marks};
use super::levels::LevelUse;
use super::operators::Operators;
use super::sequence::{Sequence, Turn};
use crate::bnf::*;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::*;

pub fn for_ll(grammar: &Grammar) -> Result<Bnf, Diagnostic> {
    let (bnf, mut held_back) = lower(grammar, Vec::new())?;
    // Under LR a greedy choice sets a level if its marks settle nothing, and so it must here.
    held_back.retain(|mark| !bnf.used_greedy.contains(mark));
    Ok(if held_back.is_empty() { bnf } else { lower(grammar, held_back)?.0 })
}

/// Also gives the `#[greedy]` marks that kept a choice from setting a level.
fn lower(grammar: &Grammar, idle_greedy: Vec<Place>) -> Result<(Bnf, Vec<Place>), Diagnostic> {
    let out = Builder::new(grammar);
    let mut lowering = Lowering { out, operators: Vec::new(), idle_greedy, held_back: Vec::new() };
    for (id, rule) in grammar.rules.entries() {
        lowering.out.current = AlternativeRef { rule: id, index: 0 };
        if rule.operators.is_some() {
            lowering.operator_rule(id);
        } else {
            for (index, written) in rule.alternatives.iter().enumerate() {
                lowering.out.current.index = index;
                let ways = lowering.alternative(Position::PLAIN);
                lowering.add_ways(NonterminalId(id.0), ways, written.place, written.greedy);
            }
        }
        lowering.out.check_size()?;
    }
    lowering.close_operator_loops()?;
    lowering.out.add_starts();
    let mut bnf = lowering.out.finish();
    apply_greedy(&mut bnf);
    Ok((bnf, lowering.held_back))
}

pub(super) struct Lowering<'g> {
    pub out: Builder<'g>,
    pub operators: Vec<Operators>,
    /// The `#[greedy]` marks that are known to settle nothing.
    pub idle_greedy: Vec<Place>,
    /// The `#[greedy]` marks that have kept a choice from setting a level.
    pub held_back: Vec<Place>,
}

/// What an item's surroundings mean for it. All but `used` matter only in an `#[operators]` rule.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub used: bool,
    /// It is a part of the alternative's own production, and not of a helper's.
    pub is_outermost: bool,
    /// Nothing need follow it in the alternative, so a mention of the rule here is a right operand.
    pub ends_operator: bool,
    pub level_use: LevelUse,
}

impl Position {
    pub const PLAIN: Position = Position {
        used: false,
        is_outermost: false,
        ends_operator: false,
        level_use: LevelUse::None,
    };

    /// The position of what a helper for this one holds.
    fn in_helper(self) -> Position {
        Position { is_outermost: false, level_use: LevelUse::None, ..self }
    }
}

impl<'g> Lowering<'g> {
    /// The ways to read the current alternative. There is one, unless a choice is written out.
    pub fn alternative(&mut self, position: Position) -> Vec<Sequence> {
        let (start, items) = self.out.begin_alternative();
        let mut ways = self.items(start, &items, position);
        for way in &mut ways {
            self.out.finish_alternative(way);
        }
        ways
    }

    fn items(
        &mut self,
        start: Sequence,
        items: &[(&'g Item, bool)],
        at: Position,
    ) -> Vec<Sequence> {
        let is_needed = |(item, _): &(&Item, bool)| !self.out.grammar.can_be_omitted(item);
        let first_ending = if at.ends_operator {
            items.iter().rposition(is_needed).unwrap_or(0)
        } else {
            items.len()
        };
        let level_uses = self.level_uses(items, first_ending, at.level_use);
        let mut ways = vec![start];
        for (index, (&(item, used), level_use)) in items.iter().zip(level_uses).enumerate() {
            let position = Position { used, ends_operator: index >= first_ending, level_use, ..at };
            for way in std::mem::take(&mut ways) {
                let first_slot = way.symbols.len();
                for mut longer in self.item(way, item, position) {
                    longer.bind(item, used, first_slot);
                    ways.push(longer);
                }
                // These are already enough for the grammar to be refused.
                if ways.len() + self.out.bnf.productions.len() > limits::PRODUCTIONS {
                    break;
                }
            }
        }
        ways
    }

    fn item(&mut self, mut sequence: Sequence, item: &'g Item, at: Position) -> Vec<Sequence> {
        let grammar = self.out.grammar;
        let current = self.out.current.rule;
        let is_left_operand = at.is_outermost && sequence.symbols.is_empty();
        let nonterminal = match &item.kind {
            ItemKind::Token(token) => {
                self.out.push_token(&mut sequence, *token, item.place, at.used);
                return vec![sequence];
            }
            _ if item.is_rule(current) && at.ends_operator && !is_left_operand => {
                self.right_operand(sequence.levels.level())
            }
            // Only for operators does it make a difference to LL where a rule is written.
            &ItemKind::Rule(rule)
                if grammar.rules[rule].inline.is_none()
                    || grammar.rules[current].operators.is_none() =>
            {
                NonterminalId(rule.0)
            }
            ItemKind::Repeat(repeat) => self.list(&sequence, item, repeat, at.in_helper()),
            _ if self.is_written_out(&sequence, item, at) => return self.ways(sequence, item, at),
            _ => self.helper(sequence.continuation(), item, at.in_helper()),
        };
        if at.level_use != LevelUse::None {
            sequence.levels = self.endings(item, sequence.levels)[0];
        }
        self.out.push_call(&mut sequence, nonterminal, item.place, at.used);
        if at.used && matches!(&item.kind, ItemKind::Repeat(repeat) if repeat.at_least_one) {
            sequence.wrap_value(Value::Filled);
        }
        vec![sequence]
    }

    /// Whether the choice `item` gets no nonterminal of its own.
    fn is_written_out(&mut self, before: &Sequence, item: &'g Item, at: Position) -> bool {
        let grammar = self.out.grammar;
        let choices = grammar.choices(item).unwrap_or_default();
        if choices.len() == 1 || at.is_outermost && self.holds_operators(before, choices) {
            return true;
        }
        if at.level_use != LevelUse::None {
            item.walk(&mut |inner| self.held_back.extend(greedy_marks(grammar, inner)));
        }
        self.chooses_level(item, before.levels, at.level_use)
    }

    /// `before` with each way to read the choice `item`.
    fn ways(&mut self, before: Sequence, item: &'g Item, at: Position) -> Vec<Sequence> {
        let count = self.out.grammar.choices(item).map_or(2, <[_]>::len);
        let mut ways = Vec::new();
        for way in 0..count {
            let mut start = before.clone();
            if count > 1 {
                start.turns.push(Turn { slot: start.symbols.len(), choice: item.place, way });
            }
            ways.extend(self.way(start, item, way, at));
        }
        ways
    }

    /// Extends `sequence` by the alternative `index` of `item`. An option is first present, then absent.
    fn way(
        &mut self,
        mut sequence: Sequence,
        item: &'g Item,
        index: usize,
        at: Position,
    ) -> Vec<Sequence> {
        let ItemKind::Optional(inner) = &item.kind else {
            let written = &self.out.grammar.choices(item).unwrap_or_default()[index];
            let choice = Choice { item, written, index, used: at.used };
            let start = sequence.enter(written);
            let mut ways = self.items(sequence, &self.out.items_of_choice(choice), at);
            for way in &mut ways {
                self.out.finish_choice(way, choice, start);
            }
            return ways;
        };
        if index == 1 {
            if at.used {
                sequence.values.push(Value::None);
            }
            return vec![sequence];
        }
        let mut ways = self.item(sequence, inner, at);
        for way in ways.iter_mut().filter(|_| at.used) {
            way.wrap_value(Value::Some);
        }
        ways
    }

    /// A nonterminal for the choice `item`.
    fn helper(&mut self, start: Sequence, item: &'g Item, at: Position) -> NonterminalId {
        let (role, marks) = match self.out.grammar.choices(item) {
            Some(all) => (Role::Group, all.iter().map(|it| (it.place, it.greedy)).collect()),
            None => (Role::Optional, vec![(item.place, item.greedy), (item.place, None)]),
        };
        let helper = self.out.helper(role, item, at.used);
        for (index, (place, greedy)) in marks.into_iter().enumerate() {
            let ways = self.way(start.clone(), item, index, at);
            self.add_ways(helper, ways, place, greedy);
        }
        helper
    }

    /// Extends `sequence` by `item` in just one way, as the productions of a list need.
    fn list_part(&mut self, mut sequence: Sequence, item: &'g Item, at: Position) -> Sequence {
        if at.ends_operator && self.out.grammar.choices(item).is_some() && self.has_operand(item) {
            let helper = self.helper(sequence.continuation(), item, at);
            self.out.push_call(&mut sequence, helper, item.place, at.used);
            return sequence;
        }
        self.item(sequence, item, at).swap_remove(0)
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
        item: &'g Item,
        repeat: &'g Repeat,
        position: Position,
    ) -> NonterminalId {
        let used = position.used;
        let at = item.place;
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
        let mut after_element = maybe;
        let mut with_item = so_far.clone();
        if let Some(separator) = &repeat.separator {
            after_element = self.out.sibling(list, Role::ListTail);
            let sequence = self.list_part(so_far.clone(), separator, Position::PLAIN);
            with_item.levels.last_token = sequence.levels.last_token;
            let more = self.out.production(after_element, sequence, at);
            self.go_on(more, if repeat.trailing { maybe } else { element }, at);
            self.out.mark_greedy(more, after_element, item.greedy);
            self.out.scaffold(after_element, &so_far, at);
        }
        let with_item = self.list_part(with_item, &repeat.item, position);
        let production = self.out.item_production(element, with_item, Value::Input(0), at);
        self.go_on(production, after_element, at);

        let mut empty = Sequence::default();
        if used {
            empty.values.push(Value::EmptyList);
        }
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
