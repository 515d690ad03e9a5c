//! Operator-precedence parsing (Floyd, "Syntactic Analysis and Operator Precedence", 1963).
//!
//! In an operator grammar no alternative is empty and no two rules stand side by side, so a parser
//! can find each handle by comparing tokens alone: `a ⋖ b` opens one, `a ≐ b` goes on with it and
//! `a ⋗ b` closes it. The macro has no such class; the command has it for those who study it.

mod functions;
mod parse;

pub use functions::{Functions, Node};
pub use parse::{Move, Parse};

use grammar_core::bnf::{Bnf, NonterminalId, Production, Sets, Symbol};
use grammar_core::diagnostic::Diagnostic;
use grammar_core::ids::IdVec;
use grammar_core::model::{Grammar, Place, TokenId, TokenSet, Verdict};
use std::collections::BTreeMap;

/// More errors than this would only repeat the first ones.
const ERRORS_SHOWN: usize = 10;
/// The table has a cell for each pair of tokens.
const MAX_TOKENS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Yields,
    Equals,
    Takes,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Relation::Yields => "<",
            Relation::Equals => "=",
            Relation::Takes => ">",
        }
    }
}

pub struct Table {
    pub bnf: Bnf,
    /// The tokens that rules use, then the end of the input.
    pub tokens: Vec<TokenId>,
    /// More than one relation is a conflict, and none means that `nonassoc` forbids the pair.
    pub relations: BTreeMap<(TokenId, TokenId), Vec<Relation>>,
    pub conflicts: Vec<Diagnostic>,
}

/// Why a pair of tokens might be related.
#[derive(Default)]
struct Reasons<'b> {
    yields: Option<Place>,
    /// Whether the second token can follow the first with no operand between them.
    adjacent: bool,
    equals: Option<Place>,
    /// The productions whose last token is the first, and that the second can follow.
    takes: Vec<&'b Production>,
}

impl Table {
    /// Fails if `bnf` is no operator grammar, or has too many tokens.
    pub fn build(grammar: &Grammar, bnf: Bnf) -> Result<Table, Vec<Diagnostic>> {
        let mut errors: Vec<_> = bnf.productions.iter().filter_map(|p| misfit(&bnf, p)).collect();
        errors.dedup();
        errors.truncate(ERRORS_SHOWN);
        if !errors.is_empty() {
            return Err(errors);
        }
        let used: TokenSet = bnf.productions.iter().flat_map(|p| tokens_of(&p.rhs)).collect();
        if used.len() > MAX_TOKENS {
            let message = format!("a table of operator precedence has at most {MAX_TOKENS} tokens");
            return Err(vec![Diagnostic::error("too-large", grammar.place, message)]);
        }
        let (mut relations, mut conflicts) = (BTreeMap::new(), Vec::new());
        for (pair, reasons) in reasons(&bnf) {
            let settled = reasons.settle(grammar, pair.1);
            if settled.len() > 1 && conflicts.len() < ERRORS_SHOWN {
                conflicts.push(reasons.conflict(grammar, pair, &settled));
            }
            relations.insert(pair, settled);
        }
        let tokens = used.iter().chain([TokenId::END]).collect();
        Ok(Table { bnf, tokens, relations, conflicts })
    }

    pub fn between(&self, left: TokenId, right: TokenId) -> &[Relation] {
        self.relations.get(&(left, right)).map_or(&[], Vec::as_slice)
    }
}

fn misfit(bnf: &Bnf, production: &Production) -> Option<Diagnostic> {
    let error = |place, message| Diagnostic::error("not-an-operator-grammar", place, message);
    if production.rhs.is_empty() {
        let name = &bnf.nonterminals[production.lhs].name;
        let message = format!("not an operator grammar: `{name}` can be empty");
        return Some(error(production.place, message).note("every alternative needs a symbol"));
    }
    production.rhs.windows(2).zip(&production.places[1..]).find_map(|(pair, &place)| {
        let [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] = *pair else { return None };
        let (left, right) = (&bnf.nonterminals[left].name, &bnf.nonterminals[right].name);
        let message = format!("not an operator grammar: `{left}` and `{right}` stand side by side");
        Some(error(place, message).help(format!(
            "a token must come between two rules; try writing out `{right}` in place"
        )))
    })
}

