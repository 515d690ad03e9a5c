//! Sentences whose parse comes to a given conflict, and makes a given choice there.
//!
//! Only such a sentence can be lost by settling the conflict the other way. A derivation is grown
//! outward from the choice, through uses that let the conflict's token come next. For the choice
//! `e ::= ID •` before `{`, that is the use in `"if" e "{" "}"`, which gives `if ID { }`. All else
//! derives its shortest input, but for a few *detours*, which a fixed series of numbers picks.

use super::facts::Facts;
use super::parses::Sentence;
use grammar_automata::bnf::{NonterminalId, ProductionId, Role, Shortest, Symbol};
use grammar_automata::lr::Item;
use grammar_base::model::TokenId;

/// The most symbols in the derivation of a sentence.
const SYMBOLS: usize = 300;

pub struct SentenceMaker<'a> {
    facts: &'a Facts<'a>,
    /// The state of a xorshift generator.
    random: u64,
    detours: usize,
    room: usize,
    /// How many symbols it has derived, in all sentences.
    pub steps: usize,
}

impl<'a> SentenceMaker<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        SentenceMaker { facts, random: 0x9e37_79b9_7f4a_7c15, detours: 0, room: 0, steps: 0 }
    }

    /// A sentence in which `next` comes at the dot of `choice`. `None` if this try leads to none.
    pub fn sentence(
        &mut self,
        choice: Item,
        next: Option<TokenId>,
        detours: usize,
    ) -> Option<Sentence> {
        self.detours = detours;
        self.room = SYMBOLS;
        let facts = self.facts;
        let mut item = choice;
        let before = |item: Item| &facts.bnf.productions[item.production].rhs[..item.dot as usize];
        let mut left = before(item).to_vec();
        let mut right = facts.rest(item).to_vec();
        while facts.role(item.production) != Role::Start {
            let wanted = next.filter(|&next| !facts.sets.can_start(&right, next));
            item = self.user(facts.lhs(item.production), wanted)?;
            left.splice(..0, before(item).iter().copied());
            right.extend(&facts.rest(item)[1..]);
        }
        let entry = facts.bnf.starts.iter().position(|&start| start == item.production)?;
        let mut tokens = self.derive(left, None)?;
        tokens.extend(self.derive(right, next)?);
        (!tokens.contains(&TokenId::ERROR)).then_some(Sentence { entry, tokens })
    }

    /// The start of some production of the nonterminal of `item`, or of one that uses it.
    pub fn neighbour(&mut self, item: Item) -> Option<Item> {
        let facts = self.facts;
        let mut lhs = facts.lhs(item.production);
        for _ in 0..self.below(3) {
            lhs = self.pick(&facts.uses[lhs]).map_or(lhs, |user| facts.lhs(user.production));
        }
        let production = self.pick(&facts.bnf.nonterminals[lhs].productions)?;
        Some(Item { production, dot: 0 })
    }

    /// A use of `inner` after which `wanted` can come.
    fn user(&mut self, inner: NonterminalId, wanted: Option<TokenId>) -> Option<Item> {
        self.step()?;
        let facts = self.facts;
        let Some(wanted) = wanted else {
            return if self.takes_detour() {
                self.pick(&facts.uses[inner])
            } else {
                facts.around[inner].user
            };
        };
        let fits = |item: &&Item| {
            let after = &facts.rest(**item)[1..];
            facts.sets.can_start(after, wanted)
                || facts.sets.is_nullable(after)
                    && facts.follow[facts.lhs(item.production)].contains(wanted)
        };
        let uses: Vec<_> = facts.uses[inner].iter().filter(fits).copied().collect();
        // Of two picks the shorter is taken, or a recursive rule would be climbed again and again.
        let picks = [self.pick(&uses)?, self.pick(&uses)?];
        picks.into_iter().min_by_key(|&item| facts.beside(item))
    }

    /// The tokens of a derivation of `symbols`, of which the first is `wanted`.
    fn derive(
        &mut self,
        mut symbols: Vec<Symbol>,
        mut wanted: Option<TokenId>,
    ) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        symbols.reverse();
        while let Some(symbol) = symbols.pop() {
            self.step()?;
            match symbol {
                Symbol::Token(token) if wanted.take().is_some_and(|wanted| wanted != token) => {
                    return None;
                }
                Symbol::Token(token) => tokens.push(token),
                Symbol::Nonterminal(inner) => {
                    let production = self.production(inner, wanted)?;
                    symbols.extend(self.facts.bnf.productions[production].rhs.iter().rev());
                }
            }
        }
        Some(tokens)
    }

    fn production(&mut self, lhs: NonterminalId, wanted: Option<TokenId>) -> Option<ProductionId> {
        let facts = self.facts;
        let is_detour = facts.bnf.nonterminals[lhs].productions.len() > 1 && self.takes_detour();
        if wanted.is_none() && !is_detour {
            return Some(facts.shortest.production(lhs));
        }
        let fits = |id: &ProductionId| {
            let rhs = &facts.bnf.productions[*id].rhs;
            facts.lengths[*id] < Shortest::ENDLESS
                && wanted.is_none_or(|token| facts.sets.can_start(rhs, token))
        };
        let fitting: Vec<_> =
            facts.bnf.nonterminals[lhs].productions.iter().copied().filter(fits).collect();
        if fitting.is_empty() {
            Some(facts.shortest.production(lhs))
        } else if is_detour {
            self.pick(&fitting)
        } else {
            let least = fitting.iter().map(|&id| facts.lengths[id]).min();
            self.pick(&Vec::from_iter(
                fitting.into_iter().filter(|&id| Some(facts.lengths[id]) == least),
            ))
        }
    }

    fn takes_detour(&mut self) -> bool {
        let takes = self.detours > 0 && self.below(3) == 0;
        self.detours -= usize::from(takes);
        takes
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len().max(1))).copied()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        (self.random >> 33) as usize % bound
    }

    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        self.room = self.room.checked_sub(1)?;
        Some(())
    }
}
