//! A part of the lexer's automaton as the body of a function.
//!
//! Rust has no `goto`, so the states are nested by their dominators into loops and labelled blocks,
//! as in Ramsey, "Beyond Relooper" (2022). A state that an edge goes back to heads a loop, and one
//! that several edges go forward to follows a block. For `-?[0-9]+`:
//!
//! ```text
//! 'to2: {
//!     match byte { '-' => match byte { digit => break 'to2, _ => give up }, digit => break 'to2 }
//! }
//! skip digits; return NUMBER
//! ```
//!
//! That fails for a loop with two entrances. There, and past [`MAX_STATES`], the code gives up and
//! the tables read the token. So any automaton has a scanner for its most common paths.

use super::automaton::{Automaton, Outcome};
use super::steps::{Step, byte_pattern, bytes_with, run, short_run, targets};
use crate::names::number;
use grammar_core::lexer::StateId;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

const MAX_STATES: usize = 48;
/// A loop over fewer bytes than this, right after the first byte, is a number or a name. Those are
/// mostly over before a vector's result would arrive.
const FEW_BYTES: usize = 64;

/// A state. They are numbered in reverse postorder, from the start.
struct Node {
    outcome: Outcome,
    looping: Vec<usize>,
    edges: Vec<Edge>,
    /// The bytes at which it gives up.
    rare: Vec<usize>,
    dominator: usize,
    forward_edges_in: usize,
    heads_loop: bool,
}

struct Edge {
    to: usize,
    bytes: Vec<usize>,
}

pub struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// The automaton for the lexemes that start with `first_steps`.
    pub fn new(automaton: &Automaton, first_steps: Vec<Step>) -> Graph {
        // The states nearest to the start are the ones that the most tokens pass.
        let mut states = targets(&first_steps);
        let mut all_steps = Vec::new();
        while let Some(&state) =
            states.get(all_steps.len()).filter(|_| all_steps.len() < MAX_STATES)
        {
            let steps = automaton.steps(state);
            for next in targets(&steps) {
                if !states.contains(&next) {
                    states.push(next);
                }
            }
            all_steps.push(steps);
        }
        states.truncate(all_steps.len());
        let mut order = Vec::new();
        postorder(&first_steps, &states, &all_steps, &mut vec![false; states.len()], &mut order);
        order.reverse();

        let numbered: Vec<_> = order.iter().map(|&index| states[index]).collect();
        let mut nodes = vec![Node::new(Outcome::Unread, None, &first_steps, &numbered)];
        for index in order {
            let state = states[index];
            nodes.push(Node::new(
                automaton.outcome(state),
                Some(state),
                &all_steps[index],
                &numbered,
            ));
        }
        let mut graph = Graph { nodes };
        graph.find_dominators();
        graph
    }

    pub fn len(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        self.nodes.iter().map(|node| node.outcome).collect()
    }

    /// The outcome, if every match is its first byte.
    pub fn as_one_byte(&self) -> Option<Outcome> {
        let [_, only] = &self.nodes[..] else { return None };
        (only.edges.is_empty() && only.looping.is_empty() && only.rare.is_empty())
            .then_some(only.outcome)
    }

    /// In reverse postorder, all forward edges into a node are seen before the node itself.
    fn find_dominators(&mut self) {
        for from in 0..self.nodes.len() {
            for edge in std::mem::take(&mut self.nodes[from].edges) {
                if edge.to > from {
                    let is_first = self.nodes[edge.to].forward_edges_in == 0;
                    let other = if is_first { from } else { self.nodes[edge.to].dominator };
                    self.nodes[edge.to].dominator = self.common_dominator(from, other);
                    self.nodes[edge.to].forward_edges_in += 1;
                } else if self.common_dominator(from, edge.to) == edge.to {
                    self.nodes[edge.to].heads_loop = true;
                } else {
                    let rare = &mut self.nodes[from].rare;
                    *rare = (0..256)
                        .filter(|byte| rare.contains(byte) || edge.bytes.contains(byte))
                        .collect();
                    continue;
                }
                self.nodes[from].edges.push(edge);
            }
        }
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if a > b {
                a = self.nodes[a].dominator;
            } else {
                b = self.nodes[b].dominator;
            }
        }
        a
    }

    /// The body of a function of `__b` and `mut __i`, which returns a kind and the match's end.
    pub fn body(&self, kind: &dyn Fn(Outcome) -> TokenStream) -> TokenStream {
        Writer { nodes: &self.nodes, kind }.subtree(0)
    }
}

