//! Nullable, FIRST and FOLLOW for one token of lookahead.
//!
//! ```text
//!                      nullable   FIRST    FOLLOW
//! s ::= a "x"          no         x y      end of input
//! a ::= "y" a | ε      yes        y        x
//! ```
//!
//! A production is nullable once none of its symbols is left in doubt, which a counter for each finds.
//! FIRST and FOLLOW flow along the edges of a graph, and [`digraph::close`] takes one union for each edge.

use super::{Bnf, NonterminalId, Symbol};
use grammar_base::bitset::BitSet;
use grammar_base::digraph;
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::{TokenId, TokenSet};

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IdVec<NonterminalId, TokenSet>,
}

impl Sets {
    pub fn new(bnf: &Bnf) -> Self {
        let sets = Sets { nullable: nullable(bnf), first: IdVec::new() };
        let mut first = vec![TokenSet::new(); bnf.nonterminals.len()];
        let mut starts_with = vec![Vec::new(); bnf.nonterminals.len()];
        for production in bnf.productions.iter() {
            let lhs = production.lhs.index();
            for symbol in sets.leading(&production.rhs) {
                match *symbol {
                    Symbol::Token(token) => {
                        first[lhs].insert(token);
                    }
                    Symbol::Nonterminal(inner) => starts_with[lhs].push(inner.0),
                }
            }
        }
        digraph::close(&mut first, &starts_with);
        Sets { first: first.into(), ..sets }
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|s| matches!(*s, Symbol::Nonterminal(n) if self.nullable.contains(n)))
    }

    /// The symbols that only nullable ones come before.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|symbol| !self.is_nullable(&[*symbol]));
        &symbols[..solid.map_or(symbols.len(), |index| index + 1)]
    }

    pub fn can_start(&self, symbols: &[Symbol], token: TokenId) -> bool {
        self.leading(symbols).iter().any(|symbol| match *symbol {
            Symbol::Token(first) => first == token,
            Symbol::Nonterminal(inner) => self.first[inner].contains(token),
        })
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::new();
        for symbol in self.leading(symbols) {
            match *symbol {
                Symbol::Token(token) => first.insert(token),
                Symbol::Nonterminal(inner) => first.union_with(&self.first[inner]),
            };
        }
        first
    }

    /// FOLLOW, counting only the productions that a start can reach.
    pub fn follow(&self, bnf: &Bnf) -> IdVec<NonterminalId, TokenSet> {
        let mut follow = vec![TokenSet::new(); bnf.nonterminals.len()];
        let mut can_end = vec![Vec::new(); bnf.nonterminals.len()];
        for &start in &bnf.starts {
            follow[bnf.productions[start].lhs.index()].insert(TokenId::END);
        }
        let reachable = bnf.reachable();
        for production in bnf.productions.iter().filter(|p| reachable.contains(p.lhs)) {
            for (index, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Nonterminal(inner) = *symbol else { continue };
                let rest = &production.rhs[index + 1..];
                follow[inner.index()].union_with(&self.first_of(rest));
                if self.is_nullable(rest) {
                    can_end[inner.index()].push(production.lhs.0);
                }
            }
        }
        digraph::close(&mut follow, &can_end);
        follow.into()
    }
}

impl Bnf {
    /// The nonterminals that a start can reach.
    pub fn reachable(&self) -> BitSet<NonterminalId> {
        let mut work: Vec<_> =
            self.starts.iter().map(|&start| self.productions[start].lhs).collect();
        let mut seen: BitSet<_> = work.iter().copied().collect();
        while let Some(nonterminal) = work.pop() {
            for &production in &self.nonterminals[nonterminal].productions {
                for symbol in &self.productions[production].rhs {
                    if let Symbol::Nonterminal(inner) = *symbol
                        && seen.insert(inner)
                    {
                        work.push(inner);
                    }
                }
            }
        }
        seen
    }
}

fn nullable(bnf: &Bnf) -> BitSet<NonterminalId> {
    let mut unknown: IdVec<_, usize> = bnf.productions.iter().map(|p| p.rhs.len()).collect();
    let empty = bnf.productions.iter().filter(|production| production.rhs.is_empty());
    let (mut work, users): (Vec<_>, _) = (empty.map(|empty| empty.lhs).collect(), bnf.users());
    let mut nullable = BitSet::new();
    while let Some(nonterminal) = work.pop() {
        if nullable.insert(nonterminal) {
            for &user in &users[nonterminal] {
                unknown[user] -= 1;
                if unknown[user] == 0 {
                    work.push(bnf.productions[user].lhs);
                }
            }
        }
    }
    nullable
}
