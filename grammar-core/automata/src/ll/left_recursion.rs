//! Left recursion, also through other nonterminals and behind ones that can be empty.

use super::Refusal;
use crate::bnf::{Bnf, NonterminalId, ProductionId, Sets, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::ids::{Id, IdVec};
use grammar_base::{digraph, limits};
use std::collections::{HashMap, VecDeque};

/// For each nonterminal, those that it can start with, and by which production.
type Corners = IdVec<NonterminalId, Vec<(NonterminalId, ProductionId)>>;

/// The reachable nonterminals, each after all that it can start with.
pub fn order(bnf: &Bnf) -> Result<Vec<NonterminalId>, Refusal> {
    let (sets, reachable) = (Sets::new(bnf), bnf.reachable());
    let mut corners: Corners = IdVec::filled(Vec::new(), bnf.nonterminals.len());
    let mut successors = vec![Vec::new(); corners.len()];
    for (id, production) in bnf.productions.entries().filter(|(_, p)| reachable.contains(p.lhs)) {
        for symbol in sets.leading(&production.rhs) {
            if let Symbol::Nonterminal(inner) = *symbol {
                corners[production.lhs].push((inner, id));
                successors[production.lhs.index()].push(inner.0);
            }
        }
    }
    let (mut order, mut cycles) = (Vec::new(), Vec::new());
    for component in digraph::components(&successors) {
        let first = NonterminalId(component[0]);
        if component.len() > 1 || successors[first.index()].contains(&first.0) {
            let members = component.into_iter().map(NonterminalId).collect();
            cycles.push(shortest_cycle(&corners, &members));
        } else if reachable.contains(first) {
            order.push(first);
        }
    }
    cycles.sort_unstable();
    if cycles.is_empty() { Ok(order) } else { Err(Refusal::LeftRecursion(cycles)) }
}

/// Searches breadth first from each member in turn; in a huge component, only from the first few.
fn shortest_cycle(corners: &Corners, members: &BitSet<NonterminalId>) -> Vec<ProductionId> {
    let edges: usize = members.iter().map(|member| corners[member].len()).sum();
    let roots = members.iter().take(1 + limits::CYCLE_STEPS / edges);
    let cycles = roots.filter_map(|root| cycle_through(root, corners, members));
    cycles.min_by_key(Vec::len).unwrap_or_default()
}

fn cycle_through(
    root: NonterminalId,
    corners: &Corners,
    members: &BitSet<NonterminalId>,
) -> Option<Vec<ProductionId>> {
    let (mut queue, mut reached_from) = (VecDeque::from([root]), HashMap::new());
    while !reached_from.contains_key(&root) {
        let outer = queue.pop_front()?;
        for &(inner, production) in &corners[outer] {
            if members.contains(inner) && !reached_from.contains_key(&inner) {
                reached_from.insert(inner, (outer, production));
                queue.push_back(inner);
            }
        }
    }
    let (mut cycle, mut current) = (Vec::new(), root);
    while cycle.is_empty() || current != root {
        let (outer, production) = reached_from[&current];
        cycle.push(production);
        current = outer;
    }
    cycle.reverse();
    Some(cycle)
}
