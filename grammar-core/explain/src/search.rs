//! The search for examples of a conflict.
//!
//! Two derivations grow outward from the two choices, cheapest first, as in Isradisaikul and
//! Myers, "Finding Counterexamples from Parsing Conflicts" (PLDI 2015). To the left they must have
//! the same symbols, because the parser has one stack. To the right they must agree on everything
//! to prove an ambiguity, or else just on the lookahead.
//!
//! Unlike the paper's, this search walks the grammar and not an LR automaton, and prunes with the
//! sets of the grammar's [`Facts`]. So it serves LL as well: there, both choices are at the start of one
//! nonterminal, and the two derivations share all that is around it.
//!
//! For `e ::= e "+" e | NUM`, the two choices are `e "+" e •` and `e • "+" e`. The first climbs into the left
//! operand of another sum, and the second into the right one. Both then derive `e "+" e • "+" e`, which is
//! the ambiguity. No search could decide ambiguity, so each has a budget of steps.

use super::facts::Facts;
use grammar_automata::bnf::{NonterminalId, ProductionId, Role, Shortest, Symbol};
use grammar_automata::lr::Item;
use grammar_base::model::{TokenId, TokenSet};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// How a derivation grows. Its *pending* symbols are those right of the choice that are unmatched.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Put it inside a production, at the dot. The first step gives the choice itself.
    Climb(Item),
    /// Replace the first pending symbol.
    Expand(ProductionId),
    /// Leave the first pending symbol to derive its shortest input.
    Pass,
}

/// What to search for.
pub struct Query<'q> {
    pub choices: [Item; 2],
    /// For each token after the choice, what it may be.
    pub lookahead: &'q [TokenSet],
    /// Whether the derivations share their context, as under LL.
    pub top_down: bool,
    pub budget: usize,
}

/// Two derivations of one input.
pub fn ambiguity(facts: &Facts, query: &Query) -> Option<[Vec<Step>; 2]> {
    let mut search = Search::new(facts, query, Goal::SameInput);
    let unified = search.run(0)?;
    search.goal = Goal::Context;
    let placed = search.run(unified)?;
    search.finish(placed)
}

/// Derivations of two inputs that are the same up to the end of the lookahead.
pub fn lookalikes(facts: &Facts, query: &Query) -> Option<[Vec<Step>; 2]> {
    let goal = if query.choices[0] == query.choices[1] { Goal::Context } else { Goal::SameStart };
    let mut search = Search::new(facts, query, goal);
    let found = search.run(0)?;
    search.finish(found)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    SameInput,
    SameStart,
    /// The sides are one from here on, and only lack the lookahead.
    Context,
}

/// Which sides a step applies to.
type Sides = [bool; 2];
const BOTH: Sides = [true, true];
const ONLY: [Sides; 2] = [[true, false], [false, true]];

/// The cost, in tokens, of looking inside a symbol that both sides have next. It is seldom needed.
const DETOUR: u32 = 2;

#[derive(Clone)]
struct Side {
    /// The outermost production. The symbols before the dot are not matched yet.
    top: Item,
    /// The next one is last.
    pending: Vec<Symbol>,
    /// The shortest input of the whole derivation.
    length: u32,
}

#[derive(Clone)]
struct Node {
    sides: [Side; 2],
    /// How much of the lookahead has been matched.
    matched: usize,
    penalty: u32,
    from: Option<Edge>,
}

/// How a node came from an earlier one.
#[derive(Clone, Copy)]
struct Edge {
    parent: usize,
    step: Step,
    sides: Sides,
}

/// A node that waits for its turn. The cheapest goes first, and of equal ones the oldest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    cost: u32,
    node: usize,
}

struct Search<'s> {
    facts: &'s Facts<'s>,
    query: &'s Query<'s>,
    goal: Goal,
    budget: usize,
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<Queued>>,
}

impl<'s> Search<'s> {
    fn new(facts: &'s Facts<'s>, query: &'s Query<'s>, goal: Goal) -> Self {
        let sides = query.choices.map(|top| {
            let mut side = Side { top, pending: Vec::new(), length: facts.lengths[top.production] };
            side.append(facts, top.production, top.dot as usize);
            side
        });
        let mut first = Node { sides, matched: 0, penalty: 0, from: None };
        let budget = if first.match_left(facts) { query.budget } else { 0 };
        Search { facts, query, goal, budget, nodes: vec![first], queue: BinaryHeap::new() }
    }

