//! Parsing by the relations.
//!
//! The relations alone take more than the language, because they cannot tell one nonterminal from
//! another. So each handle is also matched against the productions, and an operand keeps the set of
//! nonterminals that it could be.

use super::{Relation, Table, tokens_of};
use grammar_core::bnf::{NonterminalId, ProductionId, Symbol};
use grammar_core::model::{Grammar, TokenId};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(Relation),
    /// By the first production that fits the handle.
    Reduce(ProductionId),
}

pub struct Failure {
    /// The index of the token to blame, which is one past the last for the end of the input.
    pub token: usize,
    pub message: String,
    /// Whether more input could mend it.
    pub incomplete: bool,
}

pub struct Parse {
    pub moves: Vec<Move>,
    /// The derivation in postfix order, where `None` is the next token.
    pub outcome: Result<Vec<Option<ProductionId>>, Failure>,
}

#[derive(Clone, Copy)]
enum Slot {
    /// With its index in the input, and its relation to the token below it.
    Token(usize, Relation),
    Operand(usize),
}

/// A handle that has been reduced.
struct Operand {
    slots: Vec<Slot>,
    /// Each nonterminal that it could be, with the production that makes it so.
    readings: BTreeMap<NonterminalId, ProductionId>,
}

struct Parser<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    input: &'a [TokenId],
    /// The productions with each row of tokens.
    skeletons: BTreeMap<Vec<TokenId>, Vec<ProductionId>>,
    stack: Vec<Slot>,
    operands: Vec<Operand>,
    moves: Vec<Move>,
    next: usize,
}

impl Table {
    pub fn parse(&self, grammar: &Grammar, start: ProductionId, input: &[TokenId]) -> Parse {
        let mut skeletons = BTreeMap::<_, Vec<_>>::new();
        for (id, production) in self.bnf.productions.entries() {
            skeletons.entry(tokens_of(&production.rhs).collect()).or_default().push(id);
        }
        let (stack, operands, moves) = (Vec::new(), Vec::new(), Vec::new());
        let mut parser =
            Parser { table: self, grammar, input, skeletons, stack, operands, moves, next: 0 };
        let outcome = parser.run(self.bnf.productions[start].lhs);
        Parse { moves: parser.moves, outcome }
    }
}

