//! The conflicts of every class in one form, and which of them have the same cause.

use super::atlas::Atlas;
use super::search::{self, Query};
use super::site;
use grammar_automata::bnf::{Bnf, NonterminalId, Production, ProductionId, Role, Sets, Symbol};
use grammar_automata::lr::Item;
use grammar_automata::parser::Parser;
use grammar_automata::{ll, lr};
use grammar_base::bitset::BitSet;
use grammar_base::limits;
use grammar_base::model::{AlternativeRef, Place, TokenId, TokenSet};
use std::collections::{BTreeMap, BTreeSet};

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
pub struct Clash {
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

/// Names a conflict in a way that survives an edit: with the rules that would end or choose.
pub type Spot = (Kind, TokenId, [Place; 2]);
/// A spot, and the alternatives or items that take part there.
pub type Signature = (Spot, [Place; 2]);

impl Clash {
    pub fn signatures(&self, bnf: &Bnf) -> impl Iterator<Item = Signature> {
        let mut sides = self.choices.map(|choice| &bnf.productions[choice.production]);
        if self.kind == Kind::ShiftReduce {
            sides[1] = sides[0];
        }
        let rule = |lhs| &bnf.nonterminals[NonterminalId(bnf.nonterminals[lhs].rule.0)];
        let rules = sides.map(|side| rule(side.lhs).place);
        self.tokens
            .iter()
            .map(move |token| ((self.kind, token, rules), sides.map(|side| side.place)))
    }

    pub fn query<'q>(&self, lookahead: &'q [TokenSet]) -> Query<'q> {
        let (choices, top_down) = (self.choices, self.kind.is_top_down());
        Query { choices, lookahead, top_down, budget: limits::EXAMPLE_STEPS }
    }

    /// `lookahead`, as a search wants it.
    pub fn exact_lookahead(&self) -> Vec<TokenSet> {
        self.lookahead.iter().map(|&token| TokenSet::from_iter([token])).collect()
    }
}

/// The grammar that the conflicts of `parser` are in terms of, and those conflicts.
pub fn clashes(parser: &Parser) -> (&Bnf, Vec<Clash>) {
    match parser {
        Parser::Ll { bnf, table } => (bnf, ll_clashes(bnf, table)),
        Parser::LeftRecursive { bnf, .. } => (bnf, Vec::new()),
        Parser::Lr { bnf, table } => (bnf, lr_clashes(bnf, table, table.conflicts.iter())),
    }
}

fn ll_clashes(bnf: &Bnf, table: &ll::Table) -> Vec<Clash> {
    let sets = Sets::new(bnf);
    let clash = |conflict: &ll::Conflict| {
        let mut choices = conflict.productions.map(|production| Item { production, dot: 0 });
        let [first, second] = conflict.productions.map(|production| {
            sets.first_of(&bnf.productions[production].rhs).contains(conflict.lookahead[0])
        });
        if first && !second {
            choices.reverse();
        }
        let kind = if first == second { Kind::FirstFirst } else { Kind::FirstFollow };
        let (lookahead, tokens) = (conflict.lookahead.clone(), conflict.tokens.clone());
        Clash { kind, choices, lookahead, tokens, onward: BTreeSet::new() }
    };
    let mut clashes: Vec<_> = table.conflicts.iter().map(clash).collect();
    clashes.sort_by_key(|clash| clash.choices);
    clashes
}