impl Node {
    /// `numbered` are the states that have nodes, from node 1 on.
    fn new(outcome: Outcome, state: Option<StateId>, steps: &[Step], numbered: &[StateId]) -> Self {
        let mut looping = Vec::new();
        let mut edges = Vec::new();
        let mut steps = steps.to_vec();
        for next in targets(&steps) {
            let bytes = bytes_with(&steps, Step::To(next));
            match numbered.iter().position(|&other| other == next) {
                _ if Some(next) == state => looping = bytes,
                Some(index) => edges.push(Edge { to: index + 1, bytes }),
                None => {
                    for byte in bytes {
                        steps[byte] = Step::GiveUp;
                    }
                }
            }
        }
        let rare = bytes_with(&steps, Step::GiveUp);
        Node { outcome, looping, edges, rare, dominator: 0, forward_edges_in: 0, heads_loop: false }
    }
}

/// Adds the indices of those `states` that `from` leads to.
fn postorder(
    from: &[Step],
    states: &[StateId],
    steps: &[Vec<Step>],
    seen: &mut [bool],
    order: &mut Vec<usize>,
) {
    for next in targets(from) {
        if let Some(index) = states.iter().position(|&state| state == next)
            && !seen[index]
        {
            seen[index] = true;
            postorder(&steps[index], states, steps, seen, order);
            order.push(index);
        }
    }
}

struct Writer<'g> {
    nodes: &'g [Node],
    kind: &'g dyn Fn(Outcome) -> TokenStream,
}

impl Writer<'_> {
    /// A node and all that it dominates.
    fn subtree(&self, index: usize) -> TokenStream {
        let mut code = self.node(index);
        for (join, node) in self.nodes.iter().enumerate().skip(index + 1) {
            if node.dominator == index && node.forward_edges_in > 1 {
                let label = label("to", join);
                let after = self.subtree(join);
                code = quote!(#label: { #code } #after);
            }
        }
        let label = label("at", index);
        if self.nodes[index].heads_loop { quote!(#label: loop { #code }) } else { code }
    }

    fn node(&self, index: usize) -> TokenStream {
        let node = &self.nodes[index];
        if let (0, [only]) = (index, &node.edges[..]) {
            // The caller has seen the first byte.
            let next = self.jump(0, only.to);
            return quote!(__i += 1; #next);
        }
        let is_second = self.nodes[0].edges.iter().any(|edge| edge.to == index);
        let run = match node.looping.len() {
            0 => TokenStream::new(),
            1..FEW_BYTES if is_second => short_run(&node.looping),
            _ => run(&node.looping),
        };
        let give_up = self.finish(Outcome::Unread);
        let stop = self.finish(node.outcome);
        if let Some((text, last, next)) = self.fixed_text(index) {
            let length = number(text.len());
            let text = Literal::byte_string(&text);
            let next = self.jump(last, next);
            return quote!(#run if !__g::is_at(__b, __i, #text) { #give_up; } __i += #length; #next);
        }
        let mut arms = TokenStream::new();
        for edge in &node.edges {
            let bytes = byte_pattern(&edge.bytes);
            let next = self.jump(index, edge.to);
            arms.extend(quote!(#bytes => { __i += 1; #next }));
        }
        if node.outcome != Outcome::Unread && !node.rare.is_empty() {
            let bytes = byte_pattern(&node.rare);
            arms.extend(quote!(#bytes => #give_up,));
        }
        if arms.is_empty() {
            return quote!(#run #stop;);
        }
        quote!(#run match __g::byte_at(__b, __i) { #arms _ => #stop })
    }

    fn finish(&self, outcome: Outcome) -> TokenStream {
        let kind = (self.kind)(outcome);
        quote!(return (#kind, __i))
    }

    /// The only text of several bytes that can follow a node, such as `rue` after `t`, with the
    /// nodes before and after its last byte.
    fn fixed_text(&self, mut index: usize) -> Option<(Vec<u8>, usize, usize)> {
        let mut text = Vec::new();
        let mut last = index;
        loop {
            let node = &self.nodes[index];
            let is_passed_through =
                node.looping.is_empty() && node.forward_edges_in == 1 && !node.heads_loop;
            let [Edge { to, bytes }] = &node.edges[..] else { break };
            if node.outcome != Outcome::Unread
                || bytes.len() > 1
                || !(text.is_empty() || is_passed_through)
            {
                break;
            }
            text.push(bytes[0] as u8);
            last = index;
            index = *to;
        }
        (text.len() > 1).then_some((text, last, index))
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        let again = label("at", to);
        let onward = label("to", to);
        if to < from {
            quote!(continue #again;)
        } else if self.nodes[to].forward_edges_in == 1 {
            self.subtree(to)
        } else {
            quote!(break #onward;)
        }
    }
}

fn label(prefix: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'__{prefix}{node}"), Span::call_site())
}
