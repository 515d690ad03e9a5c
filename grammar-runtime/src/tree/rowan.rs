//! Trees as `rowan` green nodes.

use super::Tree;
use alloc::vec::Vec;
use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

impl<K: Copy> Tree<'_, K> {
    /// The same tree as a `rowan` green node, with each kind turned into `rowan`'s by `convert`.
    /// For the generated enum, `|kind| SyntaxKind(kind as u16)` will do.
    pub fn to_green(&self, mut convert: impl FnMut(K) -> SyntaxKind) -> GreenNode {
        // `GreenNodeBuilder` would hash whole subtrees again and again, to share equal ones.
        let mut children = Vec::new();
        // Each unfinished node's kind, and where its children start.
        let mut open: Vec<(SyntaxKind, usize)> = Vec::new();
        let mut nodes = self.root().walk().peekable();
        while let Some((node, _)) = nodes.next() {
            let kind = convert(node.kind());
            if node.is_leaf() {
                children.push(NodeOrToken::Token(GreenToken::new(kind, node.text())));
            } else {
                open.push((kind, children.len()));
            }
            let next_depth = nodes.peek().map_or(1, |&(_, depth)| depth);
            for (kind, first) in open.drain(next_depth..).rev() {
                let finished = GreenNode::new(kind, children.drain(first..));
                children.push(NodeOrToken::Node(finished));
            }
        }
        GreenNode::new(open[0].0, children)
    }
}
