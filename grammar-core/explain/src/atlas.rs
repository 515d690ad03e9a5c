//! The facts about a grammar that steer the search for examples.

use grammar_automata::bnf::{Bnf, NonterminalId, ProductionId, Role, Sets, Shortest, Symbol};
use grammar_automata::lr::Item;
use grammar_base::bitset::BitSet;
use grammar_base::digraph;
use grammar_base::ids::{Id, IdVec};
use grammar_base::model::{Grammar, Token, TokenSet};

grammar_base::define_ids! {
    /// Tokens and nonterminals in one numbering.
    pub struct SymbolId;
}

pub struct Atlas<'b> {
    pub bnf: &'b Bnf,
    pub sets: Sets,
    pub follow: IdVec<NonterminalId, TokenSet>,
    pub shortest: Shortest,
    /// The length of each production's shortest input.
    pub lengths: IdVec<ProductionId, u32>,
    /// The fewest tokens around it in a whole input, and its use there.
    pub around: IdVec<NonterminalId, (u32, Option<Item>)>,
    /// Where it stands in the productions that some input uses.
    pub uses: IdVec<NonterminalId, Vec<Item>>,
    /// The nonterminals that it can start with.
    pub corners: IdVec<NonterminalId, BitSet<NonterminalId>>,
    /// The symbols that can lie just under it on an LR parser's stack.
    pub under: IdVec<NonterminalId, BitSet<SymbolId>>,
}

impl<'b> Atlas<'b> {
    pub fn new(grammar: &Grammar, bnf: &'b Bnf) -> Self {
        let (sets, count) = (Sets::new(bnf), bnf.nonterminals.len());
        let shortest = Shortest::preferring(bnf, &|token| oddness(&grammar.tokens[token]));
        let mut atlas = Atlas {
            bnf,
            follow: sets.follow(bnf),
            sets,
            lengths: bnf.productions.iter().map(|p| shortest.length(&p.rhs)).collect(),
            shortest,
            around: IdVec::filled((Shortest::ENDLESS, None), count),
            uses: IdVec::filled(Vec::new(), count),
            corners: IdVec::new(),
            under: IdVec::new(),
        };
        atlas.measure_contexts();
        atlas.find_neighbours();
        atlas
    }

    pub fn id(&self, symbol: Symbol) -> SymbolId {
        match symbol {
            Symbol::Token(token) => SymbolId(token.0),
            Symbol::Nonterminal(inner) => SymbolId(self.bnf.token_count as u32 + inner.0),
        }
    }

    pub fn lhs(&self, production: ProductionId) -> NonterminalId {
        self.bnf.productions[production].lhs
    }

    pub fn role(&self, production: ProductionId) -> Role {
        self.bnf.nonterminals[self.lhs(production)].role
    }

    /// How many tokens longer than its nonterminal's the shortest input of `production` is.
    pub fn excess(&self, production: ProductionId) -> u32 {
        self.lengths[production]
            - self.shortest.length(&[Symbol::Nonterminal(self.lhs(production))])
    }

    /// The length of the shortest input of `item`, without the symbol after its dot.
    pub fn beside(&self, item: Item) -> u32 {
        self.lengths[item.production] - self.shortest.length(&self.rest(item)[..1])
    }

    pub fn rest(&self, item: Item) -> &'b [Symbol] {
        &self.bnf.productions[item.production].rhs[item.dot as usize..]
    }

    fn measure_contexts(&mut self) {
        let mut work: std::collections::VecDeque<_> =
            self.bnf.starts.iter().map(|&start| self.lhs(start)).collect();
        work.iter().for_each(|&start| self.around[start].0 = 0);
        let mut visited = BitSet::new();
        while let Some(outer) = work.pop_front() {
            let is_new = visited.insert(outer);
            let productions = self.bnf.nonterminals[outer].productions.iter();
            for &production in productions.filter(|&&p| self.lengths[p] < Shortest::ENDLESS) {
                for (dot, symbol) in self.bnf.productions[production].rhs.iter().enumerate() {
                    let Symbol::Nonterminal(inner) = *symbol else { continue };
                    let item = Item { production, dot: dot as u32 };
                    if is_new {
                        self.uses[inner].push(item);
                    }
                    let beside = self.beside(item);
                    if self.around[outer].0 + beside < self.around[inner].0 {
                        self.around[inner] = (self.around[outer].0 + beside, Some(item));
                        work.push_back(inner);
                    }
                }
            }
        }
        self.uses.iter_mut().for_each(|uses| uses.sort_unstable());
    }

    fn find_neighbours(&mut self) {
        let count = self.uses.len();
        let (mut corners, mut under) = (vec![BitSet::new(); count], vec![BitSet::new(); count]);
        let (mut starts_with, mut is_first_in) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (inner, uses) in self.uses.entries() {
            for item in uses {
                let production = &self.bnf.productions[item.production];
                let before = &production.rhs[..item.dot as usize];
                match before.last() {
                    Some(&symbol) => drop(under[inner.index()].insert(self.id(symbol))),
                    None => is_first_in[inner.index()].push(production.lhs.0),
                }
                if self.sets.is_nullable(before) {
                    corners[production.lhs.index()].insert(inner);
                    starts_with[production.lhs.index()].push(inner.0);
                }
            }
        }
        digraph::close(&mut corners, &starts_with);
        digraph::close(&mut under, &is_first_in);
        (self.corners, self.under) = (corners.into(), under.into());
    }
}

/// How badly a token serves as the example of an operand. A name reads best, and `...` worst.
fn oddness(token: &Token) -> u32 {
    match &token.literal {
        None => 0,
        Some(text) if text.chars().all(char::is_alphanumeric) => 1,
        Some(_) => 2,
    }
}
