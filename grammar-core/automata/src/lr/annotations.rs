//! Phase 2 of [IELR(1)](super::ielr): which lookaheads of each LR(0) state can change the dominant
//! contribution to an inadequacy further on.
//!
//! Each inadequacy of the LALR automaton is traced backwards, and leaves an [`Annotation`] at each state.
//! In the example of that module, the state after `e` gets: "on `c`, reducing to `x` contributes if my first
//! kernel item has `c`, and reducing to `y` does if my second one has". One state earlier, after `a`, the first
//! always contributes and the second never does. That annotation is *split-stable*: no way of splitting
//! could change its outcome, so the trace ends there.
//!
//! An annotation goes over each transition at most once. The paper's `always_follows` and
//! `follow_kernel_items` are the two parts of [`Origins`].

use super::automaton::{Automaton, CoreId, Slot};
use super::lookaheads::{Lookaheads, Origins};
use super::settle::{self, Inadequacy, Outcome};
use super::{Action, Refusal, StateId};
use crate::bnf::{Bnf, ProductionId};
use grammar_base::bitset::BitSet;
use grammar_base::ids::{Id, IdVec};
use grammar_base::limits;
use grammar_base::model::{Grammar, TokenId, TokenSet};
use std::collections::HashSet;

/// An inadequacy, as seen from a state on one of the paths to it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Annotation {
    token: TokenId,
    pub shift: Option<StateId>,
    /// The paper's contribution matrix: each reduction that can contribute, with some kernel items. It
    /// does so if one of those has `token` as lookahead. With no items, it always does.
    contributions: Vec<(ProductionId, Vec<Slot>)>,
}

pub struct CoreAnnotations {
    pub origins: Origins,
    pub own_inadequacies: Vec<Annotation>,
    /// The inadequacies, here or further on, whose outcome depends on the kernel's lookaheads.
    pub undecided: Vec<Annotation>,
    /// For each kernel item, the lookaheads that those ask about. Empty if there are none.
    pub relevant: Vec<TokenSet>,
}

pub struct Annotations<'a> {
    pub cores: IdVec<CoreId, CoreAnnotations>,
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    lalr: Lookaheads,
    steps: usize,
}

/// For each core, those before it, each with the slots that its kernel items come from.
type Incoming<'a> = IdVec<CoreId, Vec<(CoreId, &'a [Slot])>>;

