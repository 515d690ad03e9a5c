//! Directed graphs, given as each node's successors.
//!
//! Many sets are defined by "this one includes that one". With `a ::= b | "x"; b ::= a "y" | c; c ::= "z";`,
//! FIRST flows along the edges `a → b`, `b → a` and `b → c`. The strongly connected components are `{c}` and
//! then `{a, b}`. The members of a component have one set, so taking the components in that order gives
//! `c` the set `{z}`, and both `a` and `b` the set `{x, z}`, with no iteration to a fixed point. This is the
//! *digraph* algorithm of DeRemer and Pennello (1982). It takes one union for each edge.

use crate::bitset::BitSet;
use crate::ids::Id;

/// A node on the path of the depth-first search, which is kept in a vector so that nothing recurses.
struct Visit {
    node: usize,
    /// The height of Tarjan's stack with the node on it.
    height: usize,
    next_edge: usize,
}

/// The strongly connected components, each after all that it leads to (Tarjan, 1972).
pub fn components(successors: &[Vec<u32>]) -> Vec<Vec<u32>> {
    const UNVISITED: usize = 0;
    const FINISHED: usize = usize::MAX;
    // For each node, the lowest height of the stack that it is known to reach.
    let mut low_links = vec![UNVISITED; successors.len()];
    let low_links = low_links.as_mut_slice();
    let mut components = Vec::new();
    let mut stack = Vec::new();
    let mut path = Vec::new();
    for root in 0..successors.len() {
        if low_links[root] == UNVISITED {
            path.push(Visit { node: root, height: 1, next_edge: 0 });
        }
        'path: while let Some(Visit { node, height, mut next_edge }) = path.pop() {
            if low_links[node] == UNVISITED {
                stack.push(node as u32);
                low_links[node] = height;
            }
            let edges = successors[node].as_slice();
            while next_edge < edges.len() {
                let next = edges[next_edge] as usize;
                if low_links[next] == UNVISITED {
                    // This edge is looked at again once the search comes back from `next`.
                    path.push(Visit { node, height, next_edge });
                    path.push(Visit { node: next, height: stack.len() + 1, next_edge: 0 });
                    continue 'path;
                }
                if low_links[next] < low_links[node] {
                    low_links[node] = low_links[next];
                }
                next_edge += 1;
            }
            if low_links[node] == height {
                let component = stack.split_off(height - 1);
                for &member in &component {
                    low_links[member as usize] = FINISHED;
                }
                components.push(component);
            }
        }
    }
    components
}

/// The nodes that lead back to themselves.
pub fn on_cycles(successors: &[Vec<u32>]) -> Vec<u32> {
    let mut nodes = Vec::new();
    for component in components(successors) {
        if component.len() > 1 || successors[component[0] as usize].contains(&component[0]) {
            nodes.extend(component);
        }
    }
    nodes
}

/// Adds to each node's set those of all nodes that it leads to, with one union for each edge.
pub fn close<I: Id>(sets: &mut [BitSet<I>], successors: &[Vec<u32>]) {
    for component in components(successors) {
        let mut union = std::mem::take(&mut sets[component[0] as usize]);
        for &member in &component {
            for &next in &successors[member as usize] {
                union.union_with(&sets[next as usize]);
            }
        }
        for &member in &component[1..] {
            sets[member as usize] = union.clone();
        }
        sets[component[0] as usize] = union;
    }
}
