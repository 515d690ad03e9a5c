//! One nondeterministic automaton for all matchers, by Thompson's construction (1968).
//!
//! It is built from the end of each pattern backwards, so that every node knows its successors when it is
//! made. `ab*` becomes:
//!
//! ```text
//! Step a ──▶ Branch ──▶ End
//!             │  ▲
//!             ▼  │
//!            Step b
//! ```
//!
//! There is about one node for each character and operator, with counts such as `{4}` written out.

use super::alphabet::{self, Alphabet, Ranges};
use super::pattern::Pattern;
use super::{ClassId, whitespace_matcher};
use grammar_base::ids::IdVec;
use grammar_base::model::{Grammar, MatcherId, ModeId};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

grammar_base::define_ids! {
    pub(super) struct NodeId;
}

pub(super) enum Node {
    /// Reads one symbol of `Nfa::sets[set]`.
    Step {
        set: usize,
        next: NodeId,
    },
    /// Goes on at all of these without reading.
    Branch(Vec<NodeId>),
    End(MatcherId),
}

pub(super) struct Nfa {
    pub nodes: IdVec<NodeId, Node>,
    pub sets: Vec<Vec<ClassId>>,
    pub starts: IdVec<ModeId, Vec<NodeId>>,
    /// The `End` node of each declared matcher. Its other nodes follow it.
    ends: IdVec<MatcherId, NodeId>,
}

/// `White_Space` in the Unicode standard. The first two ranges are the part within ASCII.
const WHITESPACE: [(u32, u32); 10] = [
    (0x09, 0x0D),
    (0x20, 0x20),
    (0x85, 0x85),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
];

/// Returns `None` past a limit.
pub(super) fn build(
    grammar: &Grammar,
    patterns: &IdVec<MatcherId, Pattern>,
) -> Option<(Nfa, Alphabet)> {
    let lexicon = &grammar.lexicon;
    let bytes = grammar.options.bytes;
    let mut builder = Builder { bytes, ..Builder::default() };
    let mut starts = IdVec::filled(Vec::new(), lexicon.modes.len());
    let mut ends = IdVec::new();
    for (matcher, pattern) in patterns.entries() {
        let end = builder.nodes.push(Node::End(matcher));
        ends.push(end);
        starts[lexicon.matchers[matcher].mode].push(match pattern {
            Pattern::Literal(text) => builder.literal(text, grammar.options.ignore_case, end),
            Pattern::Regex(hir) => builder.regex(hir, end),
        });
    }
    let skips_whitespace = lexicon.modes.iter().any(|mode| mode.skips_whitespace);
    let whitespace = skips_whitespace
        .then(|| builder.set(WHITESPACE[..if bytes { 2 } else { WHITESPACE.len() }].to_vec()));
    let (alphabet, sets) = Alphabet::new(&builder.sets, bytes)?;
    let mut nfa = Nfa { nodes: builder.nodes, sets, starts, ends };
    for (id, mode) in lexicon.modes.entries() {
        if let Some(whitespace) = whitespace.filter(|_| mode.skips_whitespace) {
            nfa.skip_whitespace(id, whitespace, whitespace_matcher(grammar));
        }
    }
    Some((nfa, alphabet))
}

impl Nfa {
    /// The nodes that read or end, and that `from` reaches without reading, in ascending order.
    /// `seen` is all false before and after. Also returns how many nodes it visited.
    pub fn closure(&self, from: &[NodeId], seen: &mut [bool]) -> (Vec<NodeId>, usize) {
        let mut stack = from.to_vec();
        let mut visited = Vec::new();
        while let Some(node) = stack.pop() {
            if !seen[node.0 as usize] {
                seen[node.0 as usize] = true;
                visited.push(node);
                if let Node::Branch(branches) = &self.nodes[node] {
                    stack.extend_from_slice(branches);
                }
            }
        }
        let count = visited.len();
        visited.retain(|&node| {
            seen[node.0 as usize] = false;
            !matches!(self.nodes[node], Node::Branch(_))
        });
        visited.sort_unstable();
        (visited, count)
    }

    /// The declared matcher that has the most of `nodes`, which ascend.
    pub fn main_owner(&self, nodes: &[NodeId]) -> Option<MatcherId> {
        let owner = |node: &NodeId| self.ends.partition_point(|end| end <= node).checked_sub(1);
        let most = nodes.chunk_by(|a, b| owner(a) == owner(b)).max_by_key(|run| run.len())?;
        Some(MatcherId(owner(&most[0])? as u32))
    }

    /// Skips whitespace that starts no token in runs, and other whitespace a character at a time,
    /// so that skipping never swallows the start of a token.
    fn skip_whitespace(&mut self, mode: ModeId, whitespace: usize, matcher: MatcherId) {
        let mut free = self.sets[whitespace].clone();
        for node in self.closure(&self.starts[mode], &mut vec![false; self.nodes.len()]).0 {
            if let Node::Step { set, .. } = self.nodes[node] {
                free.retain(|class| !self.sets[set].contains(class));
            }
        }
        self.sets.push(free);
        let end = self.nodes.push(Node::End(matcher));
        let again = self.nodes.push(Node::Branch(Vec::new()));
        let run = self.nodes.push(Node::Step { set: self.sets.len() - 1, next: again });
        self.nodes[again] = Node::Branch(vec![run, end]);
        let single = self.nodes.push(Node::Step { set: whitespace, next: end });
        self.starts[mode].extend([run, single]);
    }
}

