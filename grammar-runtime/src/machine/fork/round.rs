//! Moves all the stacks of a fork over one token: first every reduction, then the shifts.
//!
//! A reduction by `a ::= x y` walks two links down from a top node, along every path, and links the
//! node for `a` to where it ends. A [`Walk`] takes one link at a time, and walks that meet go on as one,
//! as in Scott, Johnstone and Economopoulos, "BRNGLR" (2007). So the work is at most cubic.
//!
//! An empty rule links two nodes of the same round, and a walk may have passed a node before that
//! gets another link. The walks are kept, and each goes over the new link too. This is Nozohoor-Farshi's
//! remedy (1991), which needs no right-nulled tables and also covers hidden left recursion.

use super::graph::{Graph, LinkId, NodeId};
use super::moves::{Move, Moves};
use crate::machine::{Config, Tables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::lr::Action;

/// The most entries of a graph. Each takes up to 24 bytes.
const LARGEST_GRAPH: usize = 12_000_000;

pub(super) enum Outcome {
    /// The new top nodes. There are none if every stack refuses the token.
    Shifted(Vec<NodeId>),
    Accepted(NodeId),
    TooAmbiguous,
}

/// A reduction that has come down to `node`. The greatest goes on first, so short symbols are finished
/// before the longer ones that hold them, and few have to be improved later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Walk {
    node: NodeId,
    links_left: Reverse<u16>,
    production: u16,
}

/// One way for a walk to have come to its node.
struct Arrival {
    /// The moves of the link that it has just come over.
    passed: Option<Moves>,
    /// Those from there to the end of its reduction.
    rest: Moves,
}

pub(super) struct Round<'r> {
    tables: &'r Tables<'r>,
    base: &'r [u32],
    config: &'r Config,
    graph: &'r mut Graph,
    kind: u16,
    /// The nodes of this round, by state, and their links.
    nodes: BTreeMap<u32, NodeId>,
    links: BTreeMap<(NodeId, NodeId), LinkId>,
    /// Each walk so far, with the best moves from its node to the end of its reduction.
    walks: BTreeMap<Walk, Moves>,
    /// The walks that have yet to go on, with each way that they came.
    pending: BTreeMap<Walk, Vec<Arrival>>,
    /// From which node to which state.
    shifts: Vec<(NodeId, u32, Move)>,
    accepted: Option<NodeId>,
    /// Whether the condition of [`Config::label`] is met, or there is none.
    may_shift: bool,
    steps: usize,
}

impl<'r> Round<'r> {
    /// Also gives the number of its steps. It gives up after the `allowed` number.
    pub fn run(
        tables: &'r Tables<'r>,
        base: &'r [u32],
        config: &'r Config,
        graph: &'r mut Graph,
        tops: Vec<NodeId>,
        kind: u16,
        allowed: usize,
    ) -> (Outcome, usize) {
        let size = graph.size();
        let mut round = Round {
            tables,
            base,
            config,
            graph,
            kind,
            nodes: BTreeMap::new(),
            links: BTreeMap::new(),
            walks: BTreeMap::new(),
            pending: BTreeMap::new(),
            shifts: Vec::new(),
            accepted: None,
            may_shift: config.label.is_none(),
            steps: 0,
        };
        for top in tops {
            round.begin(top);
        }
        loop {
            if round.steps > allowed || round.graph.size().entries() > LARGEST_GRAPH {
                return (Outcome::TooAmbiguous, round.steps);
            }
            let Some((walk, arrivals)) = round.pending.pop_last() else { break };
            if let Some(moves) = round.keep_best(walk, arrivals) {
                round.go_on(walk, moves);
            }
        }
        let outcome =
            round.accepted.map_or_else(|| Outcome::Shifted(round.shift()), Outcome::Accepted);
        round.graph.finish_nodes(size);
        (outcome, round.steps)
    }

    fn state(&self, node: NodeId) -> u32 {
        match self.graph.state(node) {
            Some(state) => state,
            None if node == self.graph.top_of_stack() => self.config.state,
            None => self.config.stack(self.base).at(self.graph.height(node)),
        }
    }

