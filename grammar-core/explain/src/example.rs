//! Examples of a conflict, as parse trees in the user's own terms.

use super::facts::Facts;
use super::search::Step;
use grammar_automata::bnf::{Inlined, ProductionId, Reduction, Role, Symbol};
use grammar_base::limits;
use grammar_base::model::{AlternativeRef, Place, TokenId};
use std::collections::VecDeque;
use std::ops::Range;

/// Two whole inputs, one for each choice of a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    pub likeness: Likeness,
    pub readings: [Reading; 2],
}

/// How far the two inputs of an [`Example`] are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// Wholly, which proves the grammar ambiguous.
    Ambiguous,
    /// Up to the end of the lookahead.
    SameStart,
    /// Only in what the grammar's class takes into account.
    Apart,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub input: Vec<TokenId>,
    /// How many tokens come before the choice.
    pub dot: usize,
    /// Its root is a public rule.
    pub tree: Tree,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub label: Label,
    /// The item that it matches; for a root, its rule's name. Under LR, equal lists all have the
    /// places of the first of them inside.
    pub place: Place,
    /// The part of the input that it covers.
    pub tokens: Range<usize>,
    pub children: Vec<Tree>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    Token(TokenId),
    /// A rule, by the alternative that it took.
    Rule(AlternativeRef),
    /// A group, option or repetition, as written. Under LR only some of them have a node.
    Item(String),
}

/// A use of a production in a derivation.
struct Use {
    production: ProductionId,
    /// For each symbol, the use that derives it. With none, it derives its shortest input.
    children: Vec<Option<usize>>,
}

impl Reading {
    /// Replays the steps of a search. `None` if the input is too long to be of help.
    pub(super) fn new(facts: &Facts, steps: &[Step]) -> Option<Reading> {
        let mut uses = Vec::<Use>::new();
        let mut root = None;
        let mut choice = 0;
        let mut pending = VecDeque::new();
        for &step in steps {
            let (production, id) = match step {
                Step::Climb(item) => (item.production, uses.len()),
                Step::Expand(production) => (production, uses.len()),
                Step::Pass => {
                    pending.pop_front();
                    continue;
                }
            };
            let length = facts.bnf.productions[production].rhs.len();
            uses.push(Use { production, children: vec![None; length] });
            if let Step::Climb(item) = step {
                let mut rest = item.dot as usize;
                if let Some(inner) = root.replace(id) {
                    uses[id].children[rest] = Some(inner);
                    rest += 1;
                } else {
                    choice = rest;
                }
                pending.extend((rest..length).map(|index| (id, index)));
            } else {
                let (parent, index) = pending.pop_front()?;
                uses[parent].children[index] = Some(id);
                for index in (0..length).rev() {
                    pending.push_front((id, index));
                }
            }
        }
        let input = Vec::new();
        let slots = Vec::new();
        let room = limits::EXAMPLE_NODES;
        let mut builder = Builder { facts, uses: &uses, choice, input, dot: 0, slots, room };
        builder.derive(uses[root?].production, root)?;
        Some(Reading { tree: builder.slots.pop()?.pop()?, input: builder.input, dot: builder.dot })
    }
}

/// Runs the reductions of a derivation, as a parser would, with trees for values.
struct Builder<'b> {
    facts: &'b Facts<'b>,
    uses: &'b [Use],
    /// Where the choice is in the first of `uses`.
    choice: usize,
    input: Vec<TokenId>,
    dot: usize,
    slots: Vec<Vec<Tree>>,
    room: usize,
}

impl Builder<'_> {
    fn derive(&mut self, production: ProductionId, id: Option<usize>) -> Option<()> {
        let bnf = self.facts.bnf;
        let production = &bnf.productions[production];
        self.room = self.room.checked_sub(1 + production.rhs.len())?;
        for index in 0..=production.rhs.len() {
            if id == Some(0) && index == self.choice {
                self.dot = self.input.len();
            }
            for &(_, reduction) in production.reductions.iter().filter(|(at, _)| *at == index) {
                let reduction = &bnf.reductions[reduction];
                self.reduce(reduction, production.alternative);
            }
            match production.rhs.get(index) {
                Some(&Symbol::Token(token)) => {
                    let label = Label::Token(token);
                    let place = production.places[index];
                    let tokens = self.input.len()..self.input.len() + 1;
                    self.slots.push(vec![Tree { label, place, tokens, children: Vec::new() }]);
                    self.input.push(token);
                }
                Some(&Symbol::Nonterminal(inner)) => {
                    let child = id.and_then(|id| self.uses[id].children[index]);
                    let shortest = self.facts.shortest.production(inner);
                    let chosen = child.map_or(shortest, |child| self.uses[child].production);
                    self.derive(chosen, child)?;
                    // An LR list is recursive, and a greedy one is a list inside a list.
                    let inner = &bnf.nonterminals[inner];
                    let outer = &bnf.nonterminals[production.lhs];
                    let is_item = matches!(inner.role, Role::Group | Role::Optional | Role::List);
                    if is_item && inner.place != outer.place {
                        let label = Label::Item(inner.name.clone());
                        let end = self.input.len();
                        self.wrap(label, production.places[index], end);
                    } else if inner.role == Role::Rule {
                        self.slots.last_mut()?.last_mut()?.place = production.places[index];
                    }
                }
                None => {}
            }
        }
        Some(())
    }

    fn reduce(&mut self, reduction: &Reduction, alternative: Option<AlternativeRef>) {
        let floor = self.slots.len() - reduction.inputs.len();
        let mut inputs = self.slots.split_off(floor).into_iter();
        let mut read = 0;
        for Inlined { alternative, slots, parts, .. } in &reduction.inlined {
            self.slots.extend(inputs.by_ref().take(slots.end - read));
            read = slots.end;
            self.join(self.slots.len() - parts);
            let after = inputs.as_slice().iter().flatten().next();
            let end = after.map_or(self.input.len(), |next| next.tokens.start);
            self.wrap(Label::Rule(*alternative), reduction.place, end);
        }
        self.slots.extend(inputs);
        self.join(floor);
        if let (Some(_), Some(taken)) = (reduction.node, alternative) {
            self.wrap(Label::Rule(taken), reduction.place, self.input.len());
        }
    }

    /// Makes one slot of all from `first` on.
    fn join(&mut self, first: usize) {
        let joined = self.slots.drain(first..).flatten().collect();
        self.slots.push(joined);
    }

    /// Puts a node over the trees in the last slot, which ends before the token `end`.
    fn wrap(&mut self, label: Label, place: Place, end: usize) {
        let Some(slot) = self.slots.last_mut() else { return };
        let children = std::mem::take(slot);
        let tokens = children.first().map_or(end, |first| first.tokens.start)..end;
        slot.push(Tree { label, place, tokens, children });
    }
}
