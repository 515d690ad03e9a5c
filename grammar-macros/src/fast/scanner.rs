//! A part of the lexer's automaton as a function: `fn(bytes, start) -> end`, which gives 0 where
//! the tables must decide.
//!
//! Rust has no `goto`, so the states are nested by their dominators into loops and labelled
//! blocks, as in Ramsey, "Beyond Relooper" (2022).

use super::first_bytes::{pattern, ranges, reachable, steps};
use crate::context::number;
use grammar_core::digraph;
use grammar_core::ids::Id;
use grammar_core::lexer::{Lexer, StateId};
use grammar_core::model::{Grammar, ModeId};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// Larger automata are left to the tables, which cost nothing to compile.
const MOST_STATES: usize = 40;
/// A loop over more ranges of bytes than this is slower sixteen at a time than one by one.
const MOST_RANGES: usize = 4;

/// A state. They are numbered in reverse postorder, from the start.
struct Node {
    /// Whether a match that ends here needs nothing more done.
    accepts: bool,
    looping: Vec<usize>,
    edges: Vec<(usize, Vec<usize>)>,
    undecided: Vec<usize>,
}

pub struct Scanner {
    nodes: Vec<Node>,
    dominators: Vec<usize>,
    /// How many edges come from earlier nodes, and whether any comes from a later one.
    incoming: Vec<(usize, bool)>,
}

impl Scanner {
    /// The automaton for the lexemes that start with one of `first`, which is known to be next.
    pub fn new(grammar: &Grammar, lexer: &Lexer, first: &[usize]) -> Option<Scanner> {
        let mut first_steps = steps(lexer, lexer.start(ModeId::MAIN));
        (0..256).filter(|byte| !first.contains(byte)).for_each(|byte| first_steps[byte] = Ok(None));
        let seconds: Vec<_> = first_steps.iter().flatten().flatten().copied().collect();
        let states: Vec<_> = reachable(lexer, &seconds).iter().collect();
        if states.len() > MOST_STATES || may_overshoot_far(lexer, &states) {
            return None;
        }
        let mut order = Vec::new();
        postorder(lexer, &first_steps, &mut Vec::new(), &mut order);
        order.reverse();
        let node = |state: Option<StateId>, steps: Vec<Result<Option<StateId>, ()>>| {
            let plain = |matcher| grammar.lexicon.matchers[matcher].extension.is_none();
            let winner = state.and_then(|state| lexer.readings(state).first());
            let accepts = winner.is_some_and(|winner| winner.matcher.is_none_or(plain));
            let bytes = |step| (0..256).filter(|&byte| steps[byte] == step).collect::<Vec<_>>();
            let others = order.iter().enumerate().filter(|(_, next)| Some(**next) != state);
            let others = others.filter(|(_, next)| steps.contains(&Ok(Some(**next))));
            Node {
                accepts,
                looping: state.map(|state| bytes(Ok(Some(state)))).unwrap_or_default(),
                edges: others.map(|(index, &next)| (index + 1, bytes(Ok(Some(next))))).collect(),
                undecided: bytes(Err(())),
            }
        };
        let mut nodes = vec![node(None, first_steps)];
        nodes.extend(order.iter().map(|&state| node(Some(state), steps(lexer, state))));
        Self::structured(nodes)
    }

    /// `None` if some loop has two entrances.
    fn structured(nodes: Vec<Node>) -> Option<Scanner> {
        let (mut dominators, mut incoming) = (vec![0; nodes.len()], vec![(0, false); nodes.len()]);
        for (from, node) in nodes.iter().enumerate() {
            for &(to, _) in &node.edges {
                let (mut ours, mut theirs) =
                    (from, if incoming[to].0 == 0 { from } else { dominators[to] });
                if to < from {
                    while ours > to {
                        ours = dominators[ours];
                    }
                    incoming[to].1 = true;
                    (ours == to).then_some(())?;
                    continue;
                }
                while ours != theirs {
                    if ours > theirs {
                        ours = dominators[ours]
                    } else {
                        theirs = dominators[theirs]
                    }
                }
                (dominators[to], incoming[to].0) = (ours, incoming[to].0 + 1);
            }
        }
        Some(Scanner { nodes, dominators, incoming })
    }

    /// Whether every match is one byte.
    pub fn is_one_byte(&self) -> bool {
        let is_last = |node: &Node| {
            node.accepts
                && node.edges.is_empty()
                && node.looping.is_empty()
                && node.undecided.is_empty()
        };
        self.nodes[0].undecided.is_empty() && self.nodes[1..].iter().all(is_last)
    }

    /// The bytes of a lexeme that is nothing but a run of them.
    pub fn as_run(&self) -> Option<&[usize]> {
        let [start, run] = &self.nodes[..] else { return None };
        (run.accepts && run.edges.is_empty() && start.edges[0].1 == run.looping)
            .then_some(&run.looping)
    }

    /// The body of the function, whose parameters are `__b` and `mut __i`.
    pub fn body(&self) -> TokenStream {
        self.tree(0)
    }

