//! Which tokens can come next at the same point of a parse.
//!
//! This is a question about canonical LR(1) states, since LALR merges states that take different
//! tokens. With `s ::= "a" e X | "b" e Y; e ::= NUM;`, LALR's state after `NUM` takes both `X` and `Y`, but no
//! input can go on with either. The answer is found without building those states, by following the two
//! lookaheads back along one path: the path through `a` gives only `X`, and that through `b` only `Y`.
//! Each pair of kernel items is visited at most once.

use super::automaton::{Automaton, Slot};
use super::lookaheads::{Lookaheads, Origins};
use super::{Refusal, StateId};
use crate::bnf::{Bnf, Sets, Symbol};
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::TokenId;
use std::collections::HashSet;

/// The viable prefixes of a grammar. Precedence and `#[greedy]` are left aside.
pub struct Prefixes {
    automaton: Automaton,
    lookaheads: Lookaheads,
    origins: IdVec<StateId, Origins>,
    /// For each state, those before it, each with where that transition's `sources` start.
    incoming: IdVec<StateId, Vec<(StateId, usize)>>,
}

/// What a state needs in order to take a token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Nothing,
    /// That this kernel item has it as lookahead, as it does on some path.
    Lookahead(Slot),
}

impl Prefixes {
    pub fn new(bnf: &Bnf) -> Result<Self, Refusal> {
        let automaton = Automaton::new(bnf, &Sets::new(bnf))?;
        let mut incoming = IdVec::filled(Vec::new(), automaton.nodes.len());
        for state in automaton.nodes.ids() {
            let mut offset = 0;
            for edge in automaton.edges(state) {
                incoming[edge.to].push((state, offset));
                offset += edge.sources.len();
            }
        }
        let origins = automaton.cores.iter().map(Origins::new).collect();
        Ok(Prefixes { lookaheads: Lookaheads::new(&automaton), automaton, origins, incoming })
    }

    /// Whether some input can go on with `a` and can also go on with `b`.
    pub fn can_take_both(&self, a: TokenId, b: TokenId) -> bool {
        let states = self.automaton.nodes.ids();
        let mut goals = states.map(|state| (state, self.to_take(state, a), self.to_take(state, b)));
        let mut work = Vec::new();
        let mut seen = HashSet::new();
        while let Some((state, for_a, for_b)) = work.pop().or_else(|| goals.next()) {
            for pair in for_a.iter().flat_map(|&x| for_b.iter().map(move |&y| (x, y))) {
                // If only one token depends on the path, any path that gives it will do.
                let (Need::Lookahead(x), Need::Lookahead(y)) = pair else { return true };
                if !seen.insert((state, x, y)) {
                    continue;
                }
                for &(before, offset) in &self.incoming[state] {
                    let sources = &self.automaton.core(before).sources[offset..];
                    let x = sources[x.index()];
                    let y = sources[y.index()];
                    work.push((before, self.to_follow(before, x, a), self.to_follow(before, y, b)));
                }
            }
        }
        false
    }

    /// The ways for `state` to have an action on `token`.
    fn to_take(&self, state: StateId, token: TokenId) -> Vec<Need> {
        let transitions = &self.automaton.nodes[state].transitions;
        if transitions.binary_search_by_key(&Symbol::Token(token), |&(symbol, _)| symbol).is_ok() {
            return vec![Need::Nothing];
        }
        let reductions = self.automaton.core(state).reductions.iter();
        reductions.flat_map(|&(_, slot)| self.to_follow(state, slot, token)).collect()
    }

    /// The ways for `slot` to have `token` as lookahead.
    fn to_follow(&self, state: StateId, slot: Slot, token: TokenId) -> Vec<Need> {
        let origins = &self.origins[state];
        if origins.always[slot].contains(token) {
            return vec![Need::Nothing];
        }
        let items = origins.kernel[slot].iter();
        let items = items.filter(|&item| self.lookaheads.of(state, item).contains(token));
        items.map(Need::Lookahead).collect()
    }
}
