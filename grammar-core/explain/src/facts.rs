//! The facts about a grammar that steer the search for examples: how short an input each part can have, and
//! what can stand beside it. They are computed once, after the first conflict is found.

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

/// What surrounds a nonterminal in a whole input.
#[derive(Clone, Copy)]
pub struct Context {
    /// The number of tokens to its left and right.
    pub length: u32,
    /// The item with the dot before it. A start has none.
    pub user: Option<Item>,
}

pub struct Facts<'b> {
    pub bnf: &'b Bnf,
    pub sets: Sets,
    pub follow: IdVec<NonterminalId, TokenSet>,
    pub shortest: Shortest,
    /// The length of each production's shortest input.
    pub lengths: IdVec<ProductionId, u32>,
    /// The shortest whole input in which it stands.
    pub around: IdVec<NonterminalId, Context>,
    /// Where it stands in the productions that some input uses.
    pub uses: IdVec<NonterminalId, Vec<Item>>,
    /// The nonterminals that it can start with.
    pub corners: IdVec<NonterminalId, BitSet<NonterminalId>>,
    /// The symbols that can lie just under it on an LR parser's stack.
    pub under: IdVec<NonterminalId, BitSet<SymbolId>>,
}

impl<'b> Facts<'b> {
    pub fn new(grammar: &Grammar, bnf: &'b Bnf) -> Self {
        let sets = Sets::new(bnf);
        let count = bnf.nonterminals.len();
        let shortest = Shortest::preferring(bnf, &|token| oddness(&grammar.tokens[token]));
        let mut facts = Facts {
            bnf,
            follow: sets.follow(bnf),
            sets,
            lengths: bnf.productions.iter().map(|p| shortest.length(&p.rhs)).collect(),
            shortest,
            around: IdVec::filled(Context { length: Shortest::ENDLESS, user: None }, count),
            uses: IdVec::filled(Vec::new(), count),
            corners: IdVec::new(),
            under: IdVec::new(),
        };
        facts.measure_contexts();
        facts.find_neighbours();
        facts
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
        item.rest(self.bnf)
    }

    fn measure_contexts(&mut self) {
        let mut work: std::collections::VecDeque<_> =
            self.bnf.starts.iter().map(|&start| self.lhs(start)).collect();
        for &start in &work {
            self.around[start].length = 0;
        }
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
                    let length = self.around[outer].length + self.beside(item);
                    if length < self.around[inner].length {
                        self.around[inner] = Context { length, user: Some(item) };
                        work.push_back(inner);
                    }
                }
            }
        }
        for uses in self.uses.iter_mut() {
            uses.sort_unstable();
        }
    }

    fn find_neighbours(&mut self) {
        let count = self.uses.len();
        let mut corners = vec![BitSet::new(); count];
        let mut under = vec![BitSet::new(); count];
        let mut starts_with = vec![Vec::new(); count];
        let mut is_first_in = vec![Vec::new(); count];
        for (inner, uses) in self.uses.entries() {
            for item in uses {
                let production = &self.bnf.productions[item.production];
                let before = &production.rhs[..item.dot as usize];
                match before.last() {
                    Some(&symbol) => {
                        under[inner.index()].insert(self.id(symbol));
                    }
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
        self.corners = corners.into();
        self.under = under.into();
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
