//! The conflicts of every class in one form, and which of them have the same cause.
//!
//! A table has a conflict for each state and token. Here those between the same two items are one
//! [`ConflictPair`], and the pairs that one edit would mend are one [`Group`]. So `e ::= e "+" e | e "*" e | NUM`
//! has four conflicts and four pairs, but one group: the operators of `e`. Finding what is to blame for the
//! groups takes [`limits::BLAME_STEPS`] at most.

use super::facts::Facts;
use super::search::{self, Query};
use super::site;
use grammar_automata::bnf::{Bnf, NonterminalId, Production, ProductionId, Role, Sets, Symbol};
use grammar_automata::lr::Item;
use grammar_automata::parser::Parser;
use grammar_automata::{ll, lr};
use grammar_base::bitset::BitSet;
use grammar_base::limits;
use grammar_base::model::{AlternativeRef, Place, TokenId, TokenSet};
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
}

impl Kind {
    /// Whether the first choice is to stop, and the second to go on.
    pub fn is_stop_or_go(self) -> bool {
        matches!(self, Kind::ShiftReduce | Kind::FirstFollow)
    }

    pub fn is_top_down(self) -> bool {
        matches!(self, Kind::FirstFirst | Kind::FirstFollow)
    }
}

/// Two choices that the parser cannot decide between, in however many states.
#[derive(Clone, Debug)]
pub struct ConflictPair {
    pub kind: Kind,
    /// LR: an item with the dot at its end reduces, and any other shifts. LL: two productions.
    pub choices: [Item; 2],
    /// One lookahead on which it happens.
    pub lookahead: Vec<TokenId>,
    /// The first token of each such lookahead.
    pub tokens: TokenSet,
    /// Shift/reduce: the items, begun before the choice, that shifting goes on with. For a list
    /// that has just read an item, this is the list's user, with the dot before the list.
    pub onward: BTreeSet<Item>,
}

/// Names a conflict in a way that survives an edit to the grammar.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConflictKey {
    kind: Kind,
    token: TokenId,
    /// The rules that would end, or in which the choice is made.
    rules: [Place; 2],
}
/// Tells apart the conflicts that have one [`ConflictKey`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature {
    pub key: ConflictKey,
    /// The alternatives or items that take part.
    parts: [Place; 2],
}

impl ConflictPair {
    pub fn signatures(&self, bnf: &Bnf) -> impl Iterator<Item = Signature> {
        let mut sides = self.choices.map(|choice| &bnf.productions[choice.production]);
        if self.kind == Kind::ShiftReduce {
            sides[1] = sides[0];
        }
        let rule = |lhs| &bnf.nonterminals[NonterminalId(bnf.nonterminals[lhs].rule.0)];
        let rules = sides.map(|side| rule(side.lhs).place);
        self.tokens.iter().map(move |token| Signature {
            key: ConflictKey { kind: self.kind, token, rules },
            parts: sides.map(|side| side.place),
        })
    }

    pub fn query<'q>(&self, lookahead: &'q [TokenSet]) -> Query<'q> {
        let choices = self.choices;
        let top_down = self.kind.is_top_down();
        Query { choices, lookahead, top_down, budget: limits::EXAMPLE_STEPS }
    }

    /// `lookahead`, as a search wants it.
    pub fn exact_lookahead(&self) -> Vec<TokenSet> {
        self.lookahead.iter().map(|&token| TokenSet::from_iter([token])).collect()
    }
}

/// The grammar that the conflicts of `parser` are in terms of, and those conflicts.
pub fn of_parser(parser: &Parser) -> (&Bnf, Vec<ConflictPair>) {
    match parser {
        Parser::Ll { bnf, table } => (bnf, ll_pairs(bnf, table)),
        Parser::LeftRecursive { bnf, .. } => (bnf, Vec::new()),
        Parser::Lr { bnf, table } => (bnf, lr_pairs(bnf, table, table.conflicts.iter())),
    }
}

fn ll_pairs(bnf: &Bnf, table: &ll::Table) -> Vec<ConflictPair> {
    let sets = Sets::new(bnf);
    let pair = |conflict: &ll::Conflict| {
        let mut choices = conflict.productions.map(|production| Item { production, dot: 0 });
        let [first, second] = conflict.productions.map(|production| {
            sets.first_of(&bnf.productions[production].rhs).contains(conflict.lookahead[0])
        });
        if first && !second {
            choices.reverse();
        }
        let kind = if first == second { Kind::FirstFirst } else { Kind::FirstFollow };
        let lookahead = conflict.lookahead.clone();
        let tokens = conflict.tokens.clone();
        ConflictPair { kind, choices, lookahead, tokens, onward: BTreeSet::new() }
    };
    let mut pairs: Vec<_> = table.conflicts.iter().map(pair).collect();
    pairs.sort_by_key(|pair| pair.choices);
    pairs
}

