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
    /// The wanted productions that it went out of its way for.
    pub aimed_at: Vec<ProductionId>,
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

    /// Takes up to `quota` of the `wanted` productions, and adds about `fuel` symbols by chance.
    /// `None` if there is no sentence at all.
    pub fn derive(
        &self,
        rng: &mut Rng,
        wanted: &BitSet<ProductionId>,
        quota: usize,
        mut fuel: usize,
    ) -> Option<Derivation> {
        self.bnf.nonterminals[self.start].productions.first()?;
        let (mut derivation, mut wanted) = (Derivation::default(), wanted.clone());
        let mut distances = self.distances(&wanted);
        // Each symbol of the tree, with where its children are.
        let mut tree = vec![(Symbol::Nonterminal(self.start), 0..0)];
        let mut open = vec![(0, self.start)];
        while let Some((node, lhs)) = open.pop() {
            let all = &self.bnf.nonterminals[lhs].productions;
            let inner = |id: ProductionId| nonterminals(&self.bnf.productions[id].rhs);
            let chosen = if derivation.aimed_at.len() < quota && distances[lhs] != FAR {
                // Precedence may bar the shortest way, so fuel also pays for longer ones.
                let strays = distances[lhs] > 0 && fuel > 0 && rng.bool();
                fuel -= usize::from(strays);
                let leads_on = |&id: &ProductionId| match distances[lhs] {
                    0 => wanted.contains(id),
                    _ if strays => inner(id).any(|next| distances[next] != FAR),
                    distance => inner(id).any(|next| distances[next] < distance),
                };
                // With room for more, a production that keeps more ways open is better.
                let has_room = quota - derivation.aimed_at.len() > 1;
                let openings = |&id: &ProductionId| {
                    inner(id).filter(|&next| has_room && distances[next] != FAR).count().min(2)
                };
                let mut choices: Vec<_> = all.iter().copied().filter(leads_on).collect();
                rng.shuffle(&mut choices);
                let chosen = choices.into_iter().max_by_key(openings)?;
                if distances[lhs] == 0 {
                    wanted.remove(chosen);
                    derivation.aimed_at.push(chosen);
                    if !all.iter().any(|&id| wanted.contains(id)) {
                        distances = self.distances(&wanted);
                    }
                }
                chosen
            } else if fuel > 0 {
                let chosen = *rng.choice(all)?;
                fuel = fuel.saturating_sub(self.bnf.productions[chosen].rhs.len().max(1));
                chosen
            } else if derivation.productions.len() < VARIED {
                let least = self.shortest.length(&[Symbol::Nonterminal(lhs)]);
                let is_least =
                    |&id: &_| self.shortest.length(&self.bnf.productions[id].rhs) == least;
                rng.choice(all.iter().copied().filter(is_least).collect::<Vec<_>>())?
            } else {
                self.shortest.production(lhs)
            };
            derivation.productions.push(chosen);
            let (first, rhs) = (tree.len(), &self.bnf.productions[chosen].rhs);
            tree.extend(rhs.iter().map(|&symbol| (symbol, 0..0)));
            tree[node].1 = first..tree.len();
            let mut children: Vec<_> = (first..tree.len())
                .filter_map(|child| Some((child, nonterminals(&[tree[child].0]).next()?)))
                .collect();
            // The nearest child goes first. That is what ends the steering: in `a ::= a b`, taking
            // `a` first on the way to `b` would go on for ever.
            rng.shuffle(&mut children);
            children.sort_by_key(|&(_, child)| std::cmp::Reverse(distances[child]));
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