    fn run(&mut self, start: usize) -> Option<usize> {
        let mut seen = HashSet::new();
        self.queue = BinaryHeap::from([Reverse(Queued { cost: 0, node: start })]);
        while self.budget > 0 {
            let Reverse(Queued { node: index, .. }) = self.queue.pop()?;
            let node = &self.nodes[index];
            if !seen.insert(node.fingerprint(self.facts)) {
                continue;
            }
            let [a, b] = &node.sides;
            let right_is_done = match self.goal {
                Goal::SameInput => a.pending.is_empty() && b.pending.is_empty(),
                _ => node.matched == self.query.lookahead.len(),
            };
            let lhs = [self.facts.lhs(a.top.production), self.facts.lhs(b.top.production)];
            if !right_is_done {
                self.grow_right(index);
            } else if a.top.dot == 0 && b.top.dot == 0 && lhs[0] == lhs[1] {
                return Some(index);
            } else {
                for side in 0..2 {
                    if self.nodes[index].sides[side].top.dot == 0 {
                        self.climb(index, side);
                    }
                }
            }
        }
        None
    }

    fn grow_right(&mut self, index: usize) {
        let node = &self.nodes[index];
        let heads = [node.sides[0].pending.last().copied(), node.sides[1].pending.last().copied()];
        let in_lookahead = node.matched < self.query.lookahead.len();
        let [Some(a), Some(b)] = heads else {
            // To climb, a side must first have the symbols on its left matched by the other.
            let empty = usize::from(heads[0].is_some());
            let climber = if node.sides[empty].top.dot == 0 { empty } else { 1 - empty };
            self.climb(index, climber);
            self.erase(index, 1 - empty);
            return;
        };
        if a == b && (!in_lookahead || matches!(a, Symbol::Token(_))) {
            self.offer(index, Step::Pass, BOTH, 0);
            self.expand(index, 0, DETOUR);
            self.expand(index, 1, DETOUR);
            return;
        }
        // Expand the side that may lead to the other's symbol, so that it need not be spelt out.
        let leads_to = |outer, inner| match (outer, inner) {
            (Symbol::Nonterminal(o), Symbol::Nonterminal(i)) => self.facts.corners[o].contains(i),
            (outer, _) => matches!(outer, Symbol::Nonterminal(_)),
        };
        let second = a != b && leads_to(b, a);
        if !second || leads_to(a, b) {
            self.expand(index, 0, 0);
        }
        if second {
            self.expand(index, 1, 0);
        }
        for side in 0..2 {
            self.erase(index, side);
        }
    }

    fn alone(&self, side: usize) -> Sides {
        if self.goal == Goal::Context { BOTH } else { ONLY[side] }
    }

    fn head(&self, index: usize, side: usize) -> Option<NonterminalId> {
        match *self.nodes[index].sides[side].pending.last()? {
            Symbol::Nonterminal(head) => Some(head),
            Symbol::Token(_) => None,
        }
    }

    fn climb(&mut self, index: usize, side: usize) {
        let sides = if self.query.top_down { BOTH } else { self.alone(side) };
        let facts = self.facts;
        for &item in &facts.uses[facts.lhs(self.nodes[index].sides[side].top.production)] {
            self.offer(index, Step::Climb(item), sides, 0);
        }
    }

    fn expand(&mut self, index: usize, side: usize, penalty: u32) {
        let Some(head) = self.head(index, side) else { return };
        for &production in &self.facts.bnf.nonterminals[head].productions {
            self.offer(index, Step::Expand(production), self.alone(side), penalty);
        }
    }

    fn erase(&mut self, index: usize, side: usize) {
        if self.head(index, side).is_some_and(|head| self.facts.sets.nullable.contains(head)) {
            self.offer(index, Step::Pass, self.alone(side), 0);
        }
    }

    /// Queues the result of a step, unless it leads nowhere.
    fn offer(&mut self, index: usize, step: Step, sides: Sides, penalty: u32) {
        let facts = self.facts;
        let old = &self.nodes[index];
        // Long nodes are slow to copy, so they use up more of the budget.
        let size = old.sides[0].pending.len() + old.sides[1].pending.len();
        self.budget = self.budget.saturating_sub(1 + size / 16);
        let mut node = Node { from: Some(Edge { parent: index, step, sides }), ..old.clone() };
        node.penalty += penalty;
        let lookahead = &self.query.lookahead[node.matched..];
        if let (Step::Pass, BOTH, Some(wanted)) = (step, sides, lookahead.first())
            && let Some(&Symbol::Token(token)) = node.sides[0].pending.last()
        {
            if !wanted.contains(token) {
                return;
            }
            node.matched += 1;
        }
        let lookahead = &self.query.lookahead[node.matched..];
        let mut cost = 0;
        for (side, moves) in node.sides.iter_mut().zip(sides) {
            if moves {
                side.apply(facts, step);
            }
            let mut length = side.length;
            if self.goal != Goal::SameInput {
                side.forget_after(facts, lookahead.len());
                length += facts.around[facts.lhs(side.top.production)].length;
            }
            cost = cost.max(length);
        }
        if cost >= Shortest::ENDLESS || !node.match_left(facts) {
            return;
        }
        if self.goal == Goal::SameInput || !lookahead.is_empty() {
            let next = node.sides[0].next(facts).intersection(&node.sides[1].next(facts));
            if !lookahead.first().map_or(!next.is_empty(), |wanted| wanted.intersects(&next)) {
                return;
            }
        }
        // Counting symbols too keeps empty ones from piling up for free.
        let symbols = node.sides[0].pending.len().max(node.sides[1].pending.len()) as u32;
        let cost = cost + node.penalty + symbols / 4;
        self.queue.push(Reverse(Queued { cost, node: self.nodes.len() }));
        self.nodes.push(node);
    }

