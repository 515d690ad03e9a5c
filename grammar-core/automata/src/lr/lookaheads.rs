//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982): one union for each edge of a graph, by strongly connected components.
//!
//! The nodes are the slots of all states. With `s ::= "a" e ";" | "b" e ","; e ::= NUM;`, the slot of `e` has
//! `;` in the state after `a`, and `,` in the state after `b`. Both lead on `NUM` to the one state with the
//! item `e ::= NUM •`. So that item includes both slots, and its lookahead is `;` and `,`.
//!
//! Two departures make it one pass. FIRST of the rest of an item gives what the paper's `reads`
//! relation does. And kernel items are nodes beside the nonterminal transitions, so `includes`
//! and `lookback` go back one transition at a time; state splitting needs those sets too.

use super::StateId;
use super::automaton::{Automaton, Core, Slot};
use grammar_base::bitset::BitSet;
use grammar_base::digraph;
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::TokenSet;

/// For each slot of each state, every token that can follow it there.
pub struct Lookaheads {
    sets: Vec<TokenSet>,
    first_slot: IdVec<StateId, u32>,
}

impl Lookaheads {
    pub fn new(automaton: &Automaton) -> Self {
        let mut sets = Vec::new();
        let mut first_slot = IdVec::new();
        let mut includes: Vec<Vec<u32>> = Vec::new();
        for state in automaton.nodes.ids() {
            let core = automaton.core(state);
            let first = sets.len() as u32;
            first_slot.push(first);
            sets.extend_from_slice(&core.spontaneous);
            for slots in &core.includes {
                includes.push(slots.iter().map(|slot| first + slot).collect());
            }
        }
        let includes = includes.as_mut_slice();
        for (state, node) in automaton.nodes.entries() {
            let first = first_slot[state];
            let mutes = !node.muted.is_empty();
            for edge in automaton.edges(state) {
                if mutes && node.muted.contains(&edge.to) {
                    continue;
                }
                let target = first_slot[edge.to] as usize;
                let mut index = 0;
                while index < edge.sources.len() {
                    includes[target + index].push(first + edge.sources[index].0);
                    index += 1;
                }
            }
        }
        digraph::close(&mut sets, includes);
        Lookaheads { sets, first_slot }
    }

    pub fn of(&self, state: StateId, slot: Slot) -> &TokenSet {
        &self.sets[(self.first_slot[state] + slot.0) as usize]
    }
}

/// The lookahead of each slot of a core, as a function of the lookaheads of its kernel.
pub struct Origins {
    /// What it has in every context.
    pub always: IdVec<Slot, TokenSet>,
    /// The kernel items whose lookaheads it has as well.
    pub kernel: IdVec<Slot, BitSet<Slot>>,
}

impl Origins {
    pub fn new(core: &Core) -> Self {
        let mut always = core.spontaneous.clone();
        let mut kernel = vec![BitSet::new(); always.len()];
        for (index, set) in kernel.iter_mut().enumerate().take(core.kernel.len()) {
            set.insert(Slot::new(index));
        }
        if always.len() > core.kernel.len() {
            digraph::close(&mut always, &core.includes);
            digraph::close(&mut kernel, &core.includes);
        }
        Origins { always: always.into(), kernel: kernel.into() }
    }

    pub fn lookahead(&self, slot: Slot, kernel: &[TokenSet]) -> TokenSet {
        let mut lookahead = self.always[slot].clone();
        for item in self.kernel[slot].iter() {
            lookahead.union_with(&kernel[item.index()]);
        }
        lookahead
    }
}
