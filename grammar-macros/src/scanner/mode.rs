//! Sorts the lexemes of one mode, by their first bytes, into blanks and groups.

use super::automaton::{Automaton, Outcome};
use super::graph::Graph;
use super::steps::{Step, bytes_with, reachable, steps, successors, targets};
use super::words::Words;
use grammar_core::bitset::BitSet;
use grammar_core::lexer::StateId;
use grammar_core::model::{ModeId, TokenId};

/// States that get code in one mode. Tables cost nothing to compile, so they take the rest.
const MAX_STATES: usize = 300;

/// Marks the first bytes of [`Mode::words`]. It is the kind of `error`, which no text has.
pub const STARTS_WORD: u8 = TokenId::ERROR.0 as u8;

pub struct Mode {
    /// Skipped text that is just a run of these bytes.
    pub blanks: Vec<usize>,
    pub groups: Vec<Group>,
    /// Whether `indent;` watches its line breaks.
    pub has_layout: bool,
}

/// The lexemes that start with some bytes, and that one piece of code reads.
pub struct Group {
    pub first_bytes: Vec<usize>,
    pub outcomes: Vec<Outcome>,
    pub reader: Reader,
}

pub enum Reader {
    OneByte(Outcome),
    Words(Box<Words>),
    Graph(Graph),
}

impl Mode {
    pub fn new(automaton: &Automaton, id: ModeId) -> Mode {
        let has_layout = id == ModeId::MAIN && automaton.grammar.lexicon.indent.is_some();
        let mut first_steps = steps(automaton.lexer, automaton.lexer.start(id));
        let mut blanks = take_blanks(automaton, &mut first_steps);
        if has_layout {
            blanks.retain(|&byte| matches!(byte as u8, b' ' | b'\t'));
            first_steps[usize::from(b'\n')] = Step::Stop;
            first_steps[usize::from(b'\r')] = Step::Stop;
        }
        // Only the runtime knows a byte-order mark, which starts with this byte.
        first_steps[0xEF] = Step::Stop;
        let mut groups = take_words(automaton, &mut first_steps);
        let mut graphs = graphs(automaton, &first_steps);
        graphs.sort_by_key(|(_, graph)| graph.len());
        let mut states = 0;
        for (first_bytes, graph) in graphs {
            states += graph.len();
            let outcomes = graph.outcomes();
            // Layout must see all skipped text that could hold a line break.
            let is_useful = |it: &Outcome| {
                matches!(it, Outcome::Token(_)) || (*it == Outcome::Skipped && !has_layout)
            };
            if states <= MAX_STATES && outcomes.iter().any(is_useful) {
                let reader = graph.as_one_byte().map_or(Reader::Graph(graph), Reader::OneByte);
                groups.push(Group { first_bytes, outcomes, reader });
            }
        }
        Mode { blanks, groups, has_layout }
    }

    /// The first group of names and keywords.
    pub fn words(&self) -> Option<usize> {
        self.groups.iter().position(|group| matches!(group.reader, Reader::Words(_)))
    }

    /// For each byte, the kind of the token that it is by itself, [`STARTS_WORD`], or 0.
    pub fn one_byte_kinds(&self) -> [u8; 256] {
        let mut kinds = [0; 256];
        for (index, group) in self.groups.iter().enumerate() {
            let otherwise = if self.words() == Some(index) { STARTS_WORD } else { 0 };
            for &byte in &group.first_bytes {
                kinds[byte] = group.one_byte_token().unwrap_or(otherwise);
            }
        }
        kinds
    }
}

impl Group {
    /// The kind of its token, if both the token and its kind are one byte.
    pub fn one_byte_token(&self) -> Option<u8> {
        match self.reader {
            Reader::OneByte(outcome) => u8::try_from(outcome.kind()).ok(),
            _ => None,
        }
    }
}

