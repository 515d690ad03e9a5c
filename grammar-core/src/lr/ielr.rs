//! LR(1) at about LALR's size, after Denny and Malloy, "The IELR(1) algorithm for generating
//! minimal LR(1) parser tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! Merging two states does harm only if it changes who wins a contest (several actions on one
//! token) further on. So each contest of the LALR automaton is traced backwards, leaving at each
//! state an [`Annotation`] that says how the kernel's lookaheads bear on it. Then the automaton is
//! built again, with only those lookaheads, merging states unless an annotation forbids it.
//!
//! Two things are added to the paper, so that a grammar has a conflict exactly if canonical LR(1)
//! finds one. No merge may make a new conflict, even one that `nonassoc` hides. And lookaheads do
//! not flow through a shift that precedence removes, since no input gets there.

use super::automaton::{Automaton, CoreId, Node, Slot, check_size};
use super::lookaheads::{Lookaheads, Origins};
use super::settle::{self, Contest, Outcome};
use super::{Action, Refusal, StateId};
use crate::bitset::BitSet;
use crate::bnf::{Bnf, ProductionId, Symbol};
use crate::ids::{Id, IdVec};
use crate::limits;
use crate::model::{Grammar, TokenId, TokenSet};
use std::collections::{HashSet, VecDeque};

/// A contest, as seen from a state on one of the paths to it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    token: TokenId,
    shift: Option<StateId>,
    /// Each reduction that can take part, with the kernel items of which one must have `token`
    /// as lookahead for it to do so. With no items, it always does.
    reductions: Vec<(ProductionId, Vec<Slot>)>,
}

/// The states of IELR(1), from an LR(0) automaton, or `None` if LALR(1) is as good.
pub fn split(
    grammar: &Grammar,
    bnf: &Bnf,
    lr0: &Automaton,
) -> Result<Option<IdVec<StateId, Node>>, Refusal> {
    let mut splitter = Splitter {
        grammar,
        bnf,
        lr0,
        lalr: Lookaheads::new(lr0),
        origins: lr0.cores.iter().map(Origins::new).collect(),
        cores: lr0.cores.iter().map(|_| CoreNotes::default()).collect(),
        states: IdVec::new(),
        queue: VecDeque::new(),
        steps: 0,
    };
    splitter.annotate()?;
    splitter.rebuild()?;
    Ok((!splitter.lalr_is_enough()).then(|| splitter.finish()))
}

#[derive(Default)]
struct CoreNotes {
    annotations: Vec<Annotation>,
    /// For each kernel item, the lookaheads that an annotation asks about. Empty if none does.
    relevant: Vec<TokenSet>,
    own_contests: Vec<Annotation>,
    states: Vec<StateId>,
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
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    lr0: &'a Automaton,
    lalr: Lookaheads,
    origins: IdVec<CoreId, Origins>,
    cores: IdVec<CoreId, CoreNotes>,
    states: IdVec<StateId, SplitState>,
    queue: VecDeque<StateId>,
    steps: usize,
}

