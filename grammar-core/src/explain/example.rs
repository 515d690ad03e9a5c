//! Examples of a conflict, as parse trees in the user's own terms.

use super::atlas::Atlas;
use super::search::Step;
use crate::bnf::{AlternativeRef, ProductionId, Role, Symbol};
use crate::limits;
use crate::model::{Place, TokenId};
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
    pub(super) fn new(atlas: &Atlas, steps: &[Step]) -> Option<Reading> {
        let (mut uses, mut root, mut choice) = (Vec::<Use>::new(), None, 0);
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
            let length = atlas.bnf.productions[production].rhs.len();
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
                (0..length).rev().for_each(|index| pending.push_front((id, index)));
            }
        }
        let (input, slots, room) = (Vec::new(), Vec::new(), limits::EXAMPLE_NODES);
        let mut builder = Builder { atlas, uses: &uses, choice, input, dot: 0, slots, room };
        builder.derive(uses[root?].production, root)?;
        Some(Reading { tree: builder.slots.pop()?.pop()?, input: builder.input, dot: builder.dot })
    }
}

/// Runs the reductions of a derivation, as a parser would, with trees for values.
struct Builder<'b> {
    atlas: &'b Atlas<'b>,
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
        let bnf = self.atlas.bnf;
        let production = &bnf.productions[production];
        self.room = self.room.checked_sub(1 + production.rhs.len())?;
        for index in 0..=production.rhs.len() {
            if id == Some(0) && index == self.choice {
                self.dot = self.input.len();
            }
            for &(_, reduction) in production.reductions.iter().filter(|(at, _)| *at == index) {
                let reduction = &bnf.reductions[reduction];
                let taken = self.slots.split_off(self.slots.len() - reduction.inputs.len());
                self.slots.push(taken.into_iter().flatten().collect());
                if let (Some(_), Some(taken)) = (reduction.node, production.alternative) {
                    self.wrap(Label::Rule(taken), reduction.place);
                }
            }
            match production.rhs.get(index) {
                Some(&Symbol::Token(token)) => {
                    let (label, place) = (Label::Token(token), production.places[index]);
                    let tokens = self.input.len()..self.input.len() + 1;
                    self.slots.push(vec![Tree { label, place, tokens, children: Vec::new() }]);
                    self.input.push(token);
                }
                Some(&Symbol::Nonterminal(inner)) => {
                    let child = id.and_then(|id| self.uses[id].children[index]);
                    let shortest = self.atlas.shortest.production(inner);
                    let chosen = child.map_or(shortest, |child| self.uses[child].production);
                    self.derive(chosen, child)?;
                    // An LR list is recursive, and a greedy one is a list inside a list.
                    let (inner, outer) =
                        (&bnf.nonterminals[inner], &bnf.nonterminals[production.lhs]);
                    let is_item = matches!(inner.role, Role::Group | Role::Optional | Role::List);
                    if is_item && inner.place != outer.place {
                        self.wrap(Label::Item(inner.name.clone()), production.places[index]);
                    } else if inner.role == Role::Rule {
                        self.slots.last_mut()?.last_mut()?.place = production.places[index];
                    }
                }
                None => {}
            }
        }
        Some(())
    }

    /// Puts a node over the trees in the last slot.
    fn wrap(&mut self, label: Label, place: Place) {
        let Some(slot) = self.slots.last_mut() else { return };
        let (children, end) = (std::mem::take(slot), self.input.len());
        let tokens = children.first().map_or(end, |first| first.tokens.start)..end;
        slot.push(Tree { label, place, tokens, children });
    }
}
