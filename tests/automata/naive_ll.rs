//! LL(k) as textbooks define it, with whole sets of strings.

use grammar_core::bnf::{Bnf, NonterminalId, ProductionId, Symbol};
use grammar_core::ids::IdVec;
use grammar_core::model::TokenId;
use std::collections::{BTreeMap, BTreeSet};

/// Each has `k` tokens, or ends with the end of the input.
pub type Strings = BTreeSet<Vec<TokenId>>;
/// For two productions, the lookaheads that predict both.
pub type Conflicts = BTreeMap<[ProductionId; 2], Strings>;

pub struct NaiveLl<'a> {
    bnf: &'a Bnf,
    k: usize,
    /// Each nonterminal with each set of strings that follows it in some leftmost derivation.
    pub contexts: BTreeSet<(NonterminalId, Strings)>,
    prefixes: IdVec<NonterminalId, BTreeSet<Prefix>>,
}

/// Up to `k` tokens of a derivation and, if there are fewer, the tokens that must not come next.
type Prefix = (Vec<TokenId>, BTreeSet<TokenId>);

impl<'a> NaiveLl<'a> {
    pub fn new(bnf: &'a Bnf, k: u8) -> Self {
        let prefixes = IdVec::filled(BTreeSet::new(), bnf.nonterminals.len());
        let mut naive = NaiveLl { bnf, k: k.into(), contexts: BTreeSet::new(), prefixes };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (id, production) in bnf.productions.entries() {
                for prefix in naive.prefixes_of(id) {
                    grew |= naive.prefixes[production.lhs].insert(prefix);
                }
            }
        }
        let end = Strings::from([vec![TokenId::END]]);
        let mut work: Vec<_> =
            bnf.starts.iter().map(|&start| (bnf.productions[start].lhs, end.clone())).collect();
        while let Some((outer, follow)) = work.pop() {
            if !naive.contexts.insert((outer, follow.clone())) {
                continue;
            }
            for &production in &bnf.nonterminals[outer].productions {
                let rhs = &bnf.productions[production].rhs;
                for (index, symbol) in rhs.iter().enumerate() {
                    if let Symbol::Nonterminal(inner) = *symbol {
                        let rest = naive.extend(Prefix::default(), &rhs[index + 1..]);
                        work.push((inner, naive.complete(&rest, &follow)));
                    }
                }
            }
        }
        naive
    }

    /// The lookaheads that predict `production` where one of `follow` comes after it.
    pub fn lookaheads(&self, production: ProductionId, follow: &Strings) -> Strings {
        self.complete(&self.prefixes_of(production), follow)
    }

    pub fn conflicts(&self) -> Conflicts {
        self.conflicts_in(self.contexts.iter().map(|(nonterminal, follow)| (nonterminal, follow)))
    }

    pub fn is_strong(&self) -> bool {
        let mut follows: BTreeMap<_, Strings> = BTreeMap::new();
        for (nonterminal, follow) in &self.contexts {
            follows.entry(*nonterminal).or_default().extend(follow.iter().cloned());
        }
        self.conflicts_in(follows.iter()).is_empty()
    }

    fn conflicts_in<'c>(
        &self,
        contexts: impl Iterator<Item = (&'c NonterminalId, &'c Strings)>,
    ) -> Conflicts {
        let mut conflicts = Conflicts::new();
        for (&nonterminal, follow) in contexts {
            let productions = &self.bnf.nonterminals[nonterminal].productions;
            let sets: Vec<_> = productions.iter().map(|&p| self.lookaheads(p, follow)).collect();
            for second in 0..sets.len() {
                for first in 0..second {
                    for shared in &sets[first] & &sets[second] {
                        let pair = [productions[first], productions[second]];
                        conflicts.entry(pair).or_default().insert(shared);
                    }
                }
            }
        }
        conflicts
    }

    fn prefixes_of(&self, production: ProductionId) -> BTreeSet<Prefix> {
        let production = &self.bnf.productions[production];
        self.extend((Vec::new(), production.not_before.iter().collect()), &production.rhs)
    }

    fn extend(&self, start: Prefix, symbols: &[Symbol]) -> BTreeSet<Prefix> {
        let every_token: BTreeSet<_> = (0..self.bnf.token_count as u32).map(TokenId).collect();
        let has_bans = self.bnf.productions.iter().any(|p| !p.not_before.is_empty());
        symbols.iter().fold(BTreeSet::from([start]), |left, symbol| {
            let mut right = match *symbol {
                Symbol::Token(token) => BTreeSet::from([(vec![token], BTreeSet::new())]),
                Symbol::Nonterminal(inner) => self.prefixes[inner].clone(),
            };
            // Bans can keep a derivation from finishing. Its tokens count, but none can be added.
            right.extend(has_bans.then(|| (Vec::new(), every_token.clone())));
            self.concat(&left, &right)
        })
    }

    fn complete(&self, prefixes: &BTreeSet<Prefix>, follow: &Strings) -> Strings {
        let follow = follow.iter().map(|tokens| (tokens.clone(), BTreeSet::new())).collect();
        self.concat(prefixes, &follow).into_iter().map(|(tokens, _)| tokens).collect()
    }

    fn concat(&self, left: &BTreeSet<Prefix>, right: &BTreeSet<Prefix>) -> BTreeSet<Prefix> {
        let mut joined = BTreeSet::new();
        for (tokens, banned) in left {
            if tokens.len() == self.k {
                joined.insert((tokens.clone(), BTreeSet::new()));
                continue;
            }
            for (more, banned_later) in right {
                let mut longer = [tokens.as_slice(), more].concat();
                longer.truncate(self.k);
                match more.first() {
                    Some(next) if banned.contains(next) => false,
                    Some(_) => joined.insert((longer, banned_later.clone())),
                    None => joined.insert((longer, banned | banned_later)),
                };
            }
        }
        joined
    }
}

/// For each nonterminal, the length of the shortest derivation by which it starts with itself.
pub fn left_cycle_lengths(bnf: &Bnf) -> IdVec<NonterminalId, Option<usize>> {
    let length = |root| {
        let mut corners = BTreeSet::from([root]);
        (1..=bnf.nonterminals.len()).find(|_| {
            let productions = corners.iter().flat_map(|&n| &bnf.nonterminals[n].productions);
            corners = productions.flat_map(|&production| left_corners(bnf, production)).collect();
            corners.contains(&root)
        })
    };
    bnf.nonterminals.ids().map(length).collect()
}

/// The nonterminals of `production` before which everything can be empty.
pub fn left_corners(bnf: &Bnf, production: ProductionId) -> Vec<NonterminalId> {
    let mut nullable = BTreeSet::new();
    for _ in bnf.nonterminals.iter() {
        for production in bnf.productions.iter() {
            if production.rhs.iter().all(|symbol| nullable.contains(symbol)) {
                nullable.insert(Symbol::Nonterminal(production.lhs));
            }
        }
    }
    let rhs = &bnf.productions[production].rhs;
    let empty = rhs.iter().take_while(|symbol| nullable.contains(symbol)).count();
    let nonterminal = |symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(inner) => Some(inner),
        Symbol::Token(_) => None,
    };
    rhs.iter().take(empty + 1).filter_map(nonterminal).collect()
}
