//! The graph-structured stack: each path down from a node is a stack of LR states.
//!
//! Stacks that are in one state after one token share a node, and so all their work until they
//! reduce past it. That is why nested forks do not multiply. The lowest nodes are the entries of the
//! real stack, which are not copied.

use super::moves::{Move, Moves, Sequences};
use alloc::vec::Vec;

/// An entry of the real stack by its height, or else a node above those. Later ones are greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(u32);

#[derive(Clone, Copy)]
pub(super) struct LinkId(u32);

struct Node {
    state: u32,
    /// The oldest link, which leads to an earlier node. Later ones can make cycles of empty rules.
    link: LinkId,
    /// By the oldest links.
    height: u32,
    is_one_stack: bool,
}

struct Link {
    to: NodeId,
    /// The best way to have read the symbol between the two nodes.
    moves: Moves,
    /// Another link of the same node.
    next: Option<LinkId>,
}

pub(super) struct Graph {
    /// The number of `nodes[0]`.
    first: u32,
    nodes: Vec<Node>,
    links: Vec<Link>,
    pub sequences: Sequences,
}

#[derive(Clone, Copy)]
pub(super) struct Size {
    nodes: usize,
    links: usize,
    joins: usize,
}

impl Size {
    pub fn entries(self) -> usize {
        self.nodes + self.links + self.joins
    }
}

impl Graph {
    /// For a parser with `height` entries beneath its state.
    pub fn above(height: usize) -> Self {
        let first = height as u32 + 1;
        let sequences = Sequences::default();
        Graph { first, nodes: Vec::new(), links: Vec::new(), sequences }
    }

    pub fn top_of_stack(&self) -> NodeId {
        NodeId(self.first - 1)
    }

    fn node(&self, id: NodeId) -> Option<&Node> {
        id.0.checked_sub(self.first).map(|index| &self.nodes[index as usize])
    }

    /// `None` for an entry of the real stack.
    pub fn state(&self, id: NodeId) -> Option<u32> {
        self.node(id).map(|node| node.state)
    }

    pub fn height(&self, id: NodeId) -> usize {
        self.node(id).map_or(id.0, |node| node.height) as usize
    }

    /// Whether just one path leads down from `id`.
    pub fn is_one_stack(&self, id: NodeId) -> bool {
        self.node(id).is_none_or(|node| node.is_one_stack)
    }

    /// The nodes right beneath `id`, with the moves between. The real stack was read before the fork,
    /// so it has no moves.
    pub fn beneath(&self, id: NodeId) -> impl Iterator<Item = (NodeId, Option<Moves>)> {
        let link = |id: LinkId| &self.links[id.0 as usize];
        let first = self.node(id).map(|node| link(node.link));
        let links = core::iter::successors(first, move |last| last.next.map(link));
        let on_stack = first.is_none().then(|| (NodeId(id.0 - 1), None));
        links.map(|link| (link.to, Some(link.moves))).chain(on_stack)
    }

    pub fn add_node(&mut self, state: u32, to: NodeId, moves: Moves) -> (NodeId, LinkId) {
        let link = LinkId(self.links.len() as u32);
        let height = self.height(to) as u32 + 1;
        self.links.push(Link { to, moves, next: None });
        self.nodes.push(Node { state, link, height, is_one_stack: false });
        (NodeId(self.first + self.nodes.len() as u32 - 1), link)
    }

    pub fn add_link(&mut self, from: NodeId, to: NodeId, moves: Moves) -> LinkId {
        let oldest = self.nodes[(from.0 - self.first) as usize].link;
        let link = self.links.len();
        let next = self.links[oldest.0 as usize].next.replace(LinkId(link as u32));
        self.links.push(Link { to, moves, next });
        LinkId(link as u32)
    }

    /// Gives `link` these moves, if they are better than its own.
    pub fn improve(&mut self, link: LinkId, moves: Moves, steps: &mut usize) -> bool {
        let link = &mut self.links[link.0 as usize];
        let is_better = self.sequences.is_better(moves, link.moves, steps);
        if is_better {
            link.moves = moves;
        }
        is_better
    }

    /// The nodes that were added since the graph had `size` get no more links.
    pub fn finish_nodes(&mut self, size: Size) {
        for index in size.nodes..self.nodes.len() {
            let Link { to, next, .. } = self.links[self.nodes[index].link.0 as usize];
            self.nodes[index].is_one_stack = next.is_none() && self.is_one_stack(to);
        }
    }

    /// The moves since the fork, along the oldest links from `top`.
    pub fn moves_to(&self, mut top: NodeId) -> impl Iterator<Item = Move> {
        let mut pending = Vec::new();
        while let Some(node) = self.node(top) {
            let link = &self.links[node.link.0 as usize];
            pending.push(link.moves);
            top = link.to;
        }
        core::iter::from_fn(move || self.sequences.pop_move(&mut pending))
    }

    pub fn size(&self) -> Size {
        Size { nodes: self.nodes.len(), links: self.links.len(), joins: self.sequences.len() }
    }

    pub fn truncate(&mut self, size: Size) {
        self.nodes.truncate(size.nodes);
        self.links.truncate(size.links);
        self.sequences.truncate(size.joins);
    }
}