pub fn lr_pairs<'t>(
    bnf: &Bnf,
    table: &lr::Table,
    conflicts: impl Iterator<Item = &'t lr::Conflict>,
) -> Vec<ConflictPair> {
    let sets = Sets::new(bnf);
    let rest = |item: &Item| item.rest(bnf);
    let mut pairs = BTreeMap::new();
    for conflict in conflicts {
        let state = &table.states[conflict.state];
        let token = conflict.token;
        let mut add = |kind, choices: [Item; 2], onward: &[Item]| {
            let tokens = TokenSet::new();
            let lookahead = vec![token];
            let new = ConflictPair { kind, choices, lookahead, tokens, onward: BTreeSet::new() };
            let pair = pairs.entry(choices).or_insert(new);
            pair.tokens.insert(token);
            pair.onward.extend(onward);
            // A real token makes a better example than the end of the input or `error`.
            if pair.lookahead[0] <= TokenId::ERROR && token > TokenId::ERROR {
                pair.lookahead[0] = token;
            }
        };
        let end = |&production: &ProductionId| Item {
            production,
            dot: bnf.productions[production].rhs.len() as u32,
        };
        let reductions: Vec<_> = conflict.reductions.iter().map(end).collect();
        for &other in &reductions[1..] {
            add(Kind::ReduceReduce, [reductions[0], other], &[]);
        }
        let shift = table.transition(conflict.state, Symbol::Token(token));
        let Some(shift) = shift.filter(|_| conflict.shifts) else { continue };
        let mut onward = state.kernel.clone();
        onward.retain(|item| item.dot > 0 && sets.first_of(rest(item)).contains(token));
        for list in onward.extract_if(.., |item| is_between_items(bnf, *item)).collect::<Vec<_>>() {
            let users =
                state.kernel.iter().filter(|item| item.dot > 0 && !is_between_items(bnf, **item));
            let users = users.map(|item| Item { dot: item.dot - 1, ..*item });
            onward.extend(
                users.filter(|user| rest(user)[0] == bnf.productions[list.production].rhs[0]),
            );
        }
        for shifted in &table.states[shift].kernel {
            for &reduction in &reductions {
                let choices = [reduction, Item { dot: shifted.dot - 1, ..*shifted }];
                add(Kind::ShiftReduce, choices, &onward);
            }
        }
    }
    pairs.into_values().collect()
}

/// Whether `item` is `list ::= list • …`.
fn is_between_items(bnf: &Bnf, item: Item) -> bool {
    let Production { lhs, rhs, .. } = &bnf.productions[item.production];
    bnf.nonterminals[*lhs].role == Role::List
        && item.dot == 1
        && rhs[0] == Symbol::Nonterminal(*lhs)
}

/// Pairs with one cause.
pub struct Group {
    /// The first is the one to show.
    pub pairs: Vec<ConflictPair>,
    /// The rule that is the operand, if the cause is operators without precedence.
    pub operand: Option<NonterminalId>,
    /// For a choice between stopping and going on, the alternative whose end is in doubt.
    pub open_ended: Option<AlternativeRef>,
}