#[derive(Default)]
struct Builder {
    bytes: bool,
    nodes: IdVec<NodeId, Node>,
    sets: Vec<Ranges>,
    set_ids: HashMap<Ranges, usize>,
    /// The set of each class met so far, by its address: counted repetition meets it many times.
    class_sets: HashMap<*const ClassUnicode, usize>,
}

impl Builder {
    fn set(&mut self, ranges: Ranges) -> usize {
        *self.set_ids.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(ranges.clone());
            self.sets.len() - 1
        })
    }

    fn step(&mut self, ranges: Ranges, next: NodeId) -> NodeId {
        let set = self.set(ranges);
        self.nodes.push(Node::Step { set, next })
    }

    fn literal(&mut self, text: &str, ignore_case: bool, next: NodeId) -> NodeId {
        alphabet::symbols(text, self.bytes).into_iter().rev().fold(next, |next, symbol| {
            let ranges =
                if ignore_case { cases(symbol, self.bytes) } else { vec![(symbol, symbol)] };
            self.step(ranges, next)
        })
    }

    /// The node at which matching `hir` and then going on at `next` starts.
    fn regex(&mut self, hir: &Hir, next: NodeId) -> NodeId {
        match hir.kind() {
            // Patterns with assertions were refused when they were parsed.
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => match std::str::from_utf8(&literal.0) {
                Ok(text) => self.literal(text, false, next),
                Err(_) => (literal.0.iter().rev())
                    .fold(next, |next, &byte| self.step(vec![(byte.into(), byte.into())], next)),
            },
            HirKind::Class(Class::Bytes(class)) => {
                self.step(class.iter().map(|r| (r.start().into(), r.end().into())).collect(), next)
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes => self.utf8(class, next),
            HirKind::Class(Class::Unicode(class)) => {
                let known = self.class_sets.get(&std::ptr::from_ref(class)).copied();
                let set = known.unwrap_or_else(|| self.set(ranges_of(class)));
                self.class_sets.insert(class, set);
                self.nodes.push(Node::Step { set, next })
            }
            HirKind::Capture(capture) => self.regex(&capture.sub, next),
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Concat(parts) => parts.iter().rfold(next, |next, part| self.regex(part, next)),
            HirKind::Alternation(parts) => {
                let branches = parts.iter().map(|part| self.regex(part, next)).collect();
                self.nodes.push(Node::Branch(branches))
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, next: NodeId) -> NodeId {
        let Repetition { min, max, ref sub, .. } = *repetition;
        let mut start = next;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let body = self.regex(sub, start);
                start = self.nodes.push(Node::Branch(vec![body, next]));
            }
        } else {
            let again = self.nodes.push(Node::Branch(Vec::new()));
            let body = self.regex(sub, again);
            self.nodes[again] = Node::Branch(vec![body, next]);
            (start, required) = if min == 0 { (again, 0) } else { (body, min - 1) };
        }
        (0..required).fold(start, |next, _| self.regex(sub, next))
    }

    /// The characters of `class` as sequences of bytes, which share their common endings.
    fn utf8(&mut self, class: &ClassUnicode, next: NodeId) -> NodeId {
        let mut branches = Vec::new();
        let mut shared = HashMap::new();
        for sequence in class.iter().flat_map(|r| Utf8Sequences::new(r.start(), r.end())) {
            branches.push(sequence.as_slice().iter().rfold(next, |next, bytes| {
                let range = (u32::from(bytes.start), u32::from(bytes.end));
                *shared.entry((range, next)).or_insert_with(|| self.step(vec![range], next))
            }));
        }
        self.nodes.push(Node::Branch(branches))
    }
}

fn ranges_of(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

/// What `symbol` matches in a literal under `#[ignore_case]`.
fn cases(symbol: u32, is_bytes: bool) -> Ranges {
    match char::from_u32(symbol) {
        // Unicode would let `ſ` stand for the `s` of a keyword, which no language wants.
        Some('a'..='z' | 'A'..='Z') => [symbol & !0x20, symbol | 0x20].map(|c| (c, c)).into(),
        Some(c) if !c.is_ascii() && !is_bytes => {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            ranges_of(&class)
        }
        _ => vec![(symbol, symbol)],
    }
}

/// One spelling for all literals that match the same text as `literal` under `#[ignore_case]`.
pub fn without_case(literal: &str, is_bytes: bool) -> String {
    // The highest case keeps `ſ` apart from `s`, which matches less.
    let fold = |c: char| match cases(c.into(), is_bytes).last() {
        Some(&(_, highest)) => char::from_u32(highest).unwrap_or(c),
        None => c,
    };
    literal.chars().map(fold).collect()
}
