//! LL(k) analysis: how each nonterminal chooses a production.
//!
//! FIRST_k and FOLLOW_k grow exponentially with k, and are never built. One token settles most
//! decisions (`predict`). For the others, the parser is simulated on just the contested tokens
//! (`stacks`, `remainders`), as in Parr and Fisher, "LL(*)" (2011), until one production is left (`decide`).
//! That much is strong LL(k): it lets a nonterminal return to any caller. Where it fails,
//! `context` finds whether one caller really allows both productions, or else makes a copy of the
//! nonterminal for each kind of caller, which gives full LL(k) (Rosenkrantz and Stearns, 1970).

mod context;
mod decide;
mod left_recursion;
mod predict;
mod remainders;
mod stacks;

use crate::bnf::{Bnf, NonterminalId, ProductionId};
use decide::Analysis;
use grammar_base::ids::IdVec;
use grammar_base::model::{TokenId, TokenSet};

/// A choice by the next token, and by later ones only where that does not settle it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Choose(ProductionId),
    /// The sets are disjoint, and any other token is a syntax error. Each level of nesting looks
    /// one token further.
    Look(Vec<(TokenSet, Decision)>),
}

impl Decision {
    pub fn branches(&self) -> &[(TokenSet, Decision)] {
        match self {
            Decision::Choose(_) => &[],
            Decision::Look(branches) => branches,
        }
    }

    /// The productions that it can choose, in order.
    pub fn productions(&self) -> Vec<ProductionId> {
        if let Decision::Choose(production) = self {
            return vec![*production];
        }
        let mut all: Vec<_> = self.branches().iter().flat_map(|b| b.1.productions()).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The rows that it takes in a table: one for each look.
    pub fn rows(&self) -> usize {
        let deeper: usize = self.branches().iter().map(|(_, next)| next.rows()).sum();
        deeper + usize::from(matches!(self, Decision::Look(_)))
    }
}

impl Table {
    pub fn rows(&self) -> usize {
        self.decisions.iter().map(Decision::rows).sum()
    }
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
    /// In a conflict, the earliest production is chosen.
    pub decisions: IdVec<NonterminalId, Decision>,
    /// In terms of the grammar that was analysed, never of copies. If the steps run out after the
    /// first one, the rest are missing.
    pub conflicts: Vec<Conflict>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A shortest cycle for each group of nonterminals that can start with each other. Each
    /// production can start with the left side of the next, and the last with that of the first.
    LeftRecursion(Vec<Vec<ProductionId>>),
    /// Its decision ran into [`LOOKAHEAD_STEPS`](grammar_base::limits::LOOKAHEAD_STEPS), or its copies
    /// into [`PRODUCTIONS`](grammar_base::limits::PRODUCTIONS), before any conflict was found.
    TooLarge { nonterminal: NonterminalId },
}

/// The table of `bnf` for at most `k` tokens of lookahead, conflicts or not.
pub fn build(bnf: &Bnf, k: u8) -> Result<Table, Refusal> {
    let mut analysis = Analysis::new(bnf, k)?;
    if analysis.questions.is_empty() || !analysis.conflicts.is_empty() {
        let Analysis { decisions, conflicts, .. } = analysis;
        return Ok(Table { bnf: bnf.clone(), decisions, conflicts });
    }
    let copies = context::copy(&mut analysis.stacks, analysis.questions)?;
    let Analysis { decisions, .. } =
        Analysis::new(&copies.bnf, k).map_err(|refusal| match refusal {
            Refusal::TooLarge { nonterminal } => {
                Refusal::TooLarge { nonterminal: copies.originals[nonterminal] }
            }
            other => other,
        })?;
    Ok(Table { bnf: copies.bnf, decisions, conflicts: Vec::new() })
}

/// Whether `bnf` is strong LL(k): no decision needs to know its caller.
pub fn is_strong(bnf: &Bnf, k: u8) -> Result<bool, Refusal> {
    let analysis = Analysis::new(bnf, k)?;
    Ok(analysis.conflicts.is_empty() && analysis.questions.is_empty())
}