pub fn lr_clashes<'t>(
    bnf: &Bnf,
    table: &lr::Table,
    conflicts: impl Iterator<Item = &'t lr::Conflict>,
) -> Vec<Clash> {
    let sets = Sets::new(bnf);
    let rest = |item: &Item| &bnf.productions[item.production].rhs[item.dot as usize..];
    let mut clashes = BTreeMap::new();
    for conflict in conflicts {
        let (state, token) = (&table.states[conflict.state], conflict.token);
        let mut add = |kind, choices: [Item; 2], onward: &[Item]| {
            let (tokens, lookahead) = (TokenSet::new(), vec![token]);
            let new = Clash { kind, choices, lookahead, tokens, onward: BTreeSet::new() };
            let clash = clashes.entry(choices).or_insert(new);
            clash.tokens.insert(token);
            clash.onward.extend(onward);
            // A real token makes a better example than the end of the input or `error`.
            if clash.lookahead[0] <= TokenId::ERROR && token > TokenId::ERROR {
                clash.lookahead[0] = token;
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
        let shift = state.transitions.binary_search_by_key(&Symbol::Token(token), |t| t.0);
        let (true, Ok(shift)) = (conflict.shifts, shift) else { continue };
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
        for shifted in &table.states[state.transitions[shift].1].kernel {
            for &reduction in &reductions {
                let choices = [reduction, Item { dot: shifted.dot - 1, ..*shifted }];
                add(Kind::ShiftReduce, choices, &onward);
            }
        }
    }
    clashes.into_values().collect()
}

/// Whether `item` is `list ::= list • …`.
fn is_between_items(bnf: &Bnf, item: Item) -> bool {
    let Production { lhs, rhs, .. } = &bnf.productions[item.production];
    bnf.nonterminals[*lhs].role == Role::List
        && item.dot == 1
        && rhs[0] == Symbol::Nonterminal(*lhs)
}

/// Clashes with one cause.
pub struct Group {
    /// The first is the one to show.
    pub clashes: Vec<Clash>,
    /// The rule that is the operand, if the cause is operators without precedence.
    pub operand: Option<NonterminalId>,
    /// For a choice between stopping and going on, the alternative whose end is in doubt.
    pub open_ended: Option<AlternativeRef>,
}

impl Group {
    /// Whether an operator between two operands is in doubt, which only precedence settles well.
    pub fn has_infix(&self, atlas: &Atlas) -> bool {
        let Some(operand) = self.operand else { return false };
        self.clashes.iter().any(|clash| {
            let stopping = clash.choices[0].production;
            let rhs = &atlas.bnf.productions[stopping].rhs;
            matches!(atlas.role(stopping), Role::Suffix | Role::OperatorLoop)
                || matches!(rhs[..], [first, .., last] if first == last && last == Symbol::Nonterminal(operand))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Operators(NonterminalId),
    /// What may stop.
    Stops(Place),
    Between(Place, Place),
    Starts(Place, TokenId),
}

/// Groups clashes by what they have in common, and then by what is to blame for them.
pub fn group(atlas: &Atlas, clashes: Vec<Clash>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut by_key = BTreeMap::new();
    for clash in clashes {
        let key = key(atlas, &clash);
        let index = *by_key.entry(key).or_insert(groups.len());
        if index == groups.len() {
            let operand = if let Key::Operators(operand) = key { Some(operand) } else { None };
            groups.push(Group { clashes: Vec::new(), operand, open_ended: None });
        }
        groups[index].clashes.push(clash);
    }
    // The search for an example is quickest, and its result shortest, for the shortest operators.
    for group in groups.iter_mut().filter(|group| group.operand.is_some()) {
        let length = |choice: Item| atlas.lengths[choice.production].max(3);
        group.clashes.sort_by_key(|clash| length(clash.choices[0]) + length(clash.choices[1]));
    }
    let stopping = |clash: &Clash| atlas.bnf.productions[clash.choices[0].production].alternative;
    let budget = limits::EXAMPLE_STEPS.min(limits::BLAME_STEPS / groups.len().max(1));
    for group in groups.iter_mut().filter(|group| group.clashes[0].kind.is_stop_or_go()) {
        group.open_ended = match group.operand {
            Some(_) if !group.clashes[0].kind.is_top_down() => stopping(&group.clashes[0]),
            _ => open_ended(atlas, &group.clashes[0], budget),
        };
    }
    // An alternative that lets tokens in after it makes all that can end it doubt where it ends.
    let stops_in = |group: &Group, blamed| {
        group.clashes.iter().any(|clash| clash.kind.is_stop_or_go() && stopping(clash) == blamed)
    };
    for index in 0..groups.len() {
        let blamed = groups[index].open_ended;
        if blamed.is_none() || groups[index].operand.is_some() || stops_in(&groups[index], blamed) {
            continue;
        }
        let host =
            groups.iter().position(|group| stops_in(group, blamed) && !group.has_infix(atlas));
        let fellow = || {
            groups[..index]
                .iter()
                .position(|group| group.open_ended == blamed && group.operand.is_none())
        };
        if let Some(host) = host.or_else(fellow) {
            let clashes = std::mem::take(&mut groups[index].clashes);
            groups[host].clashes.extend(clashes);
            groups[index].open_ended = None;
        }
    }
    groups.retain(|group| !group.clashes.is_empty());
    groups
}

fn key(atlas: &Atlas, clash: &Clash) -> Key {
    let [a, b] = clash.choices.map(|choice| &atlas.bnf.productions[choice.production]);
    let [outer, other] = [a, b].map(|production| &atlas.bnf.nonterminals[production.lhs]);
    match clash.kind {
        Kind::ShiftReduce => operand(atlas, clash).map_or(Key::Stops(a.place), Key::Operators),
        Kind::ReduceReduce if a.lhs == b.lhs => Key::Between(a.place, b.place),
        Kind::ReduceReduce => Key::Between(outer.place, other.place),
        Kind::FirstFollow if outer.role == Role::OperatorLoop => {
            Key::Operators(NonterminalId(outer.rule.0))
        }
        Kind::FirstFollow => Key::Stops(outer.place),
        Kind::FirstFirst => Key::Starts(outer.place, clash.lookahead[0]),
    }
}

/// For `… e •` against `e • op …`, where both are kinds of `e`: that `e`.
fn operand(atlas: &Atlas, clash: &Clash) -> Option<NonterminalId> {
    let finished = &atlas.bnf.productions[clash.choices[0].production];
    let Some(&last @ Symbol::Nonterminal(operand)) = finished.rhs.last() else { return None };
    let kinds = kinds_of(atlas.bnf, operand);
    let is_operator = |item: &Item| {
        let production = &atlas.bnf.productions[item.production];
        item.dot == 1 && production.rhs[0] == last && kinds.contains(production.lhs)
    };
    let lhs = &atlas.bnf.nonterminals[finished.lhs];
    let ends_operator = match lhs.role {
        Role::Suffix => kinds.contains(NonterminalId(lhs.rule.0)),
        _ => finished.rhs.len() > 1 && kinds.contains(finished.lhs),
    };
    let is_rule = atlas.bnf.nonterminals[operand].role == Role::Rule;
    (is_rule && ends_operator && clash.onward.iter().any(is_operator)).then_some(operand)
}

/// `whole`, and the nonterminals that it can consist of.
fn kinds_of(bnf: &Bnf, whole: NonterminalId) -> BitSet<NonterminalId> {
    let (mut kinds, mut work) = (BitSet::new(), vec![whole]);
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
fn open_ended(atlas: &Atlas, clash: &Clash, budget: usize) -> Option<AlternativeRef> {
    let lookahead = &clash.exact_lookahead()[..1];
    let query = Query { choices: [clash.choices[0]; 2], budget, ..clash.query(lookahead) };
    let [steps, _] = search::lookalikes(atlas, &query)?;
    let spine = site::spine(&steps);
    let takes_token = |item: &Item| {
        let after = &atlas.rest(*item)[1..];
        atlas.sets.first_of(after).contains(clash.lookahead[0])
    };
    let ending = 1 + spine[1..].iter().position(takes_token).unwrap_or(spine.len() - 1);
    let mut written =
        spine[..ending].iter().filter(|item| site::is_written(atlas, item.production));
    // A rule that is a list lets the next item follow on purpose.
    let is_list = |item: &Item| {
        let production = &atlas.bnf.productions[item.production];
        production.rhs[0] == Symbol::Nonterminal(production.lhs)
    };
    let blamed = written.clone().rfind(|item| item.dot > 0 && !is_list(item)).or(written.next())?;
    atlas.bnf.productions[blamed.production].alternative
}
