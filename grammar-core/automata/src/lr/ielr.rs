//! LR(1) at about LALR's size, after Denny and Malloy, "The IELR(1) algorithm for generating
//! minimal LR(1) parser tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! An *inadequacy* is a state and a token with several actions, which are its *contributions*. The one that
//! wins is *dominant*. States with one core are *isocores*, and LALR(1) merges them all. That does harm only
//! if it changes a dominant contribution further on:
//!
//! ```text
//! s ::= "a" x "c" | "a" y "d" | "b" x "d" | "b" y "c";   x ::= "e";   y ::= "e";
//!
//!               x ::= "e" •    y ::= "e" •    dominant on `c`
//! after a e     c              d              reduce to x
//! after b e     d              c              reduce to y
//! ```
//!
//! These two isocores are not *compatible*, so they stay apart. [`Annotations`] say which lookaheads of
//! each state bear on an inadequacy. This module is the paper's phase 3: it builds the automaton again with
//! only those lookaheads, and merges each new state into the first compatible isocore. Each try looks at
//! all annotations of the core, and the work is held to [`SPLITTING_STEPS`](grammar_base::limits::SPLITTING_STEPS).
//!
//! Two things are added to the paper, so that a grammar has a conflict exactly if canonical LR(1)
//! finds one. No merge may make a new conflict, even one that `nonassoc` hides. And lookaheads do
//! not flow through a shift that precedence removes, since no input gets there.

use super::annotations::Annotations;
use super::automaton::{Automaton, CoreId, Node, Slot, check_size};
use super::{Refusal, StateId};
use crate::bnf::{Bnf, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::{Grammar, TokenSet};
use std::collections::VecDeque;

/// The states of IELR(1), from an LR(0) automaton, or `None` if LALR(1) is as good.
pub fn split(
    grammar: &Grammar,
    bnf: &Bnf,
    lr0: &Automaton,
) -> Result<Option<IdVec<StateId, Node>>, Refusal> {
    let mut splitter = Splitter {
        lr0,
        annotations: Annotations::new(grammar, bnf, lr0)?,
        states: IdVec::new(),
        isocores: IdVec::filled(Vec::new(), lr0.cores.len()),
        queue: VecDeque::new(),
    };
    splitter.rebuild()?;
    if splitter.lalr_is_enough() {
        return Ok(None);
    }
    let nodes = splitter.finish();
    check_size(nodes.len(), nodes.iter().map(|node| lr0.cores[node.core].entries).sum())?;
    Ok(Some(nodes))
}

struct SplitState {
    core: CoreId,
    /// The relevant lookaheads of the kernel.
    lookaheads: Vec<TokenSet>,
    /// For each transition, its target, or `None` if precedence removes it.
    targets: Vec<Option<StateId>>,
    queued: bool,
}

struct Splitter<'a> {
    lr0: &'a Automaton,
    annotations: Annotations<'a>,
    states: IdVec<StateId, SplitState>,
    isocores: IdVec<CoreId, Vec<StateId>>,
    queue: VecDeque<StateId>,
}