/// The bytes of skipped text that is nothing but a run of them. They leave `first_steps`.
fn take_blanks(automaton: &Automaton, first_steps: &mut [Step]) -> Vec<usize> {
    for blank in [b' ', b'\t', b'\n'] {
        let step @ Step::To(state) = first_steps[usize::from(blank)] else { continue };
        let steps = steps(automaton.lexer, state);
        let blanks = bytes_with(&steps[..128], step);
        let is_run = automaton.outcome(state) == Outcome::Skipped
            && steps[..128].iter().all(|it| *it == step || *it == Step::Stop)
            && blanks.iter().all(|&byte| first_steps[byte] == step);
        if is_run && !blanks.is_empty() {
            for &byte in &blanks {
                first_steps[byte] = Step::Stop;
            }
            // A character beyond ASCII might go on with the run, so the tables read it with the run.
            if steps[128..].iter().any(|it| *it != Step::Stop) {
                first_steps[128..].fill(Step::Stop);
            }
            return blanks;
        }
    }
    Vec::new()
}

/// A group for each kind of name that has keywords. Their first bytes leave `first_steps`.
fn take_words(automaton: &Automaton, first_steps: &mut [Step]) -> Vec<Group> {
    let lexer = automaton.lexer;
    let loop_width = |state| successors(lexer, state).filter(|&next| next == state).count();
    let mut families: Vec<(Vec<usize>, Words)> = Vec::new();
    // Going downwards, a lower-case letter comes before its capital.
    for byte in (1..128).rev() {
        let Step::To(state) = first_steps[byte] else { continue };
        let matches = reachable(lexer, state);
        let matches = matches.iter().filter(|&it| lexer.accept(it).is_some());
        let Some(name) = matches.max_by_key(|&it| loop_width(it)) else { continue };
        if families.iter().all(|(_, words)| words.name != name) {
            families.extend(Words::new(automaton, name).map(|words| (Vec::new(), words)));
        }
        let Some((first_bytes, words)) = families.iter_mut().find(|(_, words)| words.name == name)
        else {
            continue;
        };
        let folded = words.folded(byte);
        let belongs = if folded != byte && first_bytes.contains(&folded) {
            first_steps[folded] == first_steps[byte]
        } else {
            words.add(automaton, byte as u8, state)
        };
        if belongs {
            first_bytes.insert(0, byte);
        }
    }
    let mut groups = Vec::new();
    for (first_bytes, words) in families.into_iter().filter(|(_, words)| words.has_keywords()) {
        for &byte in &first_bytes {
            first_steps[byte] = Step::Stop;
        }
        let outcomes = words.outcomes(automaton);
        groups.push(Group { first_bytes, outcomes, reader: Reader::Words(Box::new(words)) });
    }
    groups
}

/// A graph for each set of first bytes whose tokens share their states, as `-` and the digits do.
fn graphs(automaton: &Automaton, first_steps: &[Step]) -> Vec<(Vec<usize>, Graph)> {
    /// Some states after the first byte, and all that they lead to.
    struct Part {
        seconds: Vec<StateId>,
        states: BitSet<StateId>,
    }
    let mut parts: Vec<Part> = Vec::new();
    for second in targets(first_steps) {
        let states = reachable(automaton.lexer, second);
        // Sharing only the state in which they end saves no code.
        match parts.iter_mut().find(|part| part.states.intersection(&states).len() > 1) {
            Some(part) => {
                part.seconds.push(second);
                part.states.union_with(&states);
            }
            None => parts.push(Part { seconds: vec![second], states }),
        }
    }
    let graph = |part: &Part| {
        let is_own = |step: &Step| matches!(step, Step::To(next) if part.seconds.contains(next));
        let steps = first_steps.iter().map(|step| if is_own(step) { *step } else { Step::Stop });
        let first_bytes = (0..256).filter(|&byte| is_own(&first_steps[byte])).collect();
        (first_bytes, Graph::new(automaton, steps.collect()))
    };
    parts.iter().map(graph).collect()
}
