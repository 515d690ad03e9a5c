//! From lookaheads to actions: `#[greedy]`, then precedence, then yacc's defaults.
//!
//! A token on which a state has several actions is an [`Inadequacy`]. With `left "+"; left "*";`, the state of
//! `e ::= e "+" e •` has one on each operator. On `*` the token's level is higher, so the shift wins. On `+` the
//! levels are equal and `left`, so the reduction does. What nothing settles is a [`Conflict`], and there the
//! table has the shift, or else the earliest reduction. The time is linear in the table.
//!
//! Precedence and the counts of conflicts follow Bison 3.8 in every corner, so that an imported
//! grammar keeps its language and its `%expect`.

use super::automaton::{Automaton, Core, GreedyItem, check_size};
use super::{Action, Conflict, Refusal, State, StateId, Table};
use crate::bnf::{Bnf, ProductionId, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::{ConflictCounts, Grammar, LevelId, Place, TokenId, TokenSet, Verdict};

/// What the record of a conflict takes in memory, in table entries.
const ENTRIES_PER_CONFLICT: usize = 16;

/// The actions that a state has on one token.
#[derive(Clone, Debug)]
pub struct Inadequacy {
    pub token: TokenId,
    pub shift: Option<StateId>,
    /// Sorted.
    pub reductions: Vec<ProductionId>,
}

/// What precedence leaves of an [`Inadequacy`].
pub struct Outcome {
    /// The dominant contribution. It is `None` if there was nothing to choose from.
    pub action: Option<Action>,
    pub left: Inadequacy,
    pub used_levels: BitSet<LevelId>,
}

impl Inadequacy {
    /// Compares the shift with each reduction in turn, until one beats it. Reductions are never
    /// compared with each other.
    pub fn settle(mut self, grammar: &Grammar, bnf: &Bnf) -> Outcome {
        let mut forbidden = false;
        let mut used_levels = BitSet::new();
        self.reductions.retain(|&production| {
            let level = bnf.productions[production].level;
            let verdict = self.shift.and_then(|_| grammar.verdict(level, self.token));
            let Some(verdict) = verdict else { return true };
            used_levels.extend(level.into_iter().chain(grammar.tokens[self.token].level));
            if verdict != Verdict::Shift {
                self.shift = None;
            }
            forbidden = verdict == Verdict::Error;
            verdict == Verdict::Reduce
        });
        let action = match self.shift {
            _ if forbidden => Some(Action::Error),
            Some(target) => Some(Action::Shift(target)),
            None => self.accept(bnf).or(self.reductions.first().copied()).map(Action::Reduce),
        };
        Outcome { action, left: self, used_levels }
    }

    pub fn is_conflict(&self) -> bool {
        self.reductions.len() + usize::from(self.shift.is_some()) > 1
    }

    /// Bison accepts by shifting the end of the input, so accepting wins.
    fn accept(&self, bnf: &Bnf) -> Option<ProductionId> {
        let mut reductions = self.reductions.iter().copied();
        reductions.find(|production| self.token == TokenId::END && bnf.starts.contains(production))
    }
}

/// Removes the lookaheads that greedy items claim, and notes the attributes that took any.
pub fn apply_greedy(
    bnf: &Bnf,
    core: &Core,
    reductions: &mut [(ProductionId, TokenSet)],
    used: &mut BitSet<Place>,
) {
    if core.greedy_items.is_empty() {
        return;
    }
    for (production, lookahead) in reductions {
        let production = &bnf.productions[*production];
        let mut claimed = TokenSet::new();
        for GreedyItem { greedy, dot_has_moved, tokens } in &core.greedy_items {
            let beats =
                greedy.over == production.lhs || *dot_has_moved && !production.rhs.is_empty();
            if beats && lookahead.intersects(tokens) {
                used.insert(greedy.place);
                claimed.union_with(tokens);
            }
        }
        lookahead.subtract(&claimed);
    }
}

/// The tokens on which a state has more than one action.
pub fn inadequacies(
    transitions: &[(Symbol, StateId)],
    reductions: &[(ProductionId, TokenSet)],
) -> Vec<Inadequacy> {
    if reductions.is_empty() {
        return Vec::new();
    }
    let mut taken = TokenSet::new();
    let mut contested = TokenSet::new();
    for &(symbol, _) in transitions {
        let Symbol::Token(token) = symbol else { break };
        taken.insert(token);
    }
    for (_, lookahead) in reductions {
        contested.union_with(&taken.intersection(lookahead));
        taken.union_with(lookahead);
    }
    let inadequacy = |token| {
        let shift = transitions.binary_search_by_key(&Symbol::Token(token), |&(symbol, _)| symbol);
        let reducing = reductions.iter().filter(|(_, lookahead)| lookahead.contains(token));
        Inadequacy {
            token,
            shift: shift.ok().map(|index| transitions[index].1),
            reductions: reducing.map(|&(production, _)| production).collect(),
        }
    };
    contested.iter().map(inadequacy).collect()
}

pub fn table(
    grammar: &Grammar,
    bnf: &Bnf,
    automaton: &Automaton,
    states: IdVec<StateId, State>,
) -> Result<Table, Refusal> {
    let mut used_levels = BitSet::new();
    let mut used_greedy = BitSet::new();
    let mut actions = IdVec::new();
    let mut entries = 0;
    let mut unsettled = Vec::new();
    let mut row = Row { cells: vec![Action::Error; bnf.token_count], filled: TokenSet::new() };
    for (id, state) in states.entries() {
        let mut reductions = state.reductions.clone();
        apply_greedy(bnf, automaton.core(id), &mut reductions, &mut used_greedy);
        row.fill(&state.transitions, &reductions);
        for inadequacy in inadequacies(&state.transitions, &reductions) {
            entries += inadequacy.reductions.len();
            let outcome = inadequacy.settle(grammar, bnf);
            row.cells[outcome.left.token.index()] = outcome.action.unwrap_or(Action::Error);
            used_levels.union_with(&outcome.used_levels);
            if outcome.left.is_conflict() {
                entries += ENTRIES_PER_CONFLICT;
                unsettled.push((id, outcome.left));
            }
        }
        entries += row.filled.len();
        check_size(states.len(), entries)?;
        actions.push(row.take());
    }
    let mut table = Table {
        states,
        starts: (0..automaton.start_count).map(StateId::new).collect(),
        actions,
        conflicts: Vec::new(),
        counts: ConflictCounts::default(),
        used_levels: used_levels.iter().collect(),
        used_greedy: used_greedy.iter().collect(),
        forks: Vec::new(),
        used_forks: Vec::new(),
    };
    if !unsettled.is_empty() {
        let reachable = table.reachable();
        for (state, left) in unsettled.into_iter().filter(|(id, _)| reachable.contains(*id)) {
            let token = left.token;
            let shifts = left.shift.is_some();
            let conflict = Conflict { state, token, shifts, reductions: left.reductions };
            conflict.count(bnf, &mut table.counts);
            table.conflicts.push(conflict);
        }
    }
    Ok(table)
}

/// One state's actions, by token.
struct Row {
    cells: Vec<Action>,
    filled: TokenSet,
}

impl Row {
    /// A cell with several actions gets any one of them.
    fn fill(&mut self, transitions: &[(Symbol, StateId)], reductions: &[(ProductionId, TokenSet)]) {
        let cells = self.cells.as_mut_slice();
        for &(symbol, target) in transitions {
            let Symbol::Token(token) = symbol else { break };
            cells[token.index()] = Action::Shift(target);
            self.filled.insert(token);
        }
        for (production, lookahead) in reductions {
            self.filled.union_with(lookahead);
            for token in lookahead.iter() {
                cells[token.index()] = Action::Reduce(*production);
            }
        }
    }

    fn take(&mut self) -> Vec<(TokenId, Action)> {
        let filled = std::mem::take(&mut self.filled);
        let cells = self.cells.as_slice();
        let mut actions = Vec::with_capacity(filled.len());
        for token in filled.iter() {
            actions.push((token, cells[token.index()]));
        }
        actions
    }
}

impl Table {
    /// The states that a start leads to without a shift that precedence has removed.
    pub fn reachable(&self) -> BitSet<StateId> {
        let mut work = self.starts.clone();
        let mut seen: BitSet<_> = work.iter().copied().collect();
        while let Some(state) = work.pop() {
            for &(_, action) in &self.actions[state] {
                if let Action::Shift(target) = action
                    && seen.insert(target)
                {
                    work.push(target);
                }
            }
            for &(symbol, target) in self.states[state].transitions.iter().rev() {
                let Symbol::Nonterminal(_) = symbol else { break };
                if seen.insert(target) {
                    work.push(target);
                }
            }
        }
        seen
    }
}
