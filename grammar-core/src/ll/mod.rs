//! LL(k) analysis: how each nonterminal chooses a production.

use crate::bnf::{Bnf, NonterminalId, ProductionId};
use crate::ids::IdVec;
use crate::model::{TokenId, TokenSet};

/// A choice by the next token, and by later ones only where that does not settle it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Choose(ProductionId),
    /// The sets are disjoint, and any other token is a syntax error. Each level of nesting looks
    /// one token further.
    Look(Vec<(TokenSet, Decision)>),
}

/// Two productions of one nonterminal that the same lookahead predicts.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The earlier one first.
    pub productions: [ProductionId; 2],
    /// One such lookahead: `k` tokens, or fewer if the last is the end of the input.
    pub lookahead: Vec<TokenId>,
    /// Every token that starts such a lookahead.
    pub tokens: TokenSet,
}

#[derive(Clone, Debug)]
pub struct Table {
    /// The grammar that was analysed, followed by copies of the nonterminals whose choice depends
    /// on their context. So it is strong LL(k): no decision needs to know its caller.
    pub bnf: Bnf,
    /// A `Look` for every nonterminal, even with one production; empty if unreachable.
    pub decisions: IdVec<NonterminalId, Decision>,
    /// In terms of the grammar that was analysed, never of copies.
    pub conflicts: Vec<Conflict>,
}