impl Parser<'_> {
    fn run(&mut self, goal: NonterminalId) -> Result<Vec<Option<ProductionId>>, Failure> {
        loop {
            let top = self.stack.iter().rev().find_map(|slot| match *slot {
                Slot::Token(index, _) => Some(index),
                Slot::Operand(_) => None,
            });
            let (left, right) =
                (top.map_or(TokenId::END, |i| self.input[i]), self.token(self.next));
            if (left, right) == (TokenId::END, TokenId::END) {
                return self.accept(goal);
            }
            match self.table.between(left, right).first() {
                Some(Relation::Takes) => self.reduce()?,
                Some(&relation) => {
                    self.stack.push(Slot::Token(self.next, relation));
                    self.moves.push(Move::Shift(relation));
                    self.next += 1;
                }
                None => return Err(self.unrelated(top, left, right)),
            }
        }
    }

    fn reduce(&mut self) -> Result<(), Failure> {
        let opens = |slot: &Slot| matches!(slot, Slot::Token(_, Relation::Yields));
        let mut start = self.stack.iter().rposition(opens).unwrap_or(0);
        if let [.., Slot::Operand(_)] = self.stack[..start] {
            start -= 1;
        }
        let slots = self.stack.split_off(start);
        let skeleton: Vec<_> = indices(&slots).map(|index| self.input[index]).collect();
        let candidates = self.skeletons.get(&skeleton).map_or(&[][..], Vec::as_slice);
        let productions = &self.table.bnf.productions;
        let fits = |id: &&ProductionId| self.agreement(&slots, **id).is_none();
        let Some(&first) = candidates.iter().find(fits) else {
            return Err(self.mismatch(&slots, candidates));
        };
        let mut readings = BTreeMap::new();
        let mut work: Vec<_> = candidates.iter().rev().filter(fits).copied().collect();
        while let Some(id) = work.pop() {
            let lhs = productions[id].lhs;
            if *readings.entry(lhs).or_insert(id) == id {
                let units = self.skeletons.get(&[][..]).into_iter().flatten();
                work.extend(units.filter(|&&unit| {
                    productions[unit].rhs == [Symbol::Nonterminal(lhs)]
                        && !readings.contains_key(&productions[unit].lhs)
                }));
            }
        }
        self.moves.push(Move::Reduce(first));
        self.stack.push(Slot::Operand(self.operands.len()));
        self.operands.push(Operand { slots, readings });
        Ok(())
    }

    /// Where `slots` first differs from a production, if it does.
    fn agreement(&self, slots: &[Slot], production: ProductionId) -> Option<usize> {
        let rhs = &self.table.bnf.productions[production].rhs;
        (0..slots.len().max(rhs.len())).find(|&at| match (slots.get(at), rhs.get(at)) {
            (Some(Slot::Token(..)), Some(Symbol::Token(_))) => false,
            (Some(&Slot::Operand(operand)), Some(Symbol::Nonterminal(wanted))) => {
                !self.operands[operand].readings.contains_key(wanted)
            }
            _ => true,
        })
    }

    fn accept(&self, goal: NonterminalId) -> Result<Vec<Option<ProductionId>>, Failure> {
        let bnf = &self.table.bnf;
        let [Slot::Operand(root)] = self.stack[..] else {
            return Err(self.fail(self.next, "missing operand: the input is empty".to_owned()));
        };
        if !self.operands[root].readings.contains_key(&goal) {
            let name = &self.grammar.rules[bnf.nonterminals[goal].rule].name;
            return Err(self.fail(self.next, format!("the input is not a whole `{name}`")));
        }
        // Taking children from the right gives the postfix order backwards.
        let (mut work, mut reversed) =
            (vec![(Slot::Operand(root), Symbol::Nonterminal(goal))], vec![]);
        while let Some((slot, symbol)) = work.pop() {
            let (Slot::Operand(operand), Symbol::Nonterminal(wanted)) = (slot, symbol) else {
                reversed.push(None);
                continue;
            };
            let Operand { slots, readings } = &self.operands[operand];
            reversed.push(Some(readings[&wanted]));
            match bnf.productions[readings[&wanted]].rhs[..] {
                [only @ Symbol::Nonterminal(_)] => work.push((slot, only)),
                ref rhs => work.extend(slots.iter().copied().zip(rhs.iter().copied())),
            }
        }
        reversed.reverse();
        Ok(reversed)
    }

    /// The error for two tokens with no relation.
    fn unrelated(&self, top: Option<usize>, left: TokenId, right: TokenId) -> Failure {
        let (a, b) = (self.describe(left), self.describe(right));
        let equal = self.table.relations.iter().filter(|(_, r)| r.contains(&Relation::Equals));
        let mut pairs = equal.map(|(pair, _)| *pair);
        let opener = pairs.clone().find(|pair| pair.1 == right).map(|pair| self.describe(pair.0));
        let closer = pairs.find(|pair| pair.0 == left).map(|pair| self.describe(pair.1));
        let can_end = |token| {
            self.table
                .tokens
                .iter()
                .any(|&next| self.table.between(token, next) == [Relation::Takes])
        };
        let starts_operand = |p: &grammar_core::bnf::Production| p.rhs[0] == Symbol::Token(right);
        let message = match (top, closer, opener) {
            _ if self.table.relations.contains_key(&(left, right)) => {
                format!("{b} cannot follow {a} without brackets: they are `nonassoc`")
            }
            (Some(top), Some(closer), _) if right == TokenId::END => {
                let message = format!("unbalanced bracket: this {a} has no {closer}");
                return Failure { token: top, message, incomplete: true };
            }
            (Some(_), ..)
                if can_end(left) && self.table.bnf.productions.iter().any(starts_operand) =>
            {
                format!("missing operator between {a} and {b}")
            }
            (_, _, Some(opener)) => format!("unbalanced bracket: this {b} has no {opener}"),
            (None, ..) => format!("unexpected {b}"),
            _ => format!("unexpected {b} after {a}"),
        };
        self.fail(self.next, message)
    }

    /// The error for a handle that is no production's right side.
    fn mismatch(&self, slots: &[Slot], candidates: &[ProductionId]) -> Failure {
        let differences =
            candidates.iter().filter_map(|&id| Some((self.agreement(slots, id)?, id)));
        let Some((at, id)) = differences.max_by_key(|&(at, _)| at) else {
            let shown: Vec<_> = indices(slots).map(|i| self.describe(self.input[i])).collect();
            return self.fail(self.next, format!("no alternative has just {}", shown.join(" ")));
        };
        let blamed = indices(&slots[at..]).next().unwrap_or(self.next);
        let shown = self.describe(self.token(blamed));
        let message = match (slots.get(at), self.table.bnf.productions[id].rhs.get(at)) {
            (Some(Slot::Operand(_)), Some(&Symbol::Nonterminal(wanted))) => {
                let name = &self.table.bnf.nonterminals[wanted].name;
                format!("the operand before {shown} is no `{name}`")
            }
            (Some(Slot::Operand(_)), _) => format!("missing operator before {shown}"),
            _ => format!("missing operand before {shown}"),
        };
        self.fail(blamed, message)
    }

    fn fail(&self, token: usize, message: String) -> Failure {
        Failure { token, message, incomplete: token == self.input.len() }
    }

    fn token(&self, index: usize) -> TokenId {
        self.input.get(index).copied().unwrap_or(TokenId::END)
    }

    fn describe(&self, token: TokenId) -> String {
        self.grammar.tokens[token].description()
    }
}

fn indices(slots: &[Slot]) -> impl Iterator<Item = usize> {
    slots
        .iter()
        .filter_map(|slot| if let Slot::Token(index, _) = slot { Some(*index) } else { None })
}
