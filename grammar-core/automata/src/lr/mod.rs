//! LR automata and their tables.
//!
//! Every class starts from the LR(0) automaton (`automaton`). They differ in the lookaheads that
//! they give its reductions (`lookaheads`), and LR(1) first splits some states (`ielr`) or all
//! (`canonical`). `settle` then applies `#[greedy]` and precedence, and counts what is left.
//! `forks` turns some of that into choices for the run time.

mod annotations;
mod automaton;
mod canonical;
mod forks;
mod ielr;
mod lookaheads;
mod prefixes;
mod settle;

pub use forks::make_forks;
pub use prefixes::Prefixes;

use crate::bnf::{Bnf, ProductionId, Sets, Symbol};
use automaton::Automaton;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{ConflictCounts, Grammar, LevelId, LrClass, Place, TokenId, TokenSet};
use lookaheads::Lookaheads;
use std::fmt;

grammar_base::define_ids! {
    pub struct StateId;
}

/// A production with `dot` of its symbols read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    /// The symbols after the dot.
    pub fn rest(self, bnf: &Bnf) -> &[Symbol] {
        &bnf.productions[self.production].rhs[self.dot as usize..]
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub kernel: Vec<Item>,
    /// Sorted by symbol, and complete: precedence removes none.
    pub transitions: Vec<(Symbol, StateId)>,
    /// Each finished production with its lookahead, before any conflict is settled.
    pub reductions: Vec<(ProductionId, TokenSet)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    /// Reducing by a start accepts.
    Reduce(ProductionId),
    /// `nonassoc` forbids the token, so a default reduction must not stand in.
    Error,
}

/// A choice that neither precedence nor `#[greedy]` settles.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
}

impl Conflict {
    /// Bison accepts by shifting the end of the input, so accepting counts as a shift.
    fn count(&self, bnf: &Bnf, counts: &mut ConflictCounts) {
        let accepts =
            self.token == TokenId::END && self.reductions.iter().any(|it| bnf.starts.contains(it));
        counts.shift_reduce += usize::from(self.shifts || accepts);
        counts.reduce_reduce += self.reductions.len() - usize::from(accepts) - 1;
    }
}

/// A conflict at which the parser follows every choice.
#[derive(Clone, Debug)]
pub struct Fork {
    pub conflict: Conflict,
    /// Of those that read the same text, the first wins.
    pub choices: Vec<Action>,
    /// The `#[fork]` that allows it. Under `GLR` there need be none.
    pub mark: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub states: IdVec<StateId, State>,
    /// The first state for each of [`Bnf::starts`](crate::bnf::Bnf::starts).
    pub starts: Vec<StateId>,
    /// Each state's actions, sorted by token, with `conflicts` settled as yacc does.
    pub actions: IdVec<StateId, Vec<(TokenId, Action)>>,
    /// Like Bison, this leaves out the states that precedence has made unreachable.
    pub conflicts: Vec<Conflict>,
    pub counts: ConflictCounts,
    /// The precedence lines that settled something.
    pub used_levels: Vec<LevelId>,
    /// The `#[greedy]` attributes that settled something.
    pub used_greedy: Vec<Place>,
    /// By state and token. They overrule `actions`, and are not among `conflicts`.
    pub forks: Vec<Fork>,
    pub used_forks: Vec<Place>,
}

impl Table {
    pub fn action(&self, state: StateId, token: TokenId) -> Option<Action> {
        let row = &self.actions[state];
        row.binary_search_by_key(&token, |cell| cell.0).ok().map(|index| row[index].1)
    }

    pub fn transition(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let all = &self.states[state].transitions;
        all.binary_search_by_key(&symbol, |it| it.0).ok().map(|index| all[index].1)
    }

    pub fn forks_in(&self, state: StateId) -> &[Fork] {
        let later = &self.forks[self.forks.partition_point(|it| it.conflict.state < state)..];
        &later[..later.partition_point(|it| it.conflict.state == state)]
    }
}

/// The limit that an automaton would exceed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooManyStates,
    TooManyEntries,
    TooManySteps,
}

/// Completes "the parser needs …".
impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limit, unit) = match self {
            Refusal::TooManyStates => (limits::PARSER_STATES, "states"),
            Refusal::TooManyEntries => (limits::PARSER_ENTRIES, "table entries"),
            Refusal::TooManySteps => (limits::SPLITTING_STEPS, "steps to split its states"),
        };
        write!(f, "more than {limit} {unit}")
    }
}

/// The table of `bnf` in `class`, conflicts or not. `canonical` matters only to LR(1).
pub fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    class: LrClass,
    canonical: bool,
) -> Result<Table, Refusal> {
    let sets = Sets::new(bnf);
    let mut automaton = Automaton::new(bnf, &sets)?;
    if class == LrClass::Lr1 && canonical {
        automaton.nodes = canonical::split(&automaton)?;
    } else if class == LrClass::Lr1
        && let Some(nodes) = ielr::split(grammar, bnf, &automaton)?
    {
        automaton.nodes = nodes;
    }
    let states = match class {
        LrClass::Lr0 => {
            let end = TokenSet::from_iter([TokenId::END]);
            let mut any = end.clone();
            for &symbol in bnf.productions.iter().flat_map(|production| &production.rhs) {
                if let Symbol::Token(token) = symbol {
                    any.insert(token);
                }
            }
            automaton.states(&|_, production, _| {
                if bnf.starts.contains(&production) { end.clone() } else { any.clone() }
            })
        }
        LrClass::Slr1 => {
            let follow = sets.follow(bnf);
            automaton.states(&|_, production, _| follow[bnf.productions[production].lhs].clone())
        }
        LrClass::Lalr1 | LrClass::Lr1 | LrClass::Glr => {
            let lookaheads = Lookaheads::new(&automaton);
            automaton.states(&|state, _, slot| lookaheads.of(state, slot).clone())
        }
    };
    settle::table(grammar, bnf, &automaton, states)
}
