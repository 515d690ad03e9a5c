//! Every limit on a grammar, in one place. `docs/limits.md` states them for users.

/// The largest `k` in `LL(k)`.
pub const LOOKAHEAD: u8 = 8;
/// Tokens in a grammar. The runtime numbers them with 16 bits.
pub const TOKENS: usize = 8_000;
/// Productions after EBNF and templates are written out. The runtime numbers them with 15 bits.
pub const PRODUCTIONS: usize = 30_000;
/// States of an LR automaton. The runtime numbers them with 15 bits.
pub const PARSER_STATES: usize = 30_000;
/// Items that removing left recursion may write out.
pub const REWRITE_STEPS: usize = 50_000;
/// First items that left factoring may write out to find what one set of alternatives shares.
pub const FACTORING_UNFOLDS: usize = 12;
