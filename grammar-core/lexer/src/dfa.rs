//! The deterministic automaton, and the subset construction that makes it (Rabin and Scott, 1959).
//!
//! A state is the set of nodes in which the nondeterministic automaton can be. With `"if"` and `NAME = [a-z]+`:
//!
//! ```text
//! after i      before the `f` of "if", in the loop of NAME, at the end of NAME
//! after if     at the end of "if", in the loop of NAME, at the end of NAME
//! after ix     in the loop of NAME, at the end of NAME
//! ```
//!
//! The states can be exponential in the nodes, as for `[ab]*a[ab]{20}`, so the work is held to
//! [`limits::LEXER_STEPS`].

use super::nfa::{Nfa, Node, NodeId};
use super::{AcceptId, Alphabet, ClassId, StateId};
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{MatcherId, ModeId};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub(super) struct Dfa {
    pub class_count: usize,
    /// A row of `class_count` cells for each state.
    pub edges: Vec<Option<StateId>>,
    pub starts: IdVec<ModeId, StateId>,
    pub accepts: IdVec<StateId, Option<AcceptId>>,
}

/// For each state, the edges that lead to it.
pub(super) type Incoming = IdVec<StateId, Vec<(StateId, ClassId)>>;

/// For each state, the matchers whose text ends there, in ascending order.
pub(super) type Endings = IdVec<StateId, Vec<MatcherId>>;

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        self.edges.as_slice()[state.0 as usize * self.class_count + class.0 as usize]
    }

    pub fn row(&self, state: StateId) -> &[Option<StateId>] {
        &self.edges[state.0 as usize * self.class_count..][..self.class_count]
    }

    pub fn incoming(&self) -> Incoming {
        let mut incoming = IdVec::filled(Vec::new(), self.accepts.len());
        for state in self.accepts.ids() {
            let row = self.row(state);
            let mut class = 0;
            while class < row.len() {
                if let Some(target) = row[class] {
                    incoming[target].push((state, ClassId(class as u32)));
                }
                class += 1;
            }
        }
        incoming
    }

    /// For each state, whether one of `goals` can be reached from it.
    pub fn leads_to(&self, incoming: &Incoming, mut goals: Vec<StateId>) -> IdVec<StateId, bool> {
        let mut leads = vec![false; self.accepts.len()];
        let marks = leads.as_mut_slice();
        for goal in &goals {
            marks[goal.0 as usize] = true;
        }
        while let Some(state) = goals.pop() {
            for &(source, _) in &incoming[state] {
                if !marks[source.0 as usize] {
                    marks[source.0 as usize] = true;
                    goals.push(source);
                }
            }
        }
        leads.into()
    }

    pub fn shortest_paths(&self) -> Paths {
        let mut last_edges = IdVec::filled(None, self.accepts.len());
        let mut seen = IdVec::filled(false, self.accepts.len());
        for &start in self.starts.iter() {
            seen[start] = true;
        }
        let mut nearest_first = self.starts.to_vec();
        let mut done = 0;
        while let Some(&state) = nearest_first.get(done) {
            for (class, &target) in self.row(state).iter().enumerate() {
                if let Some(target) = target.filter(|&target| !seen[target]) {
                    seen[target] = true;
                    last_edges[target] = Some((state, ClassId(class as u32)));
                    nearest_first.push(target);
                }
            }
            done += 1;
        }
        Paths { nearest_first, last_edges }
    }
}

/// A shortest way from a start to each state.
pub(super) struct Paths {
    pub nearest_first: Vec<StateId>,
    last_edges: IdVec<StateId, Option<(StateId, ClassId)>>,
}

impl Paths {
    pub fn text(&self, state: StateId, alphabet: &Alphabet) -> Vec<u8> {
        let edges = std::iter::successors(self.last_edges[state], |edge| self.last_edges[edge.0]);
        let mut text = Vec::new();
        for (_, class) in edges.collect::<Vec<_>>().into_iter().rev() {
            alphabet.write_sample(class, &mut text);
        }
        text
    }
}

/// Makes an automaton whose states, numbered nearest first, accept nothing yet. Past a limit, it
/// returns the matcher that seems most to blame.
pub(super) fn determinise(
    nfa: &Nfa,
    class_count: usize,
) -> Result<(Dfa, Endings), Option<MatcherId>> {
    let mut subsets = Subsets {
        nfa,
        members: IdVec::new(),
        by_members: HashMap::new(),
        by_node: vec![None; nfa.nodes.len()],
        seen: vec![false; nfa.nodes.len()],
        steps: 0,
    };
    let starts = nfa.starts.iter().map(|nodes| subsets.state(nodes)).collect();
    let mut edges = Vec::new();
    let mut endings = Endings::new();
    let mut targets = vec![Vec::new(); class_count];
    let targets = targets.as_mut_slice();
    while endings.len() < subsets.members.len() {
        let state = endings.push(Vec::new());
        for &node in &subsets.members[state] {
            match nfa.nodes[node] {
                Node::Step { set, next } => {
                    subsets.steps += nfa.sets[set].len();
                    if subsets.steps > limits::LEXER_STEPS {
                        break;
                    }
                    for class in &nfa.sets[set] {
                        targets[class.0 as usize].push(next);
                    }
                }
                Node::End(matcher) => endings[state].push(matcher),
                Node::Branch(_) => {}
            }
        }
        // Each pair of matchers that end here may have to be looked at as a tie.
        subsets.steps += (2 * endings[state].len()).pow(2);
        for nodes in targets.iter_mut() {
            if subsets.steps > limits::LEXER_STEPS {
                break;
            }
            edges.push(if nodes.is_empty() { None } else { Some(subsets.state(nodes)) });
            nodes.clear();
        }
        // Minimising may yet shrink the table, so it gets some room beyond its final limit.
        if subsets.members.len() > limits::LEXER_STATES
            || subsets.steps > limits::LEXER_STEPS
            || edges.len() > 2 * limits::LEXER_CELLS
        {
            return Err(nfa.main_owner(&subsets.members[state]));
        }
    }
    let accepts = IdVec::filled(None, endings.len());
    Ok((Dfa { class_count, edges, starts, accepts }, endings))
}

/// The states found so far, each a set of nodes.
struct Subsets<'n> {
    nfa: &'n Nfa,
    members: IdVec<StateId, Vec<NodeId>>,
    by_members: HashMap<Vec<NodeId>, StateId>,
    /// Most edges lead to one node, such as the loop of the pattern for names: this spares them
    /// the closure and the hashing.
    by_node: Vec<Option<StateId>>,
    seen: Vec<bool>,
    steps: usize,
}

impl Subsets<'_> {
    fn state(&mut self, nodes: &[NodeId]) -> StateId {
        if let [node] = nodes
            && let Some(state) = self.by_node.as_slice()[node.0 as usize]
        {
            return state;
        }
        let (members, visited) = self.nfa.closure(nodes, &mut self.seen);
        // A visit costs several times what following an edge does.
        self.steps += 4 * visited;
        let entry = self.by_members.entry(members);
        let state = *entry.or_insert_with_key(|members| self.members.push(members.clone()));
        if let [node] = nodes {
            self.by_node[node.0 as usize] = Some(state);
        }
        state
    }
}
