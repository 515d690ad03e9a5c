//! The sections that LL and LR tables share. `grammar-runtime`'s `machine/tables.rs` has the format.

use super::{Writer, ll, lr};
use crate::analysis::Parser;
use crate::bnf::{Bnf, ReductionId, Shortest, Symbol};
use crate::ids::Id;
use crate::model::{Grammar, Token, TokenId};

const DEFAULT_MAX_DEPTH: u32 = 256;
pub(super) const NONE: u16 = u16::MAX;

/// The tables for `Tables::ll` or `Tables::lr`; `None` for a left-recursive grammar.
pub fn parser(grammar: &Grammar, parser: &Parser) -> Option<Vec<u8>> {
    match parser {
        Parser::Ll { table, .. } => Some(ll::pack(grammar, table)),
        Parser::Lr { bnf, table } => Some(lr::pack(grammar, bnf, table)),
        Parser::LeftRecursive { .. } => None,
    }
}

/// The event that stands for `reduction` in the machine's stream. A token's is its id.
pub fn event(bnf: &Bnf, reduction: ReductionId) -> u16 {
    (bnf.token_count + reduction.index()) as u16
}

pub(super) fn start(grammar: &Grammar, bnf: &Bnf, entries: &[u32], trace: &[String]) -> Writer {
    let mut out = Writer::default();
    out.u32s(&[grammar.options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH)]);
    out.strings(grammar.tokens.entries().map(|(id, token)| match id {
        TokenId::END => "end of input".to_owned(),
        _ => token.description(),
    }));
    let mut traits: Vec<u8> = grammar.tokens.iter().map(traits).collect();
    traits[TokenId::ERROR.index()] = bnf.mentions(TokenId::ERROR).into();
    out.bytes(&traits);
    let reductions = bnf.reductions.iter().map(|reduction| {
        pair(reduction.inputs.len() as u16, reduction.node.map_or(NONE, |rule| rule.0 as u16))
    });
    out.u32s(&reductions.collect::<Vec<_>>());
    out.u32s(entries);
    out.strings(trace);
    out
}

/// Two 16-bit numbers in one cell.
pub(super) fn pair(low: u16, high: u16) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}

/// The first token of a shortest text for `symbols`; the end of the input if that is empty.
pub(super) fn owed(shortest: &Shortest, symbols: &[Symbol]) -> u16 {
    shortest.first_token(symbols).unwrap_or(TokenId::END).0 as u16
}

fn traits(token: &Token) -> u8 {
    let Some(text) = &token.literal else { return 0 };
    let bracket = ["(", ")", "[", "]", "{", "}"].iter().position(|bracket| bracket == text);
    1 | bracket.map_or(0, |index| (2 << (index % 2)) | (index as u8 / 2) << 3)
}