impl Splitter<'_> {
    fn is_compatible(&self, core: CoreId, first: &[TokenSet], second: &[TokenSet]) -> bool {
        first == second
            || self.annotations.cores[core].undecided.iter().all(|annotation| {
                let merged = self.annotations.outcome_with(annotation, &[first, second]);
                let apart = [first, second]
                    .map(|kernel| self.annotations.outcome_with(annotation, &[kernel]));
                apart.iter().all(|one| one.action.is_none() || one.action == merged.action)
                    && (!merged.left.is_conflict()
                        || apart.iter().any(|one| one.left.is_conflict()))
            })
    }

    /// Visits each state again whenever its lookaheads have grown, which may move its transitions.
    fn rebuild(&mut self) -> Result<(), Refusal> {
        let lr0 = self.lr0;
        for core in lr0.cores.ids().take(lr0.start_count) {
            self.add_state(core, Vec::new());
        }
        while let Some(state) = self.queue.pop_front() {
            let current = &mut self.states[state];
            current.queued = false;
            let core = current.core;
            let mut kernel = current.lookaheads.clone();
            let mut targets = current.targets.clone();
            kernel.resize(lr0.cores[core].kernel.len(), TokenSet::new());
            let mut removed = BitSet::new();
            for inadequacy in &self.annotations.cores[core].own_inadequacies {
                if self.annotations.outcome_with(inadequacy, &[&kernel]).left.shift.is_none() {
                    removed.extend(inadequacy.shift);
                }
            }
            let edges = lr0.edges(StateId(core.0));
            self.annotations
                .spend(edges.len() + 2 * self.annotations.cores[core].own_inadequacies.len())?;
            targets.resize(edges.len(), None);
            for (edge, target) in edges.iter().zip(&mut targets) {
                if removed.contains(edge.to) {
                    continue;
                }
                let next = CoreId(edge.to.0);
                let notes = &self.annotations.cores[next];
                if let ([], [only]) = (notes.relevant.as_slice(), self.isocores[next].as_slice()) {
                    *target = Some(*only);
                    continue;
                }
                let lookahead = |(relevant, &source): (&TokenSet, &Slot)| {
                    self.annotations.cores[core]
                        .origins
                        .lookahead(source, &kernel)
                        .intersection(relevant)
                };
                let lookaheads = notes.relevant.iter().zip(edge.sources).map(lookahead).collect();
                *target = Some(self.state_for(next, lookaheads, *target)?);
            }
            self.states[state].targets = targets;
            check_size(self.states.len(), 0)?;
        }
        Ok(())
    }

    /// A state of `core` that has been given `lookaheads`: `present` if that does no harm.
    fn state_for(
        &mut self,
        core: CoreId,
        lookaheads: Vec<TokenSet>,
        present: Option<StateId>,
    ) -> Result<StateId, Refusal> {
        for id in present.into_iter().chain(self.isocores[core].clone()) {
            if self.states[id].lookaheads == lookaheads {
                return Ok(id);
            }
            self.annotations.spend(1 + 8 * self.annotations.cores[core].undecided.len())?;
            if self.is_compatible(core, &self.states[id].lookaheads, &lookaheads) {
                let state = &mut self.states[id];
                let mut grew = false;
                for (known, new) in state.lookaheads.iter_mut().zip(&lookaheads) {
                    grew |= known.union_with(new);
                }
                if grew && !state.queued {
                    state.queued = true;
                    self.queue.push_back(id);
                }
                return Ok(id);
            }
        }
        Ok(self.add_state(core, lookaheads))
    }

    fn add_state(&mut self, core: CoreId, lookaheads: Vec<TokenSet>) -> StateId {
        let id = self.states.push(SplitState { core, lookaheads, targets: vec![], queued: true });
        self.isocores[core].push(id);
        self.queue.push_back(id);
        id
    }

    /// Whether LALR(1) has no conflict and acts as the split states do. States can be split even
    /// so, for an inadequacy that lies behind a removed shift.
    fn lalr_is_enough(&self) -> bool {
        self.states.iter().all(|state| {
            self.annotations.cores[state.core].own_inadequacies.iter().all(|inadequacy| {
                let lalr = self.annotations.outcome(inadequacy, &|_, _| true);
                let action = self.annotations.outcome_with(inadequacy, &[&state.lookaheads]).action;
                !lalr.left.is_conflict() && (action.is_none() || action == lalr.action)
            })
        })
    }

    /// Numbers the states that are still reached. A removed shift leads to any state of the right
    /// core, and a core that only such shifts reach gets one state, after all the others.
    fn finish(&self) -> IdVec<StateId, Node> {
        let lr0 = self.lr0;
        let mut live: Vec<_> = self.states.ids().take(lr0.start_count).collect();
        let mut numbers: IdVec<StateId, _> = IdVec::filled(None, self.states.len());
        let mut by_core: IdVec<CoreId, _> = IdVec::filled(None, lr0.cores.len());
        for &start in &live {
            by_core[CoreId(start.0)] = Some(start);
        }
        let mut next = 0;
        while let Some(&state) = live.get(next) {
            for &target in &self.states[state].targets {
                if let Some(target) = target
                    && numbers[target].is_none()
                {
                    numbers[target] = Some(StateId::new(live.len()));
                    by_core[self.states[target].core].get_or_insert(StateId::new(live.len()));
                    live.push(target);
                }
            }
            next += 1;
        }
        let mut states: Vec<_> =
            live.iter().map(|&id| (self.states[id].core, &self.states[id].targets[..])).collect();
        for core in lr0.cores.ids() {
            by_core[core].get_or_insert_with(|| {
                states.push((core, &[]));
                StateId::new(states.len() - 1)
            });
        }
        let node = |(core, targets): (CoreId, &[Option<StateId>])| {
            let mut transitions: Vec<(Symbol, _)> = lr0.nodes[StateId(core.0)].transitions.clone();
            let mut muted = Vec::new();
            for (index, (_, target)) in transitions.iter_mut().enumerate() {
                let taken = targets.get(index).and_then(|&target| numbers[target?]);
                *target = taken.or(by_core[CoreId(target.0)]).expect("every core has a state");
                if taken.is_none() && target.index() < live.len() {
                    muted.push(*target);
                }
            }
            Node { core, transitions, muted }
        };
        states.into_iter().map(node).collect()
    }
}
