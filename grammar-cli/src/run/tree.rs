//! The parse tree in the user's rules, and the derivations that it stands for.
//!
//! Nodes lie in one vector in postfix order, so nothing here recurses on the depth of the input.

use super::Step;
use grammar_core::bnf::{Bnf, Inlined};
use grammar_core::model::{Grammar, RuleId, TokenId};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::Range;

/// Beyond this depth a line gives its depth as a number, or a long list would print a triangle.
const DRAWN_DEPTH: usize = 48;

pub struct Tree<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    nodes: Vec<Node>,
}

struct Node {
    label: Label,
    /// The index of its first descendant, or else its own.
    first: usize,
}

enum Label {
    Rule(RuleId),
    Token(TokenId, Option<Range<usize>>),
}

impl<'a> Tree<'a> {
    /// `steps` are those of a finished parse of `text`.
    pub fn new(grammar: &'a Grammar, bnf: &Bnf, text: &'a str, steps: Vec<Step>) -> Self {
        // For each slot of the parser, its first node.
        let (mut nodes, mut slots) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::Token(token, range) => {
                    slots.push(nodes.len());
                    nodes.push(Node { label: Label::Token(token, range), first: nodes.len() });
                }
                Step::Reduce(id) => {
                    let reduction = &bnf.reductions[id];
                    let inputs = slots.split_off(slots.len() - reduction.inputs.len());
                    let first = inputs.first().copied().unwrap_or(nodes.len());
                    add_inlined(&mut nodes, &inputs, &reduction.inlined);
                    slots.push(first);
                    nodes.extend(
                        reduction.node.map(|rule| Node { label: Label::Rule(rule), first }),
                    );
                }
                Step::Discard => nodes.truncate(slots.pop().unwrap_or(0)),
            }
        }
        Tree { grammar, text, nodes }
    }

    /// From right to left.
    fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let before = move |node: usize| (node > self.nodes[parent].first).then(|| node - 1);
        std::iter::successors(before(parent), move |&child| before(self.nodes[child].first))
    }

    /// Each node with its depth and whether it is a last child, parents first.
    fn outline(&self) -> impl Iterator<Item = (usize, usize, bool)> {
        let mut work = vec![(self.nodes.len() - 1, 0, true)];
        std::iter::from_fn(move || {
            let (node, depth, is_last) = work.pop()?;
            work.extend(self.children(node).zip(0..).map(|(child, i)| (child, depth + 1, i == 0)));
            Some((node, depth, is_last))
        })
    }

    fn name(&self, node: usize) -> &'a str {
        match self.nodes[node].label {
            Label::Rule(rule) => &self.grammar.rules[rule].name,
            Label::Token(token, _) => &self.grammar.tokens[token].name,
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rails: Vec<&str> = Vec::new();
        for (node, depth, is_last) in self.outline() {
            if depth > DRAWN_DEPTH {
                write!(out, "{}[{depth}] ", rails.concat())?;
            } else if depth > 0 {
                rails.truncate(depth - 1);
                write!(out, "{}{}", rails.concat(), if is_last { "└─ " } else { "├─ " })?;
                rails.push(if is_last { "   " } else { "│  " });
            }
            let name = self.name(node);
            match &self.nodes[node].label {
                Label::Token(TokenId::ERROR, _) | Label::Rule(_) => writeln!(out, "{name}")?,
                Label::Token(_, None) => writeln!(out, "{name} (missing)")?,
                Label::Token(token, Some(range)) => match self.slice(range) {
                    text if self.grammar.tokens[*token].literal.is_some() || text == name => {
                        writeln!(out, "{name}")?;
                    }
                    text => writeln!(out, "{name} {text:?}")?,
                },
            }
        }
        Ok(())
    }

    /// A flat list, which JSON readers take at any depth.
    pub fn json(&self) -> Value {
        let entry = |(node, depth, _): (usize, _, _)| match &self.nodes[node].label {
            Label::Rule(_) => json!({ "depth": depth, "rule": self.name(node) }),
            Label::Token(_, range) => json!({
                "depth": depth,
                "token": self.name(node),
                "text": range.as_ref().map(|range| self.slice(range)),
                "start": range.as_ref().map(|range| range.start),
                "end": range.as_ref().map(|range| range.end),
            }),
        };
        self.outline().map(entry).collect()
    }

    fn slice(&self, range: &Range<usize>) -> &'a str {
        &self.text
            [self.text.floor_char_boundary(range.start)..self.text.ceil_char_boundary(range.end)]
    }

    /// The sentential forms, from the start rule to the tokens.
    pub fn derivation(&self, leftmost: bool) -> impl Iterator<Item = Vec<&'a str>> {
        let is_rule = |&node: &usize| matches!(self.nodes[node].label, Label::Rule(_));
        let step = move |form: &Vec<usize>| {
            let at = match leftmost {
                true => form.iter().position(is_rule)?,
                false => form.iter().rposition(is_rule)?,
            };
            let mut children: Vec<_> = self.children(form[at]).collect();
            children.reverse();
            Some([&form[..at], &children, &form[at + 1..]].concat())
        };
        let forms = std::iter::successors(Some(vec![self.nodes.len() - 1]), step);
        forms.map(|form| form.into_iter().map(|node| self.name(node)).collect())
    }
}

/// Puts nodes for `#[inline]` rules among the last slots, whose first nodes are `inputs`.
fn add_inlined(nodes: &mut Vec<Node>, inputs: &[usize], all: &[Inlined]) {
    let (mut parts, mut read) = (Vec::new(), 0);
    for (added, inlined) in all.iter().enumerate() {
        // Every node that was added so far lies before the slots that are not yet read.
        parts.extend(inputs[read..inlined.slots.end].iter().map(|first| first + added));
        read = inlined.slots.end;
        let at = inputs.get(read).map_or(nodes.len(), |first| first + added);
        let first = parts.drain(parts.len() - inlined.parts..).next().unwrap_or(at);
        parts.push(first);
        for later in &mut nodes[at..] {
            later.first += 1;
        }
        nodes.insert(at, Node { label: Label::Rule(inlined.alternative.rule), first });
    }
}