impl<'a> Annotations<'a> {
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf, lr0: &Automaton) -> Result<Self, Refusal> {
        let lalr = Lookaheads::new(lr0);
        let mut annotations = Annotations { cores: IdVec::new(), grammar, bnf, lalr, steps: 0 };
        let mut incoming: Incoming = IdVec::filled(Vec::new(), lr0.cores.len());
        for (state, node) in lr0.nodes.entries() {
            for edge in lr0.edges(state) {
                incoming[CoreId(edge.to.0)].push((node.core, edge.sources));
            }
            let own_inadequacies = annotations.inadequacies(lr0, state)?;
            let origins = Origins::new(lr0.core(state));
            let notes =
                CoreAnnotations { origins, own_inadequacies, undecided: vec![], relevant: vec![] };
            annotations.cores.push(notes);
        }
        annotations.add_certain_lookaheads(lr0, &incoming)?;
        annotations.trace_all(lr0, &incoming)?;
        Ok(annotations)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Refusal> {
        self.steps += steps;
        if self.steps > limits::SPLITTING_STEPS { Err(Refusal::TooManySteps) } else { Ok(()) }
    }

    /// A state's inadequacies, for now in terms of the slots of the finished items.
    fn inadequacies(
        &mut self,
        lr0: &Automaton,
        state: StateId,
    ) -> Result<Vec<Annotation>, Refusal> {
        let core = lr0.core(state);
        let lookahead = |&(production, slot)| (production, self.lalr.of(state, slot).clone());
        let mut reductions: Vec<_> = core.reductions.iter().map(lookahead).collect();
        settle::apply_greedy(self.bnf, core, &mut reductions, &mut BitSet::new());
        let inadequacies = settle::inadequacies(&lr0.nodes[state].transitions, &reductions);
        self.spend(inadequacies.len() * (8 + reductions.len()))?;
        let annotation = |Inadequacy { token, shift, reductions }| {
            let rivals =
                core.reductions.iter().filter(|(p, _)| reductions.binary_search(p).is_ok());
            let reductions = rivals.map(|&(production, slot)| (production, vec![slot])).collect();
            Annotation { token, shift, contributions: reductions }
        };
        Ok(inadequacies.into_iter().map(annotation).collect())
    }

    /// Adds to `Origins::always` what kernel items get on every path, as far as inadequacies need it.
    /// The paper does without, but this decides most inadequacies on the spot: with n operators, it
    /// saves tracing n² of them back through n states each.
    fn add_certain_lookaheads(
        &mut self,
        lr0: &Automaton,
        incoming: &Incoming,
    ) -> Result<(), Refusal> {
        let unknown = |kernel: usize| vec![TokenSet::new(); kernel];
        let mut certain: IdVec<CoreId, _> =
            lr0.cores.iter().map(|c| unknown(c.kernel.len())).collect();
        let mut wanted = Vec::new();
        for (core, notes) in
            self.cores.entries().filter(|(_, notes)| !notes.own_inadequacies.is_empty())
        {
            let slots = lr0.cores[core].reductions.iter().map(|&(_, slot)| slot);
            wanted.extend(
                slots.flat_map(|slot| notes.origins.kernel[slot].iter()).map(|i| (core, i)),
            );
        }
        // A greatest fixed point: start from every lookahead, and keep what each path gives.
        let mut items = Vec::new();
        while let Some((core, item)) = wanted.pop() {
            let lalr = self.lalr.of(StateId(core.0), item);
            if certain[core][item.index()].union_with(lalr) {
                items.push((core, item));
                for &(before, sources) in &incoming[core] {
                    let earlier = &self.cores[before].origins.kernel[sources[item.index()]];
                    wanted.extend(earlier.iter().map(|item| (before, item)));
                }
            }
        }
        items.sort_unstable();
        let mut shrank = true;
        while shrank {
            shrank = false;
            for &(core, item) in &items {
                self.spend(1 + incoming[core].len())?;
                for &(before, sources) in &incoming[core] {
                    let origins = &self.cores[before].origins;
                    let given = origins.lookahead(sources[item.index()], &certain[before]);
                    let tokens = &mut certain[core][item.index()];
                    let kept = tokens.intersection(&given);
                    shrank |= kept != *tokens;
                    *tokens = kept;
                }
            }
        }
        for (CoreAnnotations { origins, .. }, kernel) in self.cores.iter_mut().zip(certain.iter()) {
            origins.always = origins.always.ids().map(|s| origins.lookahead(s, kernel)).collect();
        }
        Ok(())
    }

    fn trace_all(&mut self, lr0: &Automaton, incoming: &Incoming) -> Result<(), Refusal> {
        let mut work = Vec::new();
        for core in lr0.cores.ids() {
            for inadequacy in std::mem::take(&mut self.cores[core].own_inadequacies) {
                let inadequacy = self.trace(&inadequacy, core, &|slot| slot);
                if !self.is_split_stable(&inadequacy) {
                    work.push((core, inadequacy.clone()));
                }
                self.cores[core].own_inadequacies.push(inadequacy);
            }
        }
        let mut seen: HashSet<_> = work.iter().cloned().collect();
        while let Some((core, annotation)) = work.pop() {
            self.spend(incoming[core].len() * (8 + annotation.contributions.len()))?;
            for &(before, sources) in &incoming[core] {
                let earlier = self.trace(&annotation, before, &|slot| sources[slot.index()]);
                if !self.is_split_stable(&earlier) && seen.insert((before, earlier.clone())) {
                    work.push((before, earlier));
                }
            }
            let notes = &mut self.cores[core];
            notes.relevant.resize(lr0.cores[core].kernel.len(), TokenSet::new());
            for item in annotation.contributions.iter().flat_map(|(_, items)| items) {
                notes.relevant[item.index()].insert(annotation.token);
            }
            notes.undecided.push(annotation);
        }
        Ok(())
    }

    /// Restates `annotation` in terms of the kernel of `core`, where its items are at `source`.
    fn trace(
        &self,
        annotation: &Annotation,
        core: CoreId,
        source: &dyn Fn(Slot) -> Slot,
    ) -> Annotation {
        let origins = &self.cores[core].origins;
        let token = annotation.token;
        let mut reductions = Vec::new();
        for (production, slots) in &annotation.contributions {
            let mut always = slots.is_empty();
            let mut items = BitSet::new();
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
        Annotation { token, shift: annotation.shift, contributions: reductions }
    }

    /// The inadequacy's outcome when the reductions take part that always do, or that `joins` picks.
    pub fn outcome(
        &self,
        annotation: &Annotation,
        joins: &dyn Fn(ProductionId, &[Slot]) -> bool,
    ) -> Outcome {
        let rivals = annotation.contributions.iter();
        let rivals =
            rivals.filter(|(production, items)| items.is_empty() || joins(*production, items));
        let reductions = rivals.map(|&(production, _)| production).collect();
        let inadequacy =
            Inadequacy { token: annotation.token, shift: annotation.shift, reductions };
        inadequacy.settle(self.grammar, self.bnf)
    }

    /// The outcome in a state whose kernel has the union of these lookaheads.
    pub fn outcome_with(&self, annotation: &Annotation, kernels: &[&[TokenSet]]) -> Outcome {
        let has_token = |item: &Slot| {
            let mut sets = kernels.iter().filter_map(|kernel| kernel.get(item.index()));
            sets.any(|set| set.contains(annotation.token))
        };
        self.outcome(annotation, &|_, items| items.iter().any(has_token))
    }

    /// Whether the outcome is the same whatever the kernel's lookaheads are. It is enough to try
    /// the doubtful reductions one by one: inadequacies with the same winner keep it when merged.
    fn is_split_stable(&self, annotation: &Annotation) -> bool {
        let mut doubtful = annotation.contributions.iter().filter(|(_, items)| !items.is_empty());
        if doubtful.clone().next().is_none() {
            return true;
        }
        let action = self.outcome(annotation, &|_, _| false).action;
        action != Some(Action::Error)
            && doubtful.all(|(one, _)| self.outcome(annotation, &|p, _| p == *one).action == action)
    }
}
