//! Drops the states that lead to no match, and merges those that behave alike, by Hopcroft's
//! partition refinement (1971).
//!
//! The states start in one *block* for each thing that they accept. A block is split if, on some class, only
//! some of its states lead into another block, the *splitter*. For `ax|bx`, the start is split from the states
//! after `a` and after `b`, since only those lead to the match. Nothing splits those two, so they become one.
//!
//! Only the smaller half of a split has to serve as a splitter again, so n states and m edges take
//! O(m log n) steps. Missing edges need no dead state, because every first block is used to split the others.

use super::StateId;
use super::dfa::Dfa;
use grammar_base::ids::IdVec;

pub(super) fn minimise(dfa: &Dfa) -> Dfa {
    let incoming = dfa.incoming();
    let accepting = dfa.accepts.ids().filter(|&state| dfa.accepts[state].is_some()).collect();
    let live = dfa.leads_to(&incoming, accepting);

    let mut order: Vec<StateId> = dfa.accepts.ids().collect();
    order.sort_by_key(|&state| (live[state], dfa.accepts[state]));
    let mut partition = Partition::new(
        order.chunk_by(|&a, &b| (live[a], dfa.accepts[a]) == (live[b], dfa.accepts[b])),
        order.len(),
    );

    // A split gives its smaller half a new number, so going through the numbers once is enough.
    let mut sources = vec![Vec::new(); dfa.class_count];
    let mut splitter = 0;
    let sources = sources.as_mut_slice();
    while splitter < partition.blocks.len() {
        for &state in partition.members(splitter).iter().filter(|&&state| live[state]) {
            for &(source, class) in &incoming[state] {
                sources[class.0 as usize].push(source);
            }
        }
        for states in sources.iter_mut() {
            if !states.is_empty() {
                partition.split(states);
                states.clear();
            }
        }
        splitter += 1;
    }

    // Each block keeps its first state, so the numbering stays nearest first.
    let mut kept: IdVec<StateId, StateId> = IdVec::new();
    let mut of_block = vec![None; partition.blocks.len()];
    let mut renamed = vec![None; order.len()];
    for state in dfa.accepts.ids().filter(|state| live[*state] || dfa.starts.contains(state)) {
        let block = partition.block_of[state.0 as usize];
        renamed[state.0 as usize] = Some(*of_block[block].get_or_insert_with(|| kept.push(state)));
    }
    let starts = dfa.starts.iter().filter_map(|start| renamed[start.0 as usize]).collect();
    for s in dfa.starts.iter().filter(|&&start| !live[start]) {
        renamed[s.0 as usize] = None;
    }
    let renamed = renamed.as_slice();
    let mut edges = Vec::new();
    for &state in kept.iter() {
        edges.extend(dfa.row(state).iter().map(|&target| renamed[target?.0 as usize]));
    }
    let accepts = kept.iter().map(|&state| dfa.accepts[state]).collect();
    Dfa { class_count: dfa.class_count, edges, starts, accepts }
}

/// A range of `Partition::states`. During a split, its first `marked` states are the chosen ones.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    states: Vec<StateId>,
    index_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn new<'s>(groups: impl Iterator<Item = &'s [StateId]>, len: usize) -> Self {
        let mut states = Vec::new();
        let mut blocks = Vec::new();
        let mut index_of = vec![0; len];
        let mut block_of = vec![0; len];
        for group in groups {
            let start = states.len();
            for &state in group {
                index_of[state.0 as usize] = states.len();
                block_of[state.0 as usize] = blocks.len();
                states.push(state);
            }
            blocks.push(Block { start, end: states.len(), marked: 0 });
        }
        Partition { states, index_of, block_of, blocks }
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts the states of `chosen`, which are distinct, from the others in their blocks.
    fn split(&mut self, chosen: &[StateId]) {
        let states = self.states.as_mut_slice();
        let index_of = self.index_of.as_mut_slice();
        let block_of = self.block_of.as_mut_slice();
        let blocks = self.blocks.as_mut_slice();
        let mut touched = Vec::new();
        for &state in chosen {
            let number = block_of[state.0 as usize];
            let block = &mut blocks[number];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                touched.push(number);
            }
            let from = index_of[state.0 as usize];
            let to = block.start + block.marked;
            let displaced = states[to];
            states[to] = state;
            states[from] = displaced;
            index_of[displaced.0 as usize] = from;
            index_of[state.0 as usize] = to;
            block.marked += 1;
        }
        for number in touched {
            let Block { start, end, marked } = self.blocks[number];
            let front = Block { start, end: start + marked, marked: 0 };
            let back = Block { start: start + marked, end, marked: 0 };
            let (small, large) =
                if 2 * marked <= end - start { (front, back) } else { (back, front) };
            self.blocks[number] = large;
            if small.start < small.end {
                for state in &states[small.start..small.end] {
                    block_of[state.0 as usize] = self.blocks.len();
                }
                self.blocks.push(small);
            }
        }
    }
}
