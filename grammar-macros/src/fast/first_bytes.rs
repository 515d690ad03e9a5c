//! What the first byte of a lexeme says about it.

use grammar_core::bitset::BitSet;
use grammar_core::lexer::{Lexer, NonAscii, StateId};
use grammar_core::model::{Grammar, ModeId, TokenId, TokenSet};
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::number;

/// What the runtime's `byte_at` gives at the end of the input.
pub const END_OF_INPUT: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Nothing,
    /// This token, or else bad text.
    Token(TokenId),
    /// One of several tokens.
    Tokens,
    /// Skipped text, or else bad text.
    Skipped,
    /// Skipped text or a token.
    Either,
}

pub struct FirstBytes {
    /// For each byte, and the end of the input.
    pub starts: Vec<Start>,
    /// The tokens that no other lexeme shares a first byte with.
    pub distinct: TokenSet,
}

impl FirstBytes {
    pub fn new(grammar: &Grammar, lexer: &Lexer) -> Self {
        let start = lexer.start(ModeId::MAIN);
        let mut known: Vec<(Vec<StateId>, Start)> = Vec::new();
        let mut shared = TokenSet::new();
        let mut classify = |firsts: Vec<StateId>| {
            if let Some((_, start)) = known.iter().find(|(states, _)| *states == firsts) {
                return *start;
            }
            let readings = reachable(lexer, &firsts).iter().collect::<Vec<_>>();
            let readings = || readings.iter().flat_map(|&state| lexer.readings(state).first());
            let tokens: TokenSet = readings().flat_map(|reading| reading.token).collect();
            let start = match (readings().any(|reading| reading.token.is_none()), tokens.len()) {
                (false, 0) => Start::Nothing,
                (false, 1) => tokens.iter().map(Start::Token).next().unwrap_or(Start::Nothing),
                (false, _) => Start::Tokens,
                (true, 0) => Start::Skipped,
                (true, _) => Start::Either,
            };
            if !matches!(start, Start::Token(_)) {
                shared.union_with(&tokens);
            }
            known.push((firsts, start));
            start
        };
        let single = if grammar.options.bytes { 256 } else { 128 };
        let mut starts: Vec<Start> = (0..single)
            .map(|byte| classify(lexer.next_on_byte(start, byte as u8).into_iter().collect()))
            .collect();
        if !grammar.options.bytes {
            let classes = lexer.alphabet.non_ascii().iter();
            starts.resize(
                256,
                classify(classes.flat_map(|&class| lexer.next(start, class)).collect()),
            );
        }
        starts.push(Start::Token(TokenId::END));
        let mut distinct: TokenSet = grammar.tokens.ids().collect();
        distinct.subtract(&shared);
        FirstBytes { starts, distinct }
    }

    /// The bytes for which `test` holds.
    pub fn matching(&self, test: impl Fn(Start) -> bool) -> Vec<usize> {
        (0..=END_OF_INPUT).filter(|&byte| test(self.starts[byte])).collect()
    }
}

pub fn reachable(lexer: &Lexer, from: &[StateId]) -> BitSet<StateId> {
    let (mut seen, mut work): (BitSet<_>, _) = (from.iter().copied().collect(), from.to_vec());
    while let Some(state) = work.pop() {
        let next = lexer.alphabet.classes().flat_map(|class| lexer.next(state, class));
        work.extend(next.filter(|&next| seen.insert(next)));
    }
    seen
}

/// Where each byte leads from `state`. `Err` for bytes of characters that must be decoded first.
pub fn steps(lexer: &Lexer, state: StateId) -> Vec<Result<Option<StateId>, ()>> {
    let single = if lexer.alphabet.is_bytes() { 256 } else { 128 };
    let mut steps: Vec<_> =
        (0..single).map(|byte| Ok(lexer.next_on_byte(state, byte as u8))).collect();
    // A state that loops on all of them reads the rest of the character as it would more characters.
    let absorbs = |next| lexer.next_on_non_ascii(next) == NonAscii::Same(Some(next));
    steps.resize(
        256,
        match lexer.next_on_non_ascii(state) {
            NonAscii::Same(next) if next.is_none_or(absorbs) => Ok(next),
            _ => Err(()),
        },
    );
    steps
}

/// Ascending numbers as inclusive ranges.
pub fn ranges(numbers: &[usize]) -> Vec<(usize, usize)> {
    numbers.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

/// A pattern for ascending `numbers`.
pub fn pattern(numbers: &[usize]) -> TokenStream {
    let ranges = ranges(numbers).into_iter().map(|(low, high)| match (number(low), number(high)) {
        (only, _) if low == high => quote!(#only),
        (low, high) => quote!(#low..=#high),
    });
    quote!(#(#ranges)|*)
}
