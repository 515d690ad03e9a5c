//! Decision trees, grown only under the lookaheads that several productions share.
//!
//! ```text
//! s ::= ID "=" e | ID "(" ")" | "if" e;      if → the third
//!                                            ID → =  → the first
//!                                                 (  → the second
//! ```
//!
//! Two productions that still share a branch at depth k are a conflict, or else depend on the caller. A tree
//! can have a leaf for every string of k tokens, so all work counts towards
//! [`LOOKAHEAD_STEPS`](grammar_base::limits::LOOKAHEAD_STEPS).

use super::context::{self, Question};
use super::predict::Predictions;
use super::remainders::Remainders;
use super::stacks::{Stack, Stacks};
use super::{Conflict, Decision, Refusal, left_recursion};
use crate::bnf::{Bnf, NonterminalId, ProductionId};
use grammar_base::ids::IdVec;
use grammar_base::model::{TokenId, TokenSet};
use std::collections::{HashMap, HashSet};

pub struct Analysis<'a> {
    pub stacks: Stacks<'a>,
    /// These can be relied on only if there are neither conflicts nor questions.
    pub decisions: IdVec<NonterminalId, Decision>,
    pub conflicts: Vec<Conflict>,
    /// What some decisions must know about their callers.
    pub questions: Vec<Question>,
    k: usize,
    /// The tokens that lead to the current node of a decision.
    lookahead: Vec<TokenId>,
    /// Two productions, and a lookahead below which nothing more is to be learnt about them.
    finished: HashSet<([ProductionId; 2], Vec<TokenId>)>,
    conflict_indexes: HashMap<[ProductionId; 2], usize>,
    /// How many leaves have been left with several productions.
    open_leaves: usize,
}

/// A production that fits the lookahead so far, with the stacks that it can have after it.
type Candidate = (ProductionId, Vec<Stack>);

impl<'a> Analysis<'a> {
    pub fn new(bnf: &'a Bnf, k: u8) -> Result<Self, Refusal> {
        let predictions = Predictions::new(bnf, &left_recursion::order(bnf)?);
        let mut analysis = Analysis {
            stacks: Stacks::new(Remainders::new(bnf, predictions)),
            decisions: IdVec::new(),
            conflicts: Vec::new(),
            questions: Vec::new(),
            k: k.into(),
            lookahead: Vec::new(),
            finished: HashSet::new(),
            conflict_indexes: HashMap::new(),
            open_leaves: 0,
        };
        for (id, nonterminal) in bnf.nonterminals.entries() {
            let predictions = &analysis.stacks.remainders.predictions;
            let predict = |&production: &ProductionId| {
                predictions.productions[production].next_tokens(&predictions.follow[id])
            };
            let next = nonterminal.productions.iter().map(predict).collect();
            let candidates: Vec<_> =
                nonterminal.productions.iter().map(|&production| (production, vec![])).collect();
            let decision = analysis.look(&candidates, next);
            analysis.decisions.push(decision);
            // A conflict says more than a limit does.
            if !analysis.stacks.spend(0) && analysis.conflicts.is_empty() {
                return Err(Refusal::TooLarge { nonterminal: id });
            }
        }
        analysis.conflicts.sort_by_key(|conflict| conflict.productions);
        Ok(analysis)
    }

    /// Branches on one more token. `next` has the tokens that each candidate can take.
    fn look(&mut self, candidates: &[Candidate], next: Vec<TokenSet>) -> Decision {
        let mut taken = TokenSet::new();
        let mut contested = TokenSet::new();
        for tokens in &next {
            contested.union_with(&taken.intersection(tokens));
            taken.union_with(tokens);
        }
        let mut branches = Vec::new();
        for ((production, _), tokens) in candidates.iter().zip(&next) {
            let mut own = tokens.clone();
            own.subtract(&contested);
            if !own.is_empty() {
                branches.push((own, Decision::Choose(*production)));
            }
        }
        // Tokens that leave the same candidates share a branch, unless it has an open leaf, about
        // which each token may have something else to say.
        let mut branch_of: HashMap<Vec<Candidate>, usize> = HashMap::new();
        for token in contested.iter() {
            self.lookahead.push(token);
            let mut rivals = Vec::new();
            for (candidate, tokens) in candidates.iter().zip(&next) {
                if tokens.contains(token) {
                    rivals.push(self.advance(candidate, token));
                }
            }
            let branch = branch_of.get(&rivals).copied().unwrap_or_else(|| {
                let open_leaves = self.open_leaves;
                let branch = branch_for(&mut branches, self.decide(&rivals));
                if self.open_leaves == open_leaves {
                    branch_of.insert(rivals, branch);
                }
                branch
            });
            branches[branch].0.insert(token);
            self.lookahead.pop();
        }
        Decision::Look(branches)
    }