fn tokens_of(symbols: &[Symbol]) -> impl DoubleEndedIterator<Item = TokenId> {
    symbols.iter().filter_map(|symbol| match *symbol {
        Symbol::Token(token) => Some(token),
        Symbol::Nonterminal(_) => None,
    })
}

/// For each nonterminal, the tokens that can be the first token of something that it derives,
/// with at most a nonterminal before them.
fn leading(bnf: &Bnf) -> IdVec<NonterminalId, TokenSet> {
    // That is FIRST, once each production also stands without its first nonterminal.
    let mut shortened = bnf.clone();
    for production in bnf.productions.iter() {
        if let [Symbol::Nonterminal(_), token, ..] = production.rhs[..] {
            shortened.productions.push(Production { rhs: vec![token], ..production.clone() });
        }
    }
    Sets::new(&shortened).first
}

fn reasons(bnf: &Bnf) -> BTreeMap<(TokenId, TokenId), Reasons<'_>> {
    let (sets, leading, reachable) = (Sets::new(bnf), leading(bnf), bnf.reachable());
    let follow = sets.follow(bnf);
    let mut all = BTreeMap::<_, Reasons>::new();
    for (id, production) in bnf.productions.entries().filter(|(_, p)| reachable.contains(p.lhs)) {
        let opening = bnf.starts.contains(&id).then_some(Symbol::Token(TokenId::END));
        let symbols: Vec<_> = opening.into_iter().chain(production.rhs.iter().copied()).collect();
        for (index, symbol) in symbols.iter().enumerate() {
            let Symbol::Token(left) = *symbol else { continue };
            let rest = &symbols[index + 1..];
            if let Some(right) = tokens_of(rest).next() {
                all.entry((left, right)).or_default().equals = Some(production.place);
            }
            let Some(&Symbol::Nonterminal(operand)) = rest.first() else { continue };
            for right in leading[operand].iter() {
                let reasons = all.entry((left, right)).or_default();
                reasons.yields = Some(production.place);
                reasons.adjacent |= sets.first[operand].contains(right);
            }
        }
        let Some(left) = tokens_of(&production.rhs).next_back() else { continue };
        for right in follow[production.lhs].iter() {
            all.entry((left, right)).or_default().takes.push(production);
        }
    }
    all
}

impl Reasons<'_> {
    fn settle(&self, grammar: &Grammar, right: TokenId) -> Vec<Relation> {
        let mut relations = Vec::new();
        relations.extend(self.yields.map(|_| Relation::Yields));
        relations.extend(self.equals.map(|_| Relation::Equals));
        let mut verdicts = self.takes.iter().map(|p| grammar.verdict(p.level, right));
        let Some(first) = verdicts.next() else { return relations };
        match first.filter(|_| !relations.is_empty() && verdicts.all(|other| other == first)) {
            Some(Verdict::Shift) => {}
            // Precedence is about an operand between two operators. Where there may be none, as
            // in `a - -b`, closing the handle would refuse a sentence.
            Some(Verdict::Reduce) if !self.adjacent => relations = vec![Relation::Takes],
            Some(Verdict::Error) if !self.adjacent => relations.clear(),
            _ => relations.push(Relation::Takes),
        }
        relations
    }

    fn conflict(
        &self,
        grammar: &Grammar,
        (left, right): (TokenId, TokenId),
        relations: &[Relation],
    ) -> Diagnostic {
        let (a, b) = (&grammar.tokens[left].name, &grammar.tokens[right].name);
        let shown: Vec<_> = relations.iter().map(|r| format!("`{a} {} {b}`", r.sign())).collect();
        let place = self.takes.first().map(|p| p.place).or(self.yields).unwrap_or(grammar.place);
        let message = format!("two tokens have more than one relation: {}", shown.join(" and "));
        let error = Diagnostic::error("operator-conflict", place, message);
        let has_levels =
            grammar.tokens[right].level.is_some() && self.takes.iter().all(|p| p.level.is_some());
        if self.yields.is_some() && self.equals.is_some() {
            error
                .note(format!("after `{a}`, `{b}` may go on with the alternative or start another"))
                .help("precedence cannot settle this: rewrite the rule, or use LALR(1)")
        } else if has_levels || self.adjacent {
            error
                .note("relations see only tokens, so one token cannot be both prefix and infix")
                .help("give each use a token of its own, or use LALR(1)")
        } else {
            let both = if left == right { a.clone() } else { format!("{a} {b}") };
            error.help(format!("say which binds tighter, in lines such as `left {both};`"))
        }
    }
}
