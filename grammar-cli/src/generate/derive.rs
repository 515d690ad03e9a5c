//! Random derivations that steer toward the productions that are still wanted.

use fastrand::Rng;
use grammar_core::bitset::BitSet;
use grammar_core::bnf::{Bnf, NonterminalId, ProductionId, Shortest, Symbol};
use grammar_core::ids::IdVec;
use grammar_core::model::TokenId;
use std::collections::VecDeque;

const FAR: usize = usize::MAX;
/// For this many steps, any of the shortest productions will do. They can form a cycle, so after
/// that only the one that is sure to end.
const VARIED: usize = 10_000;

pub struct Deriver {
    /// Without the productions that can be in no sentence.
    bnf: Bnf,
    start: NonterminalId,
    shortest: Shortest,
    /// For each nonterminal, those whose productions mention it.
    users: IdVec<NonterminalId, Vec<NonterminalId>>,
}

#[derive(Default)]
pub struct Derivation {
    pub tokens: Vec<TokenId>,
    pub productions: Vec<ProductionId>,
    /// The last of the wanted productions that it went out of its way for.
    pub aimed_at: Option<ProductionId>,
}

/// What one derivation may spend.
pub struct Budget {
    /// Wanted productions to take.
    pub aim: usize,
    /// Symbols to add by chance.
    pub fuel: usize,
    /// Productions to take only to make room for more, as a list does for its items.
    pub detours: usize,
}

/// The state of one derivation.
struct Course<'r> {
    rng: &'r mut Rng,
    wanted: BitSet<ProductionId>,
    distances: IdVec<NonterminalId, usize>,
    budget: Budget,
}

impl Course<'_> {
    /// Whether `nonterminal` can lead to a wanted production.
    fn is_near(&self, nonterminal: NonterminalId) -> bool {
        self.distances[nonterminal] != FAR
    }
}

impl Deriver {
    pub fn new(whole: &Bnf, start: ProductionId, has_text: &dyn Fn(TokenId) -> bool) -> Self {
        let mut bnf = Bnf { starts: vec![start], ..whole.clone() };
        for production in bnf.productions.iter_mut() {
            if production.rhs.iter().any(|s| matches!(*s, Symbol::Token(t) if !has_text(t))) {
                // Now it matches nothing.
                production.rhs = vec![Symbol::Nonterminal(production.lhs)];
            }
        }
        let shortest = Shortest::new(&bnf);
        let mut users = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for lhs in bnf.nonterminals.ids() {
            bnf.nonterminals[lhs].productions.retain(|&id| {
                let rhs = &bnf.productions[id].rhs;
                *rhs == whole.productions[id].rhs && shortest.length(rhs) < Shortest::ENDLESS
            });
            for &id in &bnf.nonterminals[lhs].productions {
                nonterminals(&bnf.productions[id].rhs).for_each(|inner| users[inner].push(lhs));
            }
        }
        Deriver { start: bnf.productions[start].lhs, bnf, shortest, users }
    }

    /// The productions that are in some sentence.
    pub fn usable(&self) -> BitSet<ProductionId> {
        let reachable = self.bnf.reachable();
        reachable.iter().flat_map(|id| &self.bnf.nonterminals[id].productions).copied().collect()
    }

    /// `None` if there is no sentence at all.
    pub fn derive(
        &self,
        rng: &mut Rng,
        wanted: &BitSet<ProductionId>,
        budget: Budget,
    ) -> Option<Derivation> {
        self.bnf.nonterminals[self.start].productions.first()?;
        let distances = self.distances(wanted);
        let mut course = Course { rng, wanted: wanted.clone(), distances, budget };
        let mut derivation = Derivation::default();
        // Each symbol of the tree, with where its children are.
        let mut tree = vec![(Symbol::Nonterminal(self.start), 0..0)];
        let mut open = vec![(0, self.start)];
        while let Some((node, lhs)) = open.pop() {
            let chosen = if course.budget.aim > 0 && course.is_near(lhs) {
                let is_last_chance = !open.iter().rev().any(|&(_, other)| course.is_near(other));
                self.steer(&mut course, lhs, is_last_chance)?
            } else {
                self.fill(&mut course, lhs, derivation.productions.len())?
            };
            if course.budget.aim > 0 && course.wanted.contains(chosen) {
                course.wanted.remove(chosen);
                course.budget.aim -= 1;
                derivation.aimed_at = Some(chosen);
                let all = &self.bnf.nonterminals[lhs].productions;
                if !all.iter().any(|&id| course.wanted.contains(id)) {
                    course.distances = self.distances(&course.wanted);
                }
            }
            derivation.productions.push(chosen);
            let (first, rhs) = (tree.len(), &self.bnf.productions[chosen].rhs);
            tree.extend(rhs.iter().map(|&symbol| (symbol, 0..0)));
            tree[node].1 = first..tree.len();
            let mut children: Vec<_> = (first..tree.len())
                .filter_map(|child| Some((child, nonterminals(&[tree[child].0]).next()?)))
                .collect();
            // The nearest child goes first. That is what ends the steering: in `a ::= a b`, taking
            // `a` first on the way to `b` would go on for ever.
            course.rng.shuffle(&mut children);
            children.sort_by_key(|&(_, child)| std::cmp::Reverse(course.distances[child]));
            open.extend(children);
        }
        let mut work = vec![0];
        while let Some(node) = work.pop() {
            match &tree[node] {
                (Symbol::Token(token), _) => derivation.tokens.push(*token),
                (_, children) => work.extend(children.clone().rev()),
            }
        }
        Some(derivation)
    }