    fn is_at_leaf(&self) -> bool {
        self.lookahead.len() >= self.k || self.lookahead.last() == Some(&TokenId::END)
    }

    fn advance(&mut self, (production, stacks): &Candidate, token: TokenId) -> Candidate {
        let after = if self.is_at_leaf() || !self.stacks.spend(1) {
            Vec::new()
        } else if self.lookahead.len() == 1 {
            let whole = self.stacks.rest_of(*production, 0);
            self.stacks.advance(&[whole], token)
        } else {
            self.stacks.advance(stacks, token)
        };
        (*production, after)
    }

    /// Chooses between two or more candidates.
    fn decide(&mut self, rivals: &[Candidate]) -> Decision {
        if self.is_at_leaf() {
            let mut from = [0, 1];
            while let Some([first, second]) = self.unfinished_pair(rivals, from) {
                self.examine([rivals[first].0, rivals[second].0]);
                from = [first, second + 1];
            }
        } else if self.unfinished_pair(rivals, [0, 1]).is_some() {
            let next = rivals.iter().map(|(_, stacks)| self.stacks.next_tokens(stacks)).collect();
            return self.look(rivals, next);
        }
        self.open_leaves += 1;
        Decision::Choose(rivals[0].0)
    }

    /// The indexes of the first two rivals that are still worth telling apart, from `from` on.
    fn unfinished_pair(&mut self, rivals: &[Candidate], from: [usize; 2]) -> Option<[usize; 2]> {
        for first in from[0]..rivals.len() {
            let earliest = if first == from[0] { from[1] } else { first + 1 };
            for second in earliest..rivals.len() {
                if !self.stacks.spend(1) {
                    return None;
                }
                let pair = [rivals[first].0, rivals[second].0];
                let mut prefixes = (1..=self.lookahead.len()).map(|len| &self.lookahead[..len]);
                if !prefixes.any(|prefix| self.finished.contains(&(pair, prefix.to_vec()))) {
                    return Some([first, second]);
                }
            }
        }
        None
    }

    /// Two productions share the whole lookahead. That is a conflict if they do so for one
    /// caller. If not, knowing the caller separates them, perhaps after fewer tokens.
    fn examine(&mut self, pair: [ProductionId; 2]) {
        let lookahead = self.lookahead.as_slice();
        let mut separating = lookahead.len() + 1;
        // One token is never enough: every strong LL(1) conflict is a real one.
        while separating > 2
            && !context::share(&mut self.stacks, pair, &lookahead[..separating - 1])
        {
            separating -= 1;
        }
        if let Some(prefix) = lookahead.get(..separating) {
            for production in pair {
                let whole = self.stacks.rest_of(production, 0);
                self.questions.extend(context::questions(&mut self.stacks, whole, prefix));
            }
            self.finished.insert((pair, prefix.to_vec()));
            return;
        }
        let index = *self.conflict_indexes.entry(pair).or_insert_with(|| {
            self.stacks.spend(20);
            let lookahead = lookahead.to_vec();
            let tokens = TokenSet::new();
            self.conflicts.push(Conflict { productions: pair, lookahead, tokens });
            self.conflicts.len() - 1
        });
        self.conflicts[index].tokens.insert(lookahead[0]);
        self.finished.insert((pair, vec![lookahead[0]]));
    }
}

/// The index of the branch with `decision`, which is added if there is none.
fn branch_for(branches: &mut Vec<(TokenSet, Decision)>, decision: Decision) -> usize {
    branches.iter().position(|(_, known)| *known == decision).unwrap_or_else(|| {
        branches.push((TokenSet::new(), decision));
        branches.len() - 1
    })
}
