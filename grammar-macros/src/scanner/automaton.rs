//! What generated scanners need to know about the states of a lexer.

use super::steps::{Step, steps, successors};
use grammar_core::bitset::BitSet;
use grammar_core::digraph;
use grammar_core::ids::{Id, IdVec};
use grammar_core::lexer::{Lexer, StateId};
use grammar_core::model::{Grammar, TokenId};
use grammar_core::pack;
use grammar_tables::lexer::{SKIPPED, UNREAD};

/// What a scanner makes of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Token(TokenId),
    Skipped,
    /// It is no match, or more than a plain token. The tables must read it.
    Unread,
}

impl Outcome {
    pub fn kind(self) -> u16 {
        match self {
            Outcome::Token(token) => token.0 as u16,
            Outcome::Skipped => SKIPPED,
            Outcome::Unread => UNREAD,
        }
    }
}

pub struct Automaton<'a> {
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    /// The states from which any amount of text can be read without a match.
    endless: BitSet<StateId>,
    /// For each state, whether the match is sure to be a pattern on a `split` line.
    splits: IdVec<StateId, bool>,
}

impl<'a> Automaton<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let is_unfinished = |state: &StateId| lexer.accept(*state).is_none();
        let mut edges = vec![Vec::new(); lexer.state_count()];
        for state in lexer.states().filter(is_unfinished) {
            edges[state.index()] =
                successors(lexer, state).filter(is_unfinished).map(|it| it.0).collect();
        }
        let mut endless: BitSet<_> = digraph::on_cycles(&edges).into_iter().map(StateId).collect();
        for state in digraph::components(&edges).concat() {
            if edges[state as usize].iter().any(|&next| endless.contains(StateId(next))) {
                endless.insert(StateId(state));
            }
        }
        Automaton { grammar, lexer, endless, splits: lexer.leads_only_to_split() }
    }

    pub fn outcome(&self, state: StateId) -> Outcome {
        let accept = self.lexer.accept(state).map(|id| &self.lexer.accepts[id]);
        match accept.and_then(|accept| pack::plain_kind(self.grammar, accept)) {
            None => Outcome::Unread,
            Some(SKIPPED) => Outcome::Skipped,
            Some(kind) => Outcome::Token(TokenId(kind.into())),
        }
    }

    /// The steps of `state`. A scanner gives up where a match could be followed by any amount of
    /// text that then fails, as `/` is by `/* …`, and inside a pattern that the parser may refuse. Only
    /// the tables keep the records that stop such text from being read again and again.
    pub fn steps(&self, state: StateId) -> Vec<Step> {
        let mut steps = steps(self.lexer, state);
        let is_match = self.lexer.accept(state).is_some();
        for step in &mut steps {
            if matches!(*step, Step::To(next) if self.splits[next] || is_match && self.endless.contains(next))
            {
                *step = Step::GiveUp;
            }
        }
        steps
    }
}
