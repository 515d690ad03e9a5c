//! Turns conflicts into forks: all of them under `GLR`, and otherwise those of a `#[fork]`.
//!
//! A marked part takes part in a conflict in one of two ways. One of the choices may be its own, such
//! as shifting one of its tokens. Or it may be the reason for one choice and not for another:
//!
//! ```text
//! s ::= e ";" | #[fork] pattern "=" e ";";
//! ```
//!
//! After `NAME`, reducing to `pattern` lies within the mark and reducing to `e` does not, so that is a
//! fork. A conflict inside the marked `e` has all its choices within the mark. It stays an error.
//!
//! To find these, the items that stem from the mark are moved through the automaton beside the whole
//! states. The search ends where a state has none of them, or no others.

use super::{Action, Conflict, Fork, Item, StateId, Table};
use crate::bnf::{Bnf, ForkMark, ProductionId, Role, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::limits;
use grammar_base::model::{Class, Grammar, LrClass, Place};
use std::collections::{BTreeMap, HashSet};

/// How a choice stands to a mark. Where several read the same text, the first in this order wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Relation {
    /// It is written in the marked part.
    Marked,
    /// It is in a rule that the marked part uses.
    Within,
    /// It ends an alternative whose last item is marked.
    Ending,
    Outside,
}

/// An item that stems from a mark.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Part {
    item: Item,
    /// The position of the dot at which the item leaves the marked part.
    end: u32,
    relation: Relation,
    /// The relation that reducing by its production has to the mark.
    ending: Relation,
}

/// A conflict with its choices: the shift, and then the reductions in order.
struct Candidate {
    conflict: Conflict,
    choices: Vec<(Relation, Action)>,
    mark: Option<Place>,
}

pub fn make_forks(grammar: &Grammar, bnf: &Bnf, table: &mut Table) {
    let is_glr = grammar.class == Class::Lr(LrClass::Glr);
    let is_marked = || bnf.productions.iter().any(|production| !production.forks.is_empty());
    if table.conflicts.is_empty() || !is_glr && !is_marked() {
        return;
    }
    let conflicts = std::mem::take(&mut table.conflicts);
    let candidates =
        conflicts.into_iter().map(|conflict| Candidate::new(table, conflict)).collect();
    let mut search = Search { bnf, table, candidates, used: BitSet::new(), steps: 0 };
    for (id, production) in bnf.productions.entries() {
        for mark in &production.forks {
            search.follow(id, mark);
        }
    }
    let Search { candidates, used, .. } = search;
    table.used_forks = used.iter().collect();
    table.counts = Default::default();
    for Candidate { conflict, mut choices, mark } in candidates {
        if mark.is_none() && !is_glr {
            conflict.count(bnf, &mut table.counts);
            table.conflicts.push(conflict);
        } else if table.action(conflict.state, conflict.token) != Some(Action::Error) {
            choices.sort_by_key(|&(relation, _)| relation);
            let choices = choices.into_iter().map(|(_, action)| action).collect();
            table.forks.push(Fork { conflict, choices, mark });
        }
    }
}

impl Candidate {
    fn new(table: &Table, conflict: Conflict) -> Self {
        let shift = table.action(conflict.state, conflict.token).filter(|_| conflict.shifts);
        let actions =
            shift.into_iter().chain(conflict.reductions.iter().copied().map(Action::Reduce));
        let choices = actions.map(|action| (Relation::Outside, action)).collect();
        Candidate { conflict, choices, mark: None }
    }
}

struct Search<'s> {
    bnf: &'s Bnf,
    table: &'s Table,
    /// In the order of their states.
    candidates: Vec<Candidate>,
    used: BitSet<Place>,
    steps: usize,
}