    /// `node` and all that it dominates.
    fn tree(&self, node: usize) -> TokenStream {
        let mut code = self.state(node);
        for join in (node + 1..self.nodes.len())
            .filter(|&n| self.dominators[n] == node && self.incoming[n].0 > 1)
        {
            let (label, after) = (label("to", join), self.tree(join));
            code = quote!(#label: { #code } #after);
        }
        let label = label("at", node);
        if self.incoming[node].1 { quote!(#label: loop { #code }) } else { code }
    }

    fn state(&self, index: usize) -> TokenStream {
        let node = &self.nodes[index];
        // Numbers and names are mostly over before a vector's result would arrive.
        let is_short =
            node.looping.len() < 64 && self.nodes[0].edges.iter().any(|edge| edge.0 == index);
        let run = (!node.looping.is_empty())
            .then(|| if is_short { byte_loop } else { run }(&node.looping));
        let stop = if node.accepts { quote!(return __i) } else { quote!(return 0) };
        if let ([(next, _)], 0, true) = (&node.edges[..], index, node.undecided.is_empty()) {
            let next = self.jump(0, *next);
            return quote!(__i += 1; #next);
        }
        let (text, last, next) = self.fixed_text(index);
        if text.len() > 1 {
            let (length, text, next) =
                (number(text.len()), Literal::byte_string(&text), self.jump(last, next));
            return quote!(#run if !__g::is_at(__b, __i, #text) { return 0; } __i += #length; #next);
        }
        let arms = node.edges.iter().map(|(next, bytes)| (pattern(bytes), self.jump(index, *next)));
        let mut arms: Vec<_> =
            arms.map(|(bytes, next)| quote!(#bytes => { __i += 1; #next })).collect();
        if node.accepts && !node.undecided.is_empty() {
            let bytes = pattern(&node.undecided);
            arms.push(quote!(#bytes => return 0,));
        }
        match arms.is_empty() {
            true => quote!(#run #stop;),
            false => quote!(#run match __g::byte_at(__b, __i) { #(#arms)* _ => #stop }),
        }
    }

    /// The only text that can follow `node`, with the last step of the way.
    fn fixed_text(&self, mut node: usize) -> (Vec<u8>, usize, usize) {
        let (mut text, mut last) = (Vec::new(), node);
        while let Node { accepts: false, edges, looping, .. } = &self.nodes[node]
            && let [(next, bytes)] = &edges[..]
            && let [byte] = bytes[..]
            && (text.is_empty() || (looping.is_empty() && self.incoming[node] == (1, false)))
        {
            text.push(byte as u8);
            (last, node) = (node, *next);
        }
        (text, last, node)
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        let (again, onward) = (label("at", to), label("to", to));
        match self.incoming[to].0 {
            _ if to < from => quote!(continue #again;),
            1 => self.tree(to),
            _ => quote!(break #onward;),
        }
    }
}

fn label(prefix: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'__{prefix}{node}"), Span::call_site())
}

fn byte_loop(bytes: &[usize]) -> TokenStream {
    let bytes = pattern(bytes);
    quote!(while let #bytes = __g::byte_at(__b, __i) { __i += 1; })
}

/// Moves `__i` over a run of `bytes`.
pub fn run(bytes: &[usize]) -> TokenStream {
    let others: Vec<_> = (0..256).filter(|byte| !bytes.contains(byte)).collect();
    let (inside, outside) = (ranges(bytes), ranges(&others));
    let cost = |ranges: &[(usize, usize)]| {
        ranges.iter().map(|(low, high)| 1 + usize::from(low < high)).sum::<usize>()
    };
    let is_inside = cost(&inside) <= cost(&outside);
    let ranges = if is_inside { inside } else { outside };
    if ranges.len() > MOST_RANGES {
        return byte_loop(bytes);
    }
    let (lows, highs): (Vec<_>, Vec<_>) =
        ranges.into_iter().map(|(l, h)| (number(l), number(h))).unzip();
    quote!(__i = __g::end_of_run(__b, __i, &[#((#lows, #highs)),*], #is_inside);)
}

fn postorder(
    lexer: &Lexer,
    from: &[Result<Option<StateId>, ()>],
    seen: &mut Vec<StateId>,
    order: &mut Vec<StateId>,
) {
    for &next in from.iter().flatten().flatten() {
        if !seen.contains(&next) {
            seen.push(next);
            postorder(lexer, &steps(lexer, next), seen, order);
            order.push(next);
        }
    }
}

/// Whether a match can be followed by any amount of text that then fails. Only the tables keep the
/// record that stops such text from being read again and again.
fn may_overshoot_far(lexer: &Lexer, states: &[StateId]) -> bool {
    let (matches, mut successors): (Vec<_>, _) = (
        states.iter().copied().filter(|&s| lexer.accept(s).is_some()).collect(),
        vec![Vec::new(); lexer.state_count()],
    );
    for state in reachable(lexer, &matches).iter().filter(|&state| lexer.accept(state).is_none()) {
        let next = lexer.alphabet.classes().flat_map(|class| lexer.next(state, class));
        successors[state.index()] = next.map(|next| next.0).collect();
    }
    let loops =
        |states: &Vec<u32>| states.len() > 1 || successors[states[0] as usize].contains(&states[0]);
    digraph::components(&successors).iter().any(loops)
}