    /// The steps to a node whose sides have met, and on from there to a start.
    fn finish(&self, mut index: usize) -> Option<[Vec<Step>; 2]> {
        let mut top = self.nodes[index].sides[0].top.production;
        let mut paths = [Vec::new(), Vec::new()];
        while let Some(Edge { parent, step, sides }) = self.nodes[index].from {
            for side in (0..2).filter(|&side| sides[side]) {
                paths[side].push(step);
            }
            index = parent;
        }
        for (path, choice) in paths.iter_mut().zip(self.query.choices) {
            path.push(Step::Climb(choice));
            path.reverse();
        }
        while self.facts.role(top) != Role::Start {
            let item = self.facts.around[self.facts.lhs(top)].user?;
            for path in &mut paths {
                path.push(Step::Climb(item));
            }
            top = item.production;
        }
        Some(paths)
    }
}

impl Node {
    /// Matches the symbols left of the choice as far as both sides have any, and returns whether
    /// the rest may match later.
    fn match_left(&mut self, facts: &Facts) -> bool {
        let [Side { top: a, .. }, Side { top: b, .. }] = &mut self.sides;
        let before = |top: &Item| facts.bnf.productions[top.production].rhs[top.dot as usize - 1];
        while a.dot > 0 && b.dot > 0 {
            if before(a) != before(b) {
                return false;
            }
            a.dot -= 1;
            b.dot -= 1;
        }
        let (short, long) = if a.dot == 0 { (a, b) } else { (b, a) };
        long.dot == 0 || facts.under[facts.lhs(short.production)].contains(facts.id(before(long)))
    }

    /// Stands for all that matters to the search. A collision could only hide an example.
    fn fingerprint(&self, facts: &Facts) -> u64 {
        let mut hash = self.matched as u64;
        let mut mix = |word: u32| {
            hash =
                (hash.rotate_left(23) ^ (u64::from(word) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        };
        for Side { top, pending, .. } in &self.sides {
            mix(top.dot);
            mix(if top.dot == 0 { facts.lhs(top.production).0 } else { top.production.0 });
            mix(pending.len() as u32);
            for &symbol in pending {
                mix(facts.id(symbol).0);
            }
        }
        hash
    }
}

impl Side {
    fn apply(&mut self, facts: &Facts, step: Step) {
        match step {
            Step::Climb(item) => {
                self.length += facts.beside(item);
                self.top = item;
                self.append(facts, item.production, item.dot as usize + 1);
            }
            Step::Expand(production) => {
                self.length += facts.excess(production);
                self.pending.pop();
                self.pending.extend(facts.bnf.productions[production].rhs.iter().rev());
            }
            Step::Pass => {
                self.pending.pop();
            }
        }
    }

    /// Adds the symbols of `production` from `start` on, after those that are pending.
    fn append(&mut self, facts: &Facts, production: ProductionId, start: usize) {
        for &symbol in &facts.bnf.productions[production].rhs[start..] {
            self.pending.insert(0, symbol);
        }
        if facts.role(production) == Role::Start {
            self.pending.insert(0, Symbol::Token(TokenId::END));
        }
    }

    /// Drops the symbols that cannot supply any of the next `tokens`.
    fn forget_after(&mut self, facts: &Facts, mut tokens: usize) {
        let mut keep = self.pending.len();
        while tokens > 0 && keep > 0 {
            keep -= 1;
            tokens -= usize::from(!facts.sets.is_nullable(&self.pending[keep..=keep]));
        }
        self.pending.drain(..keep);
    }

    /// The tokens that can come next.
    fn next(&self, facts: &Facts) -> TokenSet {
        let mut next = TokenSet::new();
        for &symbol in self.pending.iter().rev() {
            match symbol {
                Symbol::Token(token) => next.insert(token),
                Symbol::Nonterminal(inner) => next.union_with(&facts.sets.first[inner]),
            };
            if !matches!(symbol, Symbol::Nonterminal(n) if facts.sets.nullable.contains(n)) {
                return next;
            }
        }
        next.union_with(&facts.follow[facts.lhs(self.top.production)]);
        next
    }
}