impl Search<'_> {
    fn follow(&mut self, production: ProductionId, mark: &ForkMark) {
        let item = Item { production, dot: mark.symbols.start as u32 };
        let ending = if mark.is_alternative { Relation::Marked } else { Relation::Ending };
        let first = Part { item, end: mark.symbols.end as u32, relation: Relation::Marked, ending };
        let lhs = Symbol::Nonterminal(self.bnf.productions[production].lhs);
        let has_item = |state: &StateId| match item.dot {
            0 => self.table.transition(*state, lhs).is_some(),
            _ => self.table.states[*state].kernel.contains(&item),
        };
        let starts = self.table.states.ids().filter(has_item);
        let mut pending: Vec<_> = starts.map(|state| (state, vec![first])).collect();
        let mut seen = HashSet::new();
        while let Some((state, kernel)) = pending.pop()
            && self.steps < limits::FORK_STEPS
        {
            let parts = self.closure(kernel);
            self.steps += parts.len();
            self.judge(state, &parts, mark.place);
            for (symbol, kernel) in self.successors(&parts) {
                let Some(next) = self.table.transition(state, symbol) else { continue };
                let is_all_within = kernel.iter().all(|part| part.relation == Relation::Within)
                    && kernel.len() == self.table.states[next].kernel.len();
                if !is_all_within && seen.insert((next, kernel.clone())) {
                    pending.push((next, kernel));
                }
            }
        }
    }

    /// The symbol after the dot, if that is still under the mark.
    fn next_symbol(&self, Part { item, end, .. }: &Part) -> Option<Symbol> {
        (item.dot < *end).then(|| self.bnf.productions[item.production].rhs[item.dot as usize])
    }

    fn closure(&self, mut parts: Vec<Part>) -> Vec<Part> {
        let mut opened = HashSet::new();
        let mut index = 0;
        while let Some(&part) = parts.get(index) {
            index += 1;
            let Some(Symbol::Nonterminal(inner)) = self.next_symbol(&part) else { continue };
            // A helper for a list or a group stands for text under the mark itself.
            let is_rule = self.bnf.nonterminals[inner].role == Role::Rule;
            let relation = if is_rule { Relation::Within } else { part.relation };
            if opened.insert((inner, relation)) {
                parts.extend(self.bnf.nonterminals[inner].productions.iter().map(|&production| {
                    let end = self.bnf.productions[production].rhs.len() as u32;
                    Part { item: Item { production, dot: 0 }, end, relation, ending: relation }
                }));
            }
        }
        parts
    }

    fn successors(&self, parts: &[Part]) -> BTreeMap<Symbol, Vec<Part>> {
        let mut successors = BTreeMap::<_, Vec<_>>::new();
        for part in parts {
            let Some(symbol) = self.next_symbol(part) else { continue };
            let item = Item { dot: part.item.dot + 1, ..part.item };
            successors.entry(symbol).or_default().push(Part { item, ..*part });
        }
        for kernel in successors.values_mut() {
            kernel.sort_unstable();
        }
        successors
    }

    /// Notes the conflicts of `state` that the mark takes part in.
    fn judge(&mut self, state: StateId, parts: &[Part], mark: Place) {
        let first = self.candidates.partition_point(|it| it.conflict.state < state);
        let end = self.candidates.partition_point(|it| it.conflict.state <= state);
        for index in first..end {
            let Candidate { conflict, choices, .. } = &self.candidates[index];
            let relation = |&(_, action): &(Relation, Action)| {
                let of_part = |part: &Part| match action {
                    Action::Reduce(production) => {
                        let dot = self.bnf.productions[production].rhs.len() as u32;
                        (part.item == Item { production, dot }).then_some(part.ending)
                    }
                    _ => (self.next_symbol(part) == Some(Symbol::Token(conflict.token)))
                        .then_some(part.relation),
                };
                parts.iter().filter_map(of_part).min().unwrap_or(Relation::Outside)
            };
            let relations: Vec<_> = choices.iter().map(relation).collect();
            if [Relation::Within, Relation::Outside]
                .iter()
                .any(|all| relations.iter().all(|it| it == all))
            {
                continue;
            }
            let candidate = &mut self.candidates[index];
            candidate.mark.get_or_insert(mark);
            self.used.insert(mark);
            for ((best, _), relation) in candidate.choices.iter_mut().zip(relations) {
                *best = relation.min(*best);
            }
        }
    }
}