    /// A production of `lhs` that is wanted, or leads to one.
    fn steer(
        &self,
        course: &mut Course,
        lhs: NonterminalId,
        is_last_chance: bool,
    ) -> Option<ProductionId> {
        let Course { rng, wanted, distances, budget } = course;
        let inner = |id: ProductionId| nonterminals(&self.bnf.productions[id].rhs);
        let ways_on = |id| inner(id).filter(|&next| distances[next] != FAR).count().min(2);
        // Precedence may bar the shortest way, so fuel also pays for longer ones.
        let strays = distances[lhs] > 0 && budget.fuel > 0 && rng.bool();
        budget.fuel -= usize::from(strays);
        let leads_on = |&id: &ProductionId| match distances[lhs] {
            0 => wanted.contains(id),
            _ if strays => ways_on(id) > 0,
            distance => inner(id).any(|next| distances[next] < distance),
        };
        let mut all = self.bnf.nonterminals[lhs].productions.clone();
        rng.shuffle(&mut all);
        // With more to take, a production that keeps more ways open is better.
        let wants_more = budget.aim > 1 && wanted.len() > 1;
        let worth = |&id: &ProductionId| if wants_more { ways_on(id) } else { 0 };
        let chosen = all.iter().copied().filter(leads_on).max_by_key(worth)?;
        let widest = all.into_iter().max_by_key(worth)?;
        if is_last_chance && budget.detours > 0 && worth(&chosen) == 0 && worth(&widest) > 0 {
            budget.detours -= 1;
            return Some(widest);
        }
        Some(chosen)
    }

    /// Any production of `lhs` while there is fuel, and then a shortest one.
    fn fill(&self, course: &mut Course, lhs: NonterminalId, steps: usize) -> Option<ProductionId> {
        let (all, fuel) = (&self.bnf.nonterminals[lhs].productions, &mut course.budget.fuel);
        if *fuel > 0 {
            let chosen = *course.rng.choice(all)?;
            *fuel = fuel.saturating_sub(self.bnf.productions[chosen].rhs.len().max(1));
            return Some(chosen);
        }
        if steps >= VARIED {
            return Some(self.shortest.production(lhs));
        }
        let least = self.shortest.length(&[Symbol::Nonterminal(lhs)]);
        let is_least = |&id: &_| self.shortest.length(&self.bnf.productions[id].rhs) == least;
        course.rng.choice(all.iter().copied().filter(is_least).collect::<Vec<_>>())
    }

    /// For each nonterminal, the fewest steps to one that has a wanted production.
    fn distances(&self, wanted: &BitSet<ProductionId>) -> IdVec<NonterminalId, usize> {
        let mut distances = IdVec::filled(FAR, self.bnf.nonterminals.len());
        let mut work: VecDeque<_> =
            wanted.iter().map(|id| (self.bnf.productions[id].lhs, 0)).collect();
        while let Some((nonterminal, distance)) = work.pop_front() {
            if distances[nonterminal] == FAR {
                distances[nonterminal] = distance;
                work.extend(self.users[nonterminal].iter().map(|&user| (user, distance + 1)));
            }
        }
        distances
    }
}

fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = NonterminalId> {
    symbols.iter().filter_map(|symbol| match *symbol {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Token(_) => None,
    })
}