    /// Starts the actions of a new top node.
    fn begin(&mut self, node: NodeId) {
        let tables = self.tables;
        let state = self.state(node);
        self.may_shift |= self.config.label.is_some_and(|label| tables.starts_label(state, label));
        let action = tables.lr.actions.at(state as usize, self.kind);
        if action != Action::FORK {
            self.act(node, Move { action, rank: None });
            return;
        }
        for (action, rank) in tables.lr.choices(state, self.kind).zip(0..) {
            self.act(node, Move { action, rank: Some(rank) });
        }
    }

    fn act(&mut self, node: NodeId, made: Move) {
        self.steps += 1;
        match Action::decode(made.action) {
            Action::Shift(next) => self.shifts.push((node, next.into(), made)),
            Action::Reduce(production) => {
                let links_left = Reverse(self.tables.lr.productions.at(production.into()).length);
                self.add_walk(Walk { node, links_left, production }, None, Moves::One(made));
            }
            Action::Accept => self.accepted = Some(node),
            Action::Error | Action::Fork => {}
        }
    }

    fn add_walk(&mut self, walk: Walk, passed: Option<Moves>, rest: Moves) {
        self.steps += 1;
        self.pending.entry(walk).or_default().push(Arrival { passed, rest });
    }

    /// The best moves of `walk`, if one of the `arrivals` is better than all before.
    fn keep_best(&mut self, walk: Walk, arrivals: Vec<Arrival>) -> Option<Moves> {
        let sequences = &mut self.graph.sequences;
        let known = self.walks.get(&walk).copied();
        let mut best = None;
        // The last has come over the shortest link, so comparing with it soon finds a difference.
        for Arrival { passed, rest } in arrivals.into_iter().rev() {
            let before = sequences.len();
            let moves = passed.map_or(rest, |passed| sequences.join(passed, rest));
            if best.or(known).is_none_or(|best| sequences.is_better(moves, best, &mut self.steps)) {
                best = Some(moves);
            } else {
                sequences.truncate(before);
            }
        }
        self.walks.insert(walk, best?);
        best
    }

    fn go_on(&mut self, walk: Walk, moves: Moves) {
        let Some(links_left) = walk.links_left.0.checked_sub(1).map(Reverse) else {
            self.finish(walk, moves);
            return;
        };
        for (node, passed) in Vec::from_iter(self.graph.beneath(walk.node)) {
            self.add_walk(Walk { node, links_left, ..walk }, passed, moves);
        }
    }

    /// Links the node for the production's left side to where `walk` has ended.
    fn finish(&mut self, walk: Walk, moves: Moves) {
        let lhs = self.tables.lr.productions.at(walk.production.into()).lhs;
        let state = self.tables.lr.gotos.at(lhs.into(), self.state(walk.node) as u16).into();
        let Some(&top) = self.nodes.get(&state) else {
            let (top, link) = self.graph.add_node(state, walk.node, moves);
            self.nodes.insert(state, top);
            self.links.insert((top, walk.node), link);
            self.begin(top);
            return;
        };
        match self.links.get(&(top, walk.node)) {
            Some(&link) if self.graph.improve(link, moves, &mut self.steps) => {}
            Some(_) => return,
            None => {
                self.links.insert((top, walk.node), self.graph.add_link(top, walk.node, moves));
            }
        }
        let at_top = |links_left, production| Walk {
            node: top,
            links_left: Reverse(links_left),
            production,
        };
        let earlier = self.walks.range(at_top(u16::MAX, 0)..at_top(0, 0));
        for (earlier, rest) in Vec::from_iter(earlier.map(|(&walk, &rest)| (walk, rest))) {
            let links_left = Reverse(earlier.links_left.0 - 1);
            self.add_walk(Walk { node: walk.node, links_left, ..earlier }, Some(moves), rest);
        }
    }

    fn shift(&mut self) -> Vec<NodeId> {
        let mut tops = BTreeMap::new();
        for &(from, state, made) in self.shifts.iter().filter(|_| self.may_shift) {
            if let Some(&top) = tops.get(&state) {
                self.graph.add_link(top, from, Moves::One(made));
            } else {
                tops.insert(state, self.graph.add_node(state, from, Moves::One(made)).0);
            }
        }
        tops.into_values().collect()
    }
}