impl Group {
    /// Whether an operator between two operands is in doubt, which only precedence settles well.
    pub fn has_infix(&self, facts: &Facts) -> bool {
        let Some(operand) = self.operand else { return false };
        self.pairs.iter().any(|pair| {
            let stopping = pair.choices[0].production;
            let rhs = &facts.bnf.productions[stopping].rhs;
            matches!(facts.role(stopping), Role::Suffix | Role::OperatorLoop)
                || matches!(rhs[..], [first, .., last] if first == last && last == Symbol::Nonterminal(operand))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Operators(NonterminalId),
    /// What may stop.
    Stops(Place),
    Between(Place, Place),
    Starts(Place, TokenId),
}

/// Groups pairs by what they have in common, and then by what is to blame for them.
pub fn group(facts: &Facts, pairs: Vec<ConflictPair>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut by_key = HashMap::new();
    for pair in pairs {
        let key = key(facts, &pair);
        let index = *by_key.entry(key).or_insert(groups.len());
        if index == groups.len() {
            let operand = if let Key::Operators(operand) = key { Some(operand) } else { None };
            groups.push(Group { pairs: Vec::new(), operand, open_ended: None });
        }
        groups[index].pairs.push(pair);
    }
    // The search for an example is quickest, and its result shortest, for the shortest operators.
    for group in groups.iter_mut().filter(|group| group.operand.is_some()) {
        let length = |choice: Item| facts.lengths[choice.production].max(3);
        group.pairs.sort_by_key(|pair| length(pair.choices[0]) + length(pair.choices[1]));
    }
    let stopping =
        |pair: &ConflictPair| facts.bnf.productions[pair.choices[0].production].alternative;
    let budget = limits::EXAMPLE_STEPS.min(limits::BLAME_STEPS / groups.len().max(1));
    for group in groups.iter_mut().filter(|group| group.pairs[0].kind.is_stop_or_go()) {
        group.open_ended = match group.operand {
            Some(_) if !group.pairs[0].kind.is_top_down() => stopping(&group.pairs[0]),
            _ => open_ended(facts, &group.pairs[0], budget),
        };
    }
    // An alternative that lets tokens in after it makes all that can end it doubt where it ends.
    let stops_in = |group: &Group, blamed| {
        group.pairs.iter().any(|pair| pair.kind.is_stop_or_go() && stopping(pair) == blamed)
    };
    for index in 0..groups.len() {
        let blamed = groups[index].open_ended;
        if blamed.is_none() || groups[index].operand.is_some() || stops_in(&groups[index], blamed) {
            continue;
        }
        let host =
            groups.iter().position(|group| stops_in(group, blamed) && !group.has_infix(facts));
        let fellow = || {
            groups[..index]
                .iter()
                .position(|group| group.open_ended == blamed && group.operand.is_none())
        };
        if let Some(host) = host.or_else(fellow) {
            let pairs = std::mem::take(&mut groups[index].pairs);
            groups[host].pairs.extend(pairs);
            groups[index].open_ended = None;
        }
    }
    groups.retain(|group| !group.pairs.is_empty());
    groups
}

fn key(facts: &Facts, pair: &ConflictPair) -> Key {
    let [a, b] = pair.choices.map(|choice| &facts.bnf.productions[choice.production]);
    let [outer, other] = [a, b].map(|production| &facts.bnf.nonterminals[production.lhs]);
    match pair.kind {
        Kind::ShiftReduce => operand(facts, pair).map_or(Key::Stops(a.place), Key::Operators),
        Kind::ReduceReduce if a.lhs == b.lhs => Key::Between(a.place, b.place),
        Kind::ReduceReduce => Key::Between(outer.place, other.place),
        Kind::FirstFollow if outer.role == Role::OperatorLoop => {
            Key::Operators(NonterminalId(outer.rule.0))
        }
        Kind::FirstFollow => Key::Stops(outer.place),
        Kind::FirstFirst => Key::Starts(outer.place, pair.lookahead[0]),
    }
}

/// For `… e •` against `e • op …`, where both are kinds of `e`: that `e`.
fn operand(facts: &Facts, pair: &ConflictPair) -> Option<NonterminalId> {
    let finished = &facts.bnf.productions[pair.choices[0].production];
    let Some(&last @ Symbol::Nonterminal(operand)) = finished.rhs.last() else { return None };
    let kinds = kinds_of(facts.bnf, operand);
    let is_operator = |item: &Item| {
        let production = &facts.bnf.productions[item.production];
        item.dot == 1 && production.rhs[0] == last && kinds.contains(production.lhs)
    };
    let lhs = &facts.bnf.nonterminals[finished.lhs];
    let ends_operator = match lhs.role {
        Role::Suffix => kinds.contains(NonterminalId(lhs.rule.0)),
        _ => finished.rhs.len() > 1 && kinds.contains(finished.lhs),
    };
    let is_rule = facts.bnf.nonterminals[operand].role == Role::Rule;
    (is_rule && ends_operator && pair.onward.iter().any(is_operator)).then_some(operand)
}

/// `whole`, and the nonterminals that it can consist of.
fn kinds_of(bnf: &Bnf, whole: NonterminalId) -> BitSet<NonterminalId> {
    let mut kinds = BitSet::new();
    let mut work = vec![whole];
    while let Some(kind) = work.pop() {
        if kinds.insert(kind) {
            for &production in &bnf.nonterminals[kind].productions {
                if let [Symbol::Nonterminal(only)] = bnf.productions[production].rhs[..] {
                    work.push(only);
                }
            }
        }
    }
    kinds
}

/// The outermost alternative that has begun and must end if the parser stops at the choice.
fn open_ended(facts: &Facts, pair: &ConflictPair, budget: usize) -> Option<AlternativeRef> {
    let lookahead = &pair.exact_lookahead()[..1];
    let query = Query { choices: [pair.choices[0]; 2], budget, ..pair.query(lookahead) };
    let [steps, _] = search::lookalikes(facts, &query)?;
    let spine = site::spine(&steps);
    let takes_token = |item: &Item| {
        let after = &facts.rest(*item)[1..];
        facts.sets.first_of(after).contains(pair.lookahead[0])
    };
    let ending = 1 + spine[1..].iter().position(takes_token).unwrap_or(spine.len() - 1);
    let mut written =
        spine[..ending].iter().filter(|item| site::is_written(facts, item.production));
    // A rule that is a list lets the next item follow on purpose.
    let is_list = |item: &Item| {
        let production = &facts.bnf.productions[item.production];
        production.rhs[0] == Symbol::Nonterminal(production.lhs)
    };
    let blamed = written.clone().rfind(|item| item.dot > 0 && !is_list(item)).or(written.next())?;
    facts.bnf.productions[blamed.production].alternative
}
