//! Plain BNF: what the LL and LR algorithms work on.
//!
//! EBNF is written out in two ways, because the classes need opposite things: LL wants every
//! choice made at a nonterminal and lists recursive on the right; LR wants choices put off and
//! lists recursive on the left. Either way a parse is a postfix stream of tokens and
//! [`Reduction`]s, which runs the same actions in the same order.

mod sets;
mod shortest;
mod value;

pub use sets::Sets;
pub use shortest::Shortest;
pub use value::*;

use grammar_base::ids::IdVec;
use grammar_base::model::{AlternativeRef, LevelId, Place, RuleId, TokenId, TokenSet};
use std::ops::Range;

grammar_base::define_ids! {
    pub struct NonterminalId;
    pub struct ProductionId;
    pub struct ReductionId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug, Default)]
pub struct Bnf {
    pub token_count: usize,
    /// As in [`Lexicon::eof`](grammar_base::model::Lexicon::eof).
    pub eof: Option<TokenId>,
    /// The first ones stand for the grammar's rules and have the same numbers.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// Those of an earlier alternative come first, which settles reduce/reduce as yacc does.
    pub productions: IdVec<ProductionId, Production>,
    pub reductions: IdVec<ReductionId, Reduction>,
    /// For each of [`Grammar::entries`](grammar_base::model::Grammar::entries), `start ::= rule`. Only
    /// the end of the input follows it, and finishing it accepts.
    pub starts: Vec<ProductionId>,
    /// The tokens whose values some reduction uses.
    pub valued_tokens: TokenSet,
    /// LL: the precedence lines that settled something.
    pub used_levels: Vec<LevelId>,
    /// LL: the `#[greedy]` attributes that settled something.
    pub used_greedy: Vec<Place>,
}

impl Bnf {
    pub fn mentions(&self, token: TokenId) -> bool {
        self.productions.iter().any(|production| production.rhs.contains(&Symbol::Token(token)))
    }

    /// LL: the production of a nonterminal that has no choice to make, and so needs no lookahead.
    pub fn only_production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        let Nonterminal { productions, looks_first, .. } = &self.nonterminals[nonterminal];
        match productions[..] {
            [only] if self.productions[only].not_before.is_empty() && !looks_first => Some(only),
            _ => None,
        }
    }

    /// LL: the rule that `production` finishes, itself or by way of a [`Role::Rest`].
    pub fn finished_rule(&self, production: &Production) -> Option<RuleId> {
        let mut production = production;
        while let Some(&Symbol::Nonterminal(last)) = production.rhs.last()
            && let Role::Rest { .. } = self.nonterminals[last].role
        {
            production = &self.productions[self.nonterminals[last].productions[0]];
        }
        production.reductions.iter().find_map(|&(_, id)| self.reductions[id].node)
    }

    /// For each nonterminal, those that it can derive with nothing beside them.
    pub fn derives_alone(&self, sets: &Sets) -> Vec<Vec<u32>> {
        let mut derived = vec![Vec::new(); self.nonterminals.len()];
        for production in self.productions.iter() {
            for (index, symbol) in sets.leading(&production.rhs).iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol
                    && sets.is_nullable(&production.rhs[index + 1..])
                {
                    derived[production.lhs.0 as usize].push(inner.0);
                }
            }
        }
        derived
    }

    /// For each nonterminal, a production for each of its mentions.
    pub fn users(&self) -> IdVec<NonterminalId, Vec<ProductionId>> {
        let mut users = IdVec::filled(Vec::new(), self.nonterminals.len());
        for (id, production) in self.productions.entries() {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(inner) = *symbol {
                    users[inner].push(id);
                }
            }
        }
        users
    }
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The user's text for it: a rule's name, or an EBNF item such as `ID+`.
    pub name: String,
    pub place: Place,
    /// The rule that it is, or stands in.
    pub rule: RuleId,
    pub role: Role,
    /// The type of its value, if anything uses one.
    pub ty: Option<Type>,
    pub productions: Vec<ProductionId>,
    /// LL: it is entered only once the next token fits, so that an error there can give its label.
    pub looks_first: bool,
}

/// What a nonterminal stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Start,
    /// A rule. Under LL there may be several for one rule: one for each operator context, and one
    /// for each context that full LL(k) must tell apart.
    Rule,
    Group,
    Optional,
    /// A whole repetition.
    List,
    /// LR: the end of an alternative with too many variants to write out.
    Suffix,
    /// LL: more items of a list. Like the next two, it extends the value before it.
    ListTail,
    /// LL: the loop of an `#[operators]` rule: another operator, or stop.
    OperatorLoop,
    /// LL: what follows the left operand, in some left-recursive alternatives of such a rule.
    Operator,
    /// LL: the alternatives of such a rule that do not start with it.
    Operand,
    /// LL: the rest of a production, from a choice that sets the level of an operand. It takes over
    /// the `slots` that the production has filled, and ends with the reduction of them all.
    Rest {
        slots: u32,
    },
}

impl Role {
    /// Whether it goes on where its user ends, and never returns to that.
    pub fn is_loop(self) -> bool {
        matches!(self, Role::ListTail | Role::OperatorLoop)
    }

    /// Whether it replaces the value before it, where other symbols add one of their own.
    pub fn extends_value(self) -> bool {
        matches!(self, Role::ListTail | Role::OperatorLoop | Role::Operator)
    }
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// The item that each symbol came from.
    pub places: Vec<Place>,
    /// The alternative (of a rule or a group) or the EBNF item that it came from.
    pub place: Place,
    /// The rule's own alternative in which that stands. `None` for starts and for the
    /// scaffolding of an `#[operators]` rule.
    pub alternative: Option<AlternativeRef>,
    /// Each reduction with the number of symbols before it, in order. Under LR there is exactly
    /// one, at the end and with the production's own number, except in a start.
    pub reductions: Vec<(usize, ReductionId)>,
    /// LR: the precedence of reducing by it.
    pub level: Option<LevelId>,
    /// LR: in a state with an item of this production, the tokens that can start the rest of the
    /// item are no lookahead for reducing to that nonterminal. Once the item's dot has moved, they
    /// are no lookahead for reducing by any non-empty production either.
    pub greedy: Option<Greedy>,
    /// LR: its parts that are marked `#[fork]`.
    pub forks: Vec<ForkMark>,
    /// LL: it is never chosen when one of these is next. This is how `#[greedy]` and the
    /// precedence of `#[operators]` reach the LL algorithms.
    pub not_before: TokenSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Greedy {
    pub over: NonterminalId,
    /// The attribute.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct ForkMark {
    pub symbols: Range<usize>,
    /// Whether it is on an alternative, and so also on the choice to end that.
    pub is_alternative: bool,
    /// The attribute.
    pub place: Place,
}
