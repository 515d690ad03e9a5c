//! LR automata and their tables.

use crate::bnf::{ProductionId, Symbol};
use crate::ids::IdVec;
use crate::model::{ConflictCounts, LevelId, Place, TokenId, TokenSet};

crate::define_ids! {
    pub struct StateId;
}

/// A production with `dot` of its symbols read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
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

#[derive(Clone, Debug)]
pub struct Table {
    pub states: IdVec<StateId, State>,
    /// The first state for each of [`Bnf::starts`](crate::bnf::Bnf::starts).
    pub starts: Vec<StateId>,
    /// Each state's actions, sorted by token, with `conflicts` settled as yacc does.
    pub actions: IdVec<StateId, Vec<(TokenId, Action)>>,
    pub conflicts: Vec<Conflict>,
    pub counts: ConflictCounts,
    /// The precedence lines that settled something.
    pub used_levels: Vec<LevelId>,
    /// The `#[greedy]` attributes that settled something.
    pub used_greedy: Vec<Place>,
}
