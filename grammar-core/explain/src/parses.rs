//! The parses of one sentence, by a parser that may still have conflicts.
//!
//! At a conflict every choice is tried in turn, so `a + b + c` has two parses while `+` has no
//! precedence, and one once it has. That can take exponential time, so each search has a budget, and
//! it stops at the second parse.

use grammar_automata::bnf::{Bnf, ReductionId, Sets, Symbol};
use grammar_automata::lr::{self, Action, StateId};
use grammar_automata::parser::Parser;
use grammar_base::model::{RuleId, TokenId};
use std::collections::HashMap;

/// Steps for the parses of one sentence.
const STEPS: usize = 2_000;

/// A parse tree, as the rule of each node with the tokens that it starts at and ends before.
pub type Shape = Vec<(RuleId, usize, usize)>;

#[derive(PartialEq)]
pub enum Parses {
    None,
    One(Shape),
    /// Also if the search ran out of steps.
    Several,
}

pub struct Sentence {
    /// The number of the public rule that it is a sentence of.
    pub entry: usize,
    pub tokens: Vec<TokenId>,
}

/// What is to be done at an LR conflict.
#[derive(Clone, Copy, PartialEq)]
pub enum AtConflict {
    TryAll,
    /// As under `#[conflicts]`.
    TakeDefault,
}

pub struct Backtracker<'p> {
    parser: &'p Parser,
    bnf: &'p Bnf,
    sets: Sets,
    conflicts: HashMap<(StateId, TokenId), &'p lr::Conflict>,
    /// How many steps it has taken, on all sentences.
    pub steps: usize,
}

/// One parse while it is being made.
#[derive(Clone, Default)]
struct Attempt {
    /// How many tokens it has read.
    read: usize,
    /// The token at which each slot starts.
    slots: Vec<usize>,
    shape: Shape,
    /// LR: its stack.
    states: Vec<StateId>,
    /// LL: what it has yet to do, last first.
    goals: Vec<Goal>,
}

#[derive(Clone, Copy)]
enum Goal {
    Read(Symbol),
    Reduce(ReductionId),
}

enum Progress {
    GoesOn,
    Fails,
    Accepts,
}

impl<'p> Backtracker<'p> {
    /// `parser` is not left-recursive.
    pub fn new(parser: &'p Parser, at_conflict: AtConflict) -> Self {
        let (Parser::Ll { bnf, .. } | Parser::Lr { bnf, .. } | Parser::LeftRecursive { bnf, .. }) =
            parser;
        let mut conflicts = HashMap::new();
        if let (Parser::Lr { table, .. }, AtConflict::TryAll) = (parser, at_conflict) {
            conflicts.extend(table.conflicts.iter().map(|it| ((it.state, it.token), it)));
        }
        if let Parser::Lr { table, .. } = parser {
            let forked = table.forks.iter().map(|fork| &fork.conflict);
            conflicts.extend(forked.map(|it| ((it.state, it.token), it)));
        }
        Backtracker { parser, bnf, sets: Sets::new(bnf), conflicts, steps: 0 }
    }

    pub fn parses(&mut self, sentence: &Sentence) -> Parses {
        let mut first = Attempt::default();
        match self.parser {
            Parser::Lr { table, .. } => first.states.push(table.starts[sentence.entry]),
            _ => first
                .goals
                .push(Goal::Read(self.bnf.productions[self.bnf.starts[sentence.entry]].rhs[0])),
        }
        let mut attempts = vec![first];
        let mut found = Parses::None;
        let limit = self.steps + STEPS;
        while let Some(mut attempt) = attempts.pop() {
            self.steps += 1;
            if self.steps > limit {
                return Parses::Several;
            }
            let next = sentence.tokens.get(attempt.read).copied().unwrap_or(TokenId::END);
            let progress = match self.parser {
                Parser::Lr { table, .. } => self.lr_step(table, &mut attempt, next, &mut attempts),
                _ => self.ll_step(&mut attempt, next, &mut attempts),
            };
            match progress {
                Progress::GoesOn => attempts.push(attempt),
                Progress::Fails => {}
                Progress::Accepts if found != Parses::None => return Parses::Several,
                Progress::Accepts => {
                    attempt.shape.sort_unstable();
                    found = Parses::One(attempt.shape);
                }
            }
        }
        found
    }

