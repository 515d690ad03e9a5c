//! Directed graphs, given as each node's successors.

use crate::bitset::BitSet;
use crate::ids::Id;

/// The strongly connected components, each after all that it leads to (Tarjan, 1972).
pub fn components(successors: &[Vec<u32>]) -> Vec<Vec<u32>> {
    const FINISHED: usize = usize::MAX;
    // The lowest height of `open` that each node is known to reach; 0 before its visit.
    let mut lowest = vec![0; successors.len()];
    let lowest = lowest.as_mut_slice();
    let (mut components, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if lowest[root] == 0 {
            path.push((root, 1, 0));
        }
        'path: while let Some((node, height, mut edge)) = path.pop() {
            if lowest[node] == 0 {
                open.push(node as u32);
                lowest[node] = height;
            }
            let edges = successors[node].as_slice();
            while edge < edges.len() {
                let next = edges[edge] as usize;
                if lowest[next] == 0 {
                    path.push((node, height, edge));
                    path.push((next, open.len() + 1, 0));
                    continue 'path;
                }
                if lowest[next] < lowest[node] {
                    lowest[node] = lowest[next];
                }
                edge += 1;
            }
            if lowest[node] == height {
                let component = open.split_off(height - 1);
                for &member in &component {
                    lowest[member as usize] = FINISHED;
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
