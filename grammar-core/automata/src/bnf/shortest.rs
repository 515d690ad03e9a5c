//! The shortest input that each nonterminal matches. Examples and repairs are built from these.
//!
//! With `e ::= e "+" t | t; t ::= "(" e ")" | NUM;`, at first only `t ::= NUM` has a length, which is 1. Its users are
//! then tried again: `e ::= t` gives `e` the length 1, and the other two productions give 3, which is no better.
//! As in Bellman and Ford's search for shortest paths, a production is tried once more for each improvement
//! of one of its symbols.

use super::{Bnf, NonterminalId, ProductionId, Symbol};
use grammar_base::ids::IdVec;
use grammar_base::model::TokenId;

pub struct Shortest {
    inputs: IdVec<NonterminalId, Input>,
    eof: Option<TokenId>,
}

#[derive(Clone, Copy)]
struct Input {
    length: u32,
    production: ProductionId,
    first: Option<TokenId>,
}

impl Shortest {
    /// The length of what matches no input, or only an absurdly long one.
    pub const ENDLESS: u32 = 1 << 20;
    /// `error` and `EOF` count as this many tokens, so that they are avoided where they can be.
    const ERROR_LENGTH: u32 = 20;

    /// Of equally short inputs, it takes the one whose first token has the lowest number.
    pub fn new(bnf: &Bnf) -> Self {
        Self::preferring(bnf, &|token| token.0)
    }

    /// Of equally short inputs, it takes the one whose first token has the lowest `rank`.
    pub fn preferring(bnf: &Bnf, rank: &dyn Fn(TokenId) -> u32) -> Self {
        let unknown = Input { length: Self::ENDLESS, production: ProductionId(0), first: None };
        let mut shortest =
            Shortest { inputs: IdVec::filled(unknown, bnf.nonterminals.len()), eof: bnf.eof };
        let users = bnf.users();
        let mut work: Vec<_> = bnf.productions.ids().collect();
        let mut queued = IdVec::filled(true, work.len());
        while let Some(id) = work.pop() {
            queued[id] = false;
            let production = &bnf.productions[id];
            let length = shortest.length(&production.rhs);
            let known = shortest.inputs[production.lhs];
            if length > known.length || length == Self::ENDLESS {
                continue;
            }
            let first = shortest.first_token(&production.rhs);
            if length < known.length || first.map(rank) < known.first.map(rank) {
                shortest.inputs[production.lhs] = Input { length, production: id, first };
                for &user in &users[production.lhs] {
                    if !queued[user] {
                        queued[user] = true;
                        work.push(user);
                    }
                }
            }
        }
        shortest
    }

    pub fn length(&self, symbols: &[Symbol]) -> u32 {
        let mut sum = 0;
        for symbol in symbols {
            sum = Self::ENDLESS.min(match *symbol {
                Symbol::Token(token) if token == TokenId::ERROR || Some(token) == self.eof => {
                    sum + Self::ERROR_LENGTH
                }
                Symbol::Token(_) => sum + 1,
                Symbol::Nonterminal(inner) => sum + self.inputs[inner].length,
            });
        }
        sum
    }

    /// The production that gives it.
    pub fn production(&self, nonterminal: NonterminalId) -> ProductionId {
        self.inputs[nonterminal].production
    }

    /// `None` if the shortest input is empty.
    pub fn first_token(&self, symbols: &[Symbol]) -> Option<TokenId> {
        symbols.iter().find_map(|symbol| match *symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(inner) => self.inputs[inner].first,
        })
    }
}