    /// Takes the table's action, and adds an attempt to `others` for each rival of that.
    fn lr_step(
        &self,
        table: &lr::Table,
        attempt: &mut Attempt,
        next: TokenId,
        others: &mut Vec<Attempt>,
    ) -> Progress {
        let state = attempt.states[attempt.states.len() - 1];
        let Some(action) = table.action(state, next) else { return Progress::Fails };
        if let Some(conflict) =
            self.conflicts.get(&(state, next)).filter(|_| action != Action::Error)
        {
            for rival in
                conflict.reductions.iter().map(|&id| Action::Reduce(id)).filter(|&it| it != action)
            {
                let mut other = attempt.clone();
                if let Progress::GoesOn = self.act(table, &mut other, rival) {
                    others.push(other);
                }
            }
        }
        self.act(table, attempt, action)
    }

    fn act(&self, table: &lr::Table, attempt: &mut Attempt, action: Action) -> Progress {
        match action {
            Action::Error => return Progress::Fails,
            Action::Shift(state) => {
                attempt.states.push(state);
                attempt.shift();
            }
            Action::Reduce(id) => {
                let production = &self.bnf.productions[id];
                let Some(&(_, reduction)) = production.reductions.first() else {
                    return Progress::Accepts;
                };
                attempt.states.truncate(attempt.states.len() - production.rhs.len());
                let beneath = attempt.states[attempt.states.len() - 1];
                let goto = table.transition(beneath, Symbol::Nonterminal(production.lhs));
                attempt.states.push(goto.expect("the state that began a production has its goto"));
                attempt.reduce(self.bnf, reduction);
            }
        }
        Progress::GoesOn
    }

    /// Works on the next goal. A nonterminal ends this attempt, and adds one for each production.
    fn ll_step(&self, attempt: &mut Attempt, next: TokenId, others: &mut Vec<Attempt>) -> Progress {
        let nonterminal = match attempt.goals.pop() {
            None if next == TokenId::END => return Progress::Accepts,
            Some(Goal::Read(Symbol::Token(token))) if token == next => {
                attempt.shift();
                return Progress::GoesOn;
            }
            Some(Goal::Reduce(reduction)) => {
                attempt.reduce(self.bnf, reduction);
                return Progress::GoesOn;
            }
            Some(Goal::Read(Symbol::Nonterminal(nonterminal))) => nonterminal,
            _ => return Progress::Fails,
        };
        for &id in &self.bnf.nonterminals[nonterminal].productions {
            let production = &self.bnf.productions[id];
            let fits = self.sets.is_nullable(&production.rhs)
                || self.sets.can_start(&production.rhs, next);
            if !fits || production.not_before.contains(next) {
                continue;
            }
            let mut goals: Vec<_> =
                production.rhs.iter().map(|&symbol| Goal::Read(symbol)).collect();
            for &(at, reduction) in production.reductions.iter().rev() {
                goals.insert(at, Goal::Reduce(reduction));
            }
            let mut other = attempt.clone();
            other.goals.extend(goals.into_iter().rev());
            others.push(other);
        }
        Progress::Fails
    }
}

impl Attempt {
    fn shift(&mut self) {
        self.slots.push(self.read);
        self.read += 1;
    }

    fn reduce(&mut self, bnf: &Bnf, id: ReductionId) {
        let reduction = &bnf.reductions[id];
        let floor = self.slots.len() - reduction.inputs.len();
        self.slots.push(self.read);
        let bounds = &self.slots[floor..];
        for inlined in &reduction.inlined {
            self.shape.push((
                inlined.alternative.rule,
                bounds[inlined.slots.start],
                bounds[inlined.slots.end],
            ));
        }
        self.shape.extend(reduction.node.map(|rule| (rule, bounds[0], self.read)));
        self.slots.truncate(floor + 1);
    }
}
