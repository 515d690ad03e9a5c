//! Lossless syntax trees. Nodes live in one vector and name each other by index, so building,
//! walking and dropping a tree use no recursion.

mod build;
#[cfg(feature = "rowan")]
mod rowan;

pub use build::{Kinds, TreeBuilder, TreeRule, tree};

use crate::error::Error;
use crate::text::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt::{self, Debug};
use core::ops::{Index, Range};

/// No node.
const NOWHERE: u32 = u32::MAX;

/// The kinds that every tree has. The grammar's tokens follow, and then its rules.
const SKIPPED: u16 = 0;
const ERROR: u16 = 1;
const MISSING: u16 = 2;
const FIRST_TOKEN: u16 = 3;

#[derive(Clone, Copy)]
struct Record {
    start: u32,
    end: u32,
    parent: u32,
    first_child: u32,
    next_sibling: u32,
    /// An index into [`Kinds`].
    kind: u16,
    /// For a missing token, which one; otherwise `kind`.
    name: u16,
}

/// What `tree_…` returns: all of the input, valid or not, under nodes named after the rules.
///
/// `K` is the enum that the grammar generates, and `I` is `str`, or `[u8]` under `#[bytes]`.
///
/// ```
/// # use grammar_runtime::grammar;
/// grammar! {
///     grammar Pairs;
///     token WORD = r"[a-z]+";
///     #[tree]
///     pub pairs ::= pair*;
///     pair ::= WORD "=" WORD;
/// }
///
/// let tree = Pairs::tree_pairs("a = b  c d");
/// let pairs = tree.root().children().filter(|node| node.kind() == PairsKind::Pair);
/// assert_eq!(pairs.map(|pair| pair.text()).collect::<Vec<_>>(), ["a = b", "c d"]);
/// assert_eq!(tree.errors().len(), 1);
/// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "a = b  c d");
/// ```
pub struct Tree<'input, K, I: ?Sized = str> {
    text: &'input I,
    kinds: Kinds<'input, K>,
    /// The root is the last.
    records: Vec<Record>,
    /// The leaves that have text, in order.
    leaves: Vec<u32>,
    errors: Vec<Error<Infallible>>,
}

impl<'input, K: Copy, I: ?Sized> Tree<'input, K, I> {
    /// The node of the rule that was parsed. It covers the whole input.
    pub fn root(&self) -> Node<'_, 'input, K, I> {
        Node { tree: self, index: self.records.len() as u32 - 1 }
    }

    /// The syntax errors, as `recover_…` reports them.
    pub fn errors(&self) -> &[Error<Infallible>] {
        &self.errors
    }

    /// Every token and all skipped text, in order. Their texts join to the input.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_, 'input, K, I>> {
        self.root().leaves()
    }

    /// The leaf that holds the byte at `offset`; `None` at or past the end of the input.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, K, I>> {
        let ends_before = |&leaf: &u32| self.records[leaf as usize].end as usize <= offset;
        let index = *self.leaves.get(self.leaves.partition_point(ends_before))?;
        Some(Node { tree: self, index })
    }
}

/// A rule's match, a token, skipped text, text that recovery left out, or a token that it assumed.
pub struct Node<'tree, 'input, K, I: ?Sized = str> {
    tree: &'tree Tree<'input, K, I>,
    index: u32,
}

impl<'input, K: Copy, I: ?Sized> Node<'_, 'input, K, I> {
    fn record(self) -> Record {
        self.tree.records[self.index as usize]
    }

    fn link(self, index: u32) -> Option<Self> {
        (index != NOWHERE).then_some(Node { tree: self.tree, index })
    }

    /// What it is.
    pub fn kind(self) -> K {
        self.tree.kinds.all[usize::from(self.record().kind)].0
    }

    /// The name of its rule or token as the grammar writes it, `skipped` or `error`. A missing
    /// node has the name of the token that is missing.
    pub fn name(self) -> &'input str {
        self.tree.kinds.all[usize::from(self.record().name)].1
    }

    /// Where it is. Except at the root, there is no skipped text at either end.
    pub fn span(self) -> Span {
        Span { start: self.record().start as usize, end: self.record().end as usize }
    }

    /// Its part of the input.
    pub fn text(self) -> &'input I
    where
        I: Index<Range<usize>, Output = I>,
    {
        &self.tree.text[self.span().range()]
    }

    /// Whether it is a token, a missing token or skipped text.
    pub fn is_leaf(self) -> bool {
        let Record { kind, first_child, start, end, .. } = self.record();
        first_child == NOWHERE
            && kind < self.tree.kinds.first_rule
            && (kind != ERROR || start < end)
    }

    /// The node that it is a child of; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        self.link(self.record().parent)
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.link(self.record().next_sibling)
    }

    /// The nodes right under it, in order, with tokens and skipped text.
    pub fn children(self) -> impl Iterator<Item = Self> {
        core::iter::successors(self.link(self.record().first_child), |child| child.next_sibling())
    }

    /// Itself and all nodes under it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().map(|(node, _)| node)
    }

    /// The tokens and skipped text under it, in order.
    pub fn leaves(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// [`Self::descendants`], each with its depth.
    fn walk(self) -> impl Iterator<Item = (Self, usize)> {
        core::iter::successors(Some((self, 0)), |&(mut node, mut depth)| {
            if let Some(child) = node.children().next() {
                return Some((child, depth + 1));
            }
            while depth > 0 {
                if let Some(sibling) = node.next_sibling() {
                    return Some((sibling, depth));
                }
                node = node.parent()?;
                depth -= 1;
            }
            None
        })
    }
}

impl<K, I: ?Sized> Copy for Node<'_, '_, K, I> {}

impl<K, I: ?Sized> Clone for Node<'_, '_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: ?Sized> Eq for Node<'_, '_, K, I> {}

impl<K, I: ?Sized> PartialEq for Node<'_, '_, K, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

/// Deeper nodes are indented no further, so that a long left-recursive list prints in linear space.
const DEEPEST_INDENT: usize = 100;

/// A line for each node, indented by its depth.
impl<K: Copy, I: ?Sized + AsRef<[u8]>> Debug for Node<'_, '_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (node, depth) in self.walk() {
            let indent = 2 * depth.min(DEEPEST_INDENT);
            let span = node.span().range();
            let is_missing = node.record().kind == MISSING;
            let missing = if is_missing { "missing " } else { "" };
            write!(f, "{:indent$}{missing}{} {span:?}", "", node.name())?;
            if node.is_leaf() && !is_missing && !node.name().starts_with('"') {
                let bytes = &self.tree.text.as_ref()[span];
                match core::str::from_utf8(bytes) {
                    Ok(text) => write!(f, " {text:?}")?,
                    Err(_) => write!(f, " \"{}\"", bytes.escape_ascii())?,
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl<K: Copy, I: ?Sized + AsRef<[u8]>> Debug for Tree<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
