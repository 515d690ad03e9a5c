//! Precedence functions: two numbers for each token, which compare as the tokens do.
//!
//! Each relation is an edge from the greater of `f(a)` and `g(b)` to the lesser, and a node's
//! number is the longest path from it. A cycle through a strict edge shows that there are none.

use super::{Relation, Table};
use grammar_core::model::TokenId;
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    F(TokenId),
    G(TokenId),
}

pub enum Functions {
    /// In the order of [`Table::tokens`].
    Exist { f: Vec<usize>, g: Vec<usize> },
    /// Each node with its relation to the next; the last leads back to the first.
    Cycle(Vec<(Node, Relation)>),
}

impl Table {
    pub fn functions(&self) -> Functions {
        let count = self.tokens.len();
        let index: BTreeMap<_, _> = self.tokens.iter().copied().zip(0..).collect();
        // For each node, the nodes that it is greater than or equal to.
        let mut edges = vec![Vec::new(); 2 * count];
        for ((left, right), relations) in &self.relations {
            let (f, g) = (index[left], count + index[right]);
            for relation in relations {
                match relation {
                    Relation::Takes => edges[f].push((g, Relation::Takes)),
                    Relation::Yields => edges[g].push((f, Relation::Takes)),
                    Relation::Equals => {
                        edges[f].push((g, Relation::Equals));
                        edges[g].push((f, Relation::Equals));
                    }
                }
            }
        }
        // Bellman-Ford: without a cycle, no path has more edges than there are nodes.
        let mut numbers = vec![0; 2 * count];
        for _ in 0..=2 * count {
            let before = numbers.clone();
            for (from, &(to, relation)) in all(&edges) {
                let least = numbers[to] + usize::from(relation == Relation::Takes);
                numbers[from] = numbers[from].max(least);
            }
            if numbers == before {
                let g = numbers.split_off(count);
                return Functions::Exist { f: numbers, g };
            }
        }
        let node = |i: usize| match i.checked_sub(count) {
            None => Node::F(self.tokens[i]),
            Some(i) => Node::G(self.tokens[i]),
        };
        let cycle = (0..2 * count).find_map(|start| strict_cycle(&edges, start));
        let cycle = cycle.expect("numbers grow without end only on a cycle");
        Functions::Cycle(cycle.into_iter().map(|(i, relation)| (node(i), relation)).collect())
    }
}

type Edge = (usize, Relation);

fn all(edges: &[Vec<Edge>]) -> impl Iterator<Item = (usize, &Edge)> {
    edges.iter().enumerate().flat_map(|(from, edges)| edges.iter().map(move |edge| (from, edge)))
}

/// A shortest way from `start` back to it that begins with a strict edge.
fn strict_cycle(edges: &[Vec<Edge>], start: usize) -> Option<Vec<Edge>> {
    let mut came_by = vec![None; edges.len()];
    let mut work = VecDeque::from([start]);
    while came_by[start].is_none() {
        let from = work.pop_front()?;
        for &(to, relation) in &edges[from] {
            if came_by[to].is_none() && (from != start || relation == Relation::Takes) {
                came_by[to] = Some((from, relation));
                work.push_back(to);
            }
        }
    }
    let earlier = |&(node, _): &Edge| came_by[node].filter(|_| node != start);
    let mut cycle: Vec<_> = std::iter::successors(came_by[start], earlier).collect();
    cycle.reverse();
    Some(cycle)
}
