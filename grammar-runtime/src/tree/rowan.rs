//! Trees as `rowan` green nodes.

use super::Tree;
use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};

impl<K: Copy> Tree<'_, K> {
    /// The same tree as a `rowan` green node, with each kind turned into `rowan`'s by `convert`.
    /// For the generated enum, `|kind| SyntaxKind(kind as u16)` will do.
    pub fn to_green(&self, mut convert: impl FnMut(K) -> SyntaxKind) -> GreenNode {
        let (mut builder, mut open) = (GreenNodeBuilder::new(), 0);
        for (node, depth) in self.root().walk() {
            (depth..open).for_each(|_| builder.finish_node());
            open = depth;
            if node.is_leaf() {
                builder.token(convert(node.kind()), node.text());
            } else {
                builder.start_node(convert(node.kind()));
                open += 1;
            }
        }
        (0..open).for_each(|_| builder.finish_node());
        builder.finish()
    }
}
