//! The lexer's automaton as a generated scanner sees it: byte by byte, and only in part.

use crate::names::{range_pattern, ranges};
use grammar_core::bitset::BitSet;
use grammar_core::lexer::{Lexer, NonAscii, StateId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A loop over more ranges of bytes than this is slower sixteen at a time than one by one.
const MAX_RANGES: usize = 4;

/// Where a byte leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Nowhere: the match ends before it.
    Stop,
    To(StateId),
    /// The scanner leaves the token to the tables.
    GiveUp,
}

/// The step for each of the 256 bytes. A scanner decodes no characters, so it gives up at one
/// beyond ASCII, unless all of those act alike.
pub fn steps(lexer: &Lexer, state: StateId) -> Vec<Step> {
    let whole_bytes = if lexer.alphabet.is_bytes() { 256 } else { 128 };
    let mut steps = Vec::with_capacity(256);
    for byte in 0..whole_bytes {
        steps.push(lexer.next_on_byte(state, byte as u8).map_or(Step::Stop, Step::To));
    }
    // A state that loops on all of them reads the rest of the character as it would more characters.
    let absorbs = |next| lexer.next_on_non_ascii(next) == NonAscii::Same(Some(next));
    let beyond_ascii = match lexer.next_on_non_ascii(state) {
        NonAscii::Same(None) => Step::Stop,
        NonAscii::Same(Some(next)) if absorbs(next) => Step::To(next),
        _ => Step::GiveUp,
    };
    steps.resize(256, beyond_ascii);
    steps
}

/// The bytes that take `step`.
pub fn bytes_with(steps: &[Step], step: Step) -> Vec<usize> {
    let mut bytes = Vec::new();
    for (byte, other) in steps.iter().enumerate() {
        if *other == step {
            bytes.push(byte);
        }
    }
    bytes
}

/// The states that `steps` lead to, in the order of their first bytes.
pub fn targets(steps: &[Step]) -> Vec<StateId> {
    let mut targets = Vec::new();
    for step in steps {
        if let Step::To(next) = *step
            && targets.last() != Some(&next)
            && !targets.contains(&next)
        {
            targets.push(next);
        }
    }
    targets
}

pub fn successors(lexer: &Lexer, state: StateId) -> impl Iterator<Item = StateId> {
    lexer.alphabet.classes().filter_map(move |class| lexer.next(state, class))
}

/// `from` and all that it leads to.
pub fn reachable(lexer: &Lexer, from: StateId) -> BitSet<StateId> {
    let mut seen = BitSet::from_iter([from]);
    let mut work = vec![from];
    while let Some(state) = work.pop() {
        work.extend(successors(lexer, state).filter(|&next| seen.insert(next)));
    }
    seen
}

fn byte_literal(byte: usize) -> Literal {
    Literal::byte_character(byte as u8)
}

/// A pattern for what `byte_at` gives at one of `bytes`.
pub fn byte_pattern(bytes: &[usize]) -> TokenStream {
    let bytes = range_pattern(bytes, byte_literal);
    quote!(__g::Some(#bytes))
}

/// Moves `__i` over a run of `bytes`, one by one.
pub fn short_run(bytes: &[usize]) -> TokenStream {
    let bytes = byte_pattern(bytes);
    quote!(while let #bytes = __g::byte_at(__b, __i) { __i += 1; })
}

/// Moves `__i` over a run of `bytes`, many at a time where that is faster.
pub fn run(bytes: &[usize]) -> TokenStream {
    let mut is_member = [false; 256];
    for &byte in bytes {
        is_member[byte] = true;
    }
    let others: Vec<_> = (0..256).filter(|&byte| !is_member[byte]).collect();
    let inside = ranges(bytes);
    let outside = ranges(&others);
    let comparisons = |ranges: &[(usize, usize)]| {
        ranges.iter().map(|(low, high)| 1 + usize::from(low < high)).sum::<usize>()
    };
    let is_inside = comparisons(&inside) <= comparisons(&outside);
    let ranges = if is_inside { inside } else { outside };
    if ranges.len() > MAX_RANGES {
        return short_run(bytes);
    }
    let lows = ranges.iter().map(|range| byte_literal(range.0));
    let highs = ranges.iter().map(|range| byte_literal(range.1));
    quote!(__i = __g::end_of_run(__b, __i, &[#((#lows, #highs)),*], #is_inside);)
}
