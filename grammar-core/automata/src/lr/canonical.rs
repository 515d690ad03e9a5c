//! Canonical LR(1) (Knuth, 1965): a state for each core and each list of kernel lookaheads.
//!
//! With `s ::= "a" e ";" | "b" e ","; e ::= NUM;`, the core `e ::= NUM •` becomes two states: one with the
//! lookahead `;`, and one with `,`. No closure is computed again, since [`Origins`] gives the lookahead of
//! every slot from those of the kernel. The time is linear in the result, which for a programming language
//! has some tens of times the states of LALR(1).

use super::automaton::{Automaton, CoreId, Node, check_size};
use super::lookaheads::Origins;
use super::{Refusal, StateId};
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::TokenSet;
use std::collections::HashMap;

/// The canonical states of an LR(0) automaton.
pub fn split(lr0: &Automaton) -> Result<IdVec<StateId, Node>, Refusal> {
    let origins: IdVec<CoreId, _> = lr0.cores.iter().map(Origins::new).collect();
    // Few lookaheads are distinct, so a state holds their numbers: its core's, then one an item.
    let mut sets = vec![TokenSet::new()];
    let mut set_numbers = HashMap::new();
    let mut keys: Vec<Vec<u32>> = (0..lr0.start_count as u32).map(|core| vec![core, 0]).collect();
    let mut states = HashMap::new();
    let mut nodes = IdVec::new();
    let mut entries = 0;
    let mut key = Vec::new();
    while let Some(current) = keys.get(nodes.len()) {
        let core = CoreId(current[0]);
        let unsplit = StateId(current[0]);
        let kernel: Vec<_> = current[1..].iter().map(|&set| sets[set as usize].clone()).collect();
        let mut slots = Vec::new();
        for slot in origins[core].always.ids() {
            let lookahead = origins[core].lookahead(slot, &kernel);
            slots.push(*set_numbers.entry(lookahead).or_insert_with_key(|lookahead| {
                sets.push(lookahead.clone());
                sets.len() as u32 - 1
            }));
        }
        let mut transitions = lr0.nodes[unsplit].transitions.clone();
        for (edge, (_, target)) in lr0.edges(unsplit).iter().zip(&mut transitions) {
            key.clear();
            key.push(edge.to.0);
            for source in edge.sources {
                key.push(slots[source.index()]);
            }
            *target = states.get(&key).copied().unwrap_or_else(|| {
                let new = StateId::new(keys.len());
                states.insert(key.clone(), new);
                keys.push(key.clone());
                new
            });
        }
        entries += lr0.cores[core].entries;
        check_size(keys.len(), entries)?;
        nodes.push(Node { core, transitions, muted: Vec::new() });
    }
    Ok(nodes)
}