impl Splitter<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), Refusal> {
        self.steps += steps;
        if self.steps > limits::SPLITTING_STEPS { Err(Refusal::TooManySteps) } else { Ok(()) }
    }

    fn annotate(&mut self) -> Result<(), Refusal> {
        let lr0 = self.lr0;
        let mut incoming = IdVec::<CoreId, _>::filled(Vec::new(), lr0.cores.len());
        let mut work = Vec::new();
        for (state, node) in lr0.nodes.entries() {
            for edge in lr0.edges(state) {
                incoming[CoreId(edge.to.0)].push((node.core, edge.sources));
            }
            let contests = self.own_contests(state);
            let undecided = contests.iter().filter(|contest| !self.is_decided(contest));
            work.extend(undecided.map(|contest| (node.core, contest.clone())));
            self.cores[node.core].own_contests = contests;
        }
        let mut seen: HashSet<_> = work.iter().cloned().collect();
        while let Some((core, annotation)) = work.pop() {
            self.spend(incoming[core].len() * (4 + annotation.reductions.len()))?;
            for &(before, sources) in &incoming[core] {
                let earlier = self.trace(&annotation, before, &|slot| sources[slot.index()]);
                if !self.is_decided(&earlier) && seen.insert((before, earlier.clone())) {
                    work.push((before, earlier));
                }
            }
            let notes = &mut self.cores[core];
            notes.relevant.resize(lr0.cores[core].kernel.len(), TokenSet::new());
            for item in annotation.reductions.iter().flat_map(|(_, items)| items) {
                notes.relevant[item.index()].insert(annotation.token);
            }
            notes.annotations.push(annotation);
        }
        Ok(())
    }

    fn own_contests(&self, state: StateId) -> Vec<Annotation> {
        let (node, core) = (&self.lr0.nodes[state], self.lr0.core(state));
        let lookahead = |&(production, slot)| (production, self.lalr.of(state, slot).clone());
        let mut reductions: Vec<_> = core.reductions.iter().map(lookahead).collect();
        settle::apply_greedy(self.bnf, core, &mut reductions, &mut BitSet::new());
        let annotation = |Contest { token, shift, reductions }| {
            let rivals =
                core.reductions.iter().filter(|(p, _)| reductions.binary_search(p).is_ok());
            let reductions = rivals.map(|&(production, slot)| (production, vec![slot])).collect();
            self.trace(&Annotation { token, shift, reductions }, node.core, &|slot| slot)
        };
        settle::contests(&node.transitions, &reductions).into_iter().map(annotation).collect()
    }

    /// Restates `annotation` in terms of the kernel of `core`, where its items are at `source`.
    fn trace(
        &self,
        annotation: &Annotation,
        core: CoreId,
        source: &dyn Fn(Slot) -> Slot,
    ) -> Annotation {
        let (origins, token) = (&self.origins[core], annotation.token);
        let mut reductions = Vec::new();
        for (production, slots) in &annotation.reductions {
            let (mut always, mut items) = (slots.is_empty(), BitSet::new());
            for &slot in slots {
                always |= origins.always[source(slot)].contains(token);
                items.union_with(&origins.kernel[source(slot)]);
            }
            if always {
                reductions.push((*production, Vec::new()));
                continue;
            }
            let can_have = |item: &Slot| self.lalr.of(StateId(core.0), *item).contains(token);
            let items: Vec<_> = items.iter().filter(can_have).collect();
            if !items.is_empty() {
                reductions.push((*production, items));
            }
        }
        Annotation { token, shift: annotation.shift, reductions }
    }

    /// The contest's outcome when the reductions take part that always do, or that `joins` picks.
    fn outcome(
        &self,
        annotation: &Annotation,
        joins: &dyn Fn(ProductionId, &[Slot]) -> bool,
    ) -> Outcome {
        let rivals = annotation.reductions.iter();
        let rivals =
            rivals.filter(|(production, items)| items.is_empty() || joins(*production, items));
        let reductions = rivals.map(|&(production, _)| production).collect();
        let contest = Contest { token: annotation.token, shift: annotation.shift, reductions };
        contest.settle(self.grammar, self.bnf)
    }

    /// The outcome in a state whose kernel has the union of these lookaheads.
    fn outcome_with(&self, annotation: &Annotation, kernels: &[&[TokenSet]]) -> Outcome {
        let has_token = |item: &Slot| {
            let mut sets = kernels.iter().filter_map(|kernel| kernel.get(item.index()));
            sets.any(|set| set.contains(annotation.token))
        };
        self.outcome(annotation, &|_, items| items.iter().any(has_token))
    }

    /// Whether the outcome is the same whatever the kernel's lookaheads are. It is enough to try
    /// the doubtful reductions one by one: contests with the same winner keep it when merged.
    fn is_decided(&self, annotation: &Annotation) -> bool {
        let mut doubtful = annotation.reductions.iter().filter(|(_, items)| !items.is_empty());
        if doubtful.clone().next().is_none() {
            return true;
        }
        let action = self.outcome(annotation, &|_, _| false).action;
        action != Some(Action::Error)
            && doubtful.all(|(one, _)| self.outcome(annotation, &|p, _| p == *one).action == action)
    }

    fn can_merge(&self, core: CoreId, first: &[TokenSet], second: &[TokenSet]) -> bool {
        first == second
            || self.cores[core].annotations.iter().all(|annotation| {
                let merged = self.outcome_with(annotation, &[first, second]);
                let apart = [first, second].map(|kernel| self.outcome_with(annotation, &[kernel]));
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
            let (core, mut kernel) = (current.core, current.lookaheads.clone());
            let mut targets = current.targets.clone();
            kernel.resize(lr0.cores[core].kernel.len(), TokenSet::new());
            let mut removed = BitSet::new();
            for contest in &self.cores[core].own_contests {
                if self.outcome_with(contest, &[&kernel]).left.shift.is_none() {
                    removed.extend(contest.shift);
                }
            }
            let edges = lr0.edges(StateId(core.0));
            self.spend(edges.len())?;
            targets.resize(edges.len(), None);
            for (edge, target) in edges.iter().zip(&mut targets) {
                if removed.contains(edge.to) {
                    continue;
                }
                let next = CoreId(edge.to.0);
                let notes = &self.cores[next];
                if let ([], [only]) = (notes.relevant.as_slice(), notes.states.as_slice()) {
                    *target = Some(*only);
                    continue;
                }
                let lookahead = |(relevant, &source): (&TokenSet, &Slot)| {
                    self.origins[core].lookahead(source, &kernel).intersection(relevant)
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
        for id in present.into_iter().chain(self.cores[core].states.clone()) {
            if self.states[id].lookaheads == lookaheads {
                return Ok(id);
            }
            self.spend(1 + self.cores[core].annotations.len())?;
            if self.can_merge(core, &self.states[id].lookaheads, &lookaheads) {
                let (state, mut grew) = (&mut self.states[id], false);
                for (known, new) in state.lookaheads.iter_mut().zip(&lookaheads) {
                    grew |= known.union_with(new);
                }
                if grew && !std::mem::replace(&mut state.queued, true) {
                    self.queue.push_back(id);
                }
                return Ok(id);
            }
        }
        Ok(self.add_state(core, lookaheads))
    }

    fn add_state(&mut self, core: CoreId, lookaheads: Vec<TokenSet>) -> StateId {
        let id = self.states.push(SplitState { core, lookaheads, targets: vec![], queued: true });
        self.cores[core].states.push(id);
        self.queue.push_back(id);
        id
    }

    /// Whether LALR(1) has no conflict and acts as the split states do. States can be split even
    /// so, for a contest that lies behind a removed shift.
    fn lalr_is_enough(&self) -> bool {
        self.states.iter().all(|state| {
            self.cores[state.core].own_contests.iter().all(|contest| {
                let lalr = self.outcome(contest, &|_, _| true);
                let action = self.outcome_with(contest, &[&state.lookaheads]).action;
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
