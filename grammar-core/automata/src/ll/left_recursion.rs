//! Left recursion, also through other nonterminals and behind ones that can be empty.
//!
//! The *left corners* of a nonterminal are those that it can start with. With `a ::= n b "x"; b ::= a | "y"; n ::= ε;`,
//! those of `a` are `n` and `b`, and that of `b` is `a`. Left recursion is a cycle in this graph, and finding the
//! components takes linear time. For the error, a breadth-first search then picks a shortest cycle in each.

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
    let sets = Sets::new(bnf);
    let reachable = bnf.reachable();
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
    let mut order = Vec::new();
    let mut cycles = Vec::new();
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
    let mut queue = VecDeque::from([root]);
    let mut reached_from = HashMap::new();
    while !reached_from.contains_key(&root) {
        let outer = queue.pop_front()?;
        for &(inner, production) in &corners[outer] {
            if members.contains(inner) && !reached_from.contains_key(&inner) {
                reached_from.insert(inner, (outer, production));
                queue.push_back(inner);
            }
        }
    }
    let mut cycle = Vec::new();
    let mut current = root;
    while cycle.is_empty() || current != root {
        let (outer, production) = reached_from[&current];
        cycle.push(production);
        current = outer;
    }
    cycle.reverse();
    Some(cycle)
}
