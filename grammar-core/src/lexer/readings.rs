//! Decides what a text is read as when several matchers match all of it: a literal beats a pattern,
//! a higher priority a lower one, and anything the whitespace that is skipped by default.

use super::dfa::{Dfa, Endings, Paths};
use super::{AcceptId, Alphabet, StateId, name, whitespace_matcher};
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Grammar, Matcher, MatcherId, Text, TokenId};
use crate::sort::Sort;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    /// `None` for skipped text.
    pub token: Option<TokenId>,
    /// `None` for the whitespace that is skipped by default.
    pub matcher: Option<MatcherId>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Accept {
    /// The winner, then the patterns that tie with it, or that a soft keyword gives way to.
    pub readings: Vec<Reading>,
    /// If a literal wins, the tokens that the text would be without it.
    pub shadowed: Vec<TokenId>,
    /// Whether the winner is on a `split` line: after `readings` come the shorter tokens.
    pub splits: bool,
}

/// Two patterns of one priority that match the same text. That is an error if some state of the
/// parser takes both.
#[derive(Clone, Debug)]
pub struct Tie {
    pub tokens: [TokenId; 2],
    matchers: [MatcherId; 2],
    example: String,
}

impl Tie {
    pub fn error(&self, grammar: &Grammar) -> Diagnostic {
        tie_error(grammar, self.matchers, &self.example)
    }
}

pub(super) struct Ranking {
    pub accepts: IdVec<AcceptId, Accept>,
    pub ties: Vec<Tie>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Fills in what each state of `dfa` accepts.
pub(super) fn rank(
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &mut Dfa,
    endings: &Endings,
) -> Ranking {
    let mut ranker = Ranker {
        grammar,
        alphabet,
        dfa,
        paths: None,
        clashed: HashSet::new(),
        has_effect: IdVec::filled(false, grammar.lexicon.matchers.len()),
        ranking: Ranking { accepts: IdVec::new(), ties: Vec::new(), diagnostics: Vec::new() },
    };
    let (mut by_matchers, mut by_accept) = (HashMap::new(), HashMap::new());
    let mut accepts = IdVec::filled(None, endings.len());
    for (state, matchers) in endings.entries().filter(|(_, matchers)| !matchers.is_empty()) {
        accepts[state] = Some(*by_matchers.entry(matchers).or_insert_with(|| {
            let entry = by_accept.entry(ranker.accept(state, matchers));
            *entry.or_insert_with_key(|accept| ranker.ranking.accepts.push(accept.clone()))
        }));
    }
    for matcher in grammar.lexicon.matchers.ids() {
        if !ranker.has_effect[matcher] {
            let state = endings.ids().find(|&state| endings[state].contains(&matcher));
            ranker.never_matches(matcher, state.and_then(|state| Some((state, accepts[state]?))));
        }
    }
    let ranking = ranker.ranking;
    dfa.accepts = accepts;
    ranking
}

struct Ranker<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    dfa: &'a Dfa,
    /// Found when the first example is needed.
    paths: Option<Paths>,
    clashed: HashSet<[MatcherId; 2]>,
    has_effect: IdVec<MatcherId, bool>,
    ranking: Ranking,
}

impl Ranker<'_> {
    fn accept(&mut self, state: StateId, ending: &[MatcherId]) -> Accept {
        let (grammar, matchers) = (self.grammar, &self.grammar.lexicon.matchers);
        let declared = ending.iter().copied().filter(|&id| id != whitespace_matcher(grammar));
        let (literals, mut patterns): (Vec<_>, Vec<_>) =
            declared.partition(|&id| matches!(matchers[id].text, Text::Literal(_)));
        patterns.order_by_key(|&id| Reverse(matchers[id].priority));
        let best = patterns.first().map(|&id| matchers[id].priority);
        patterns.retain(|&id| Some(matchers[id].priority) == best);

        let mut accept = Accept { readings: Vec::new(), shadowed: Vec::new(), splits: false };
        let reading = |id: MatcherId| Reading { token: matchers[id].token, matcher: Some(id) };
        if let Some((&winner, equals)) = literals.split_first() {
            literals.iter().for_each(|&id| self.has_effect[id] = true);
            equals.iter().for_each(|&equal| self.equal_literals([winner, equal]));
            let token = matchers[winner].token.map(|token| &grammar.tokens[token]);
            accept.readings.push(reading(winner));
            accept.shadowed = patterns.iter().filter_map(|&id| matchers[id].token).collect();
            accept.splits = token.is_some_and(|token| token.split.is_some());
            let is_soft = token.is_some_and(|token| token.soft.is_some());
            patterns.retain(|&id| is_soft && matchers[id].token.is_some());
        }
        for (index, &pattern) in patterns.iter().enumerate() {
            self.has_effect[pattern] = true;
            patterns[..index].iter().for_each(|&earlier| self.tie([earlier, pattern], state));
            if accept.readings.iter().all(|reading| reading.token != matchers[pattern].token) {
                accept.readings.push(reading(pattern));
            }
        }
        if accept.readings.is_empty() {
            accept.readings.push(Reading { token: None, matcher: None });
        }
        accept
    }

    fn tie(&mut self, pair: [MatcherId; 2], state: StateId) {
        let [first, second] = pair.map(|id| &self.grammar.lexicon.matchers[id]);
        if have_same_effect(first, second) || !self.clashed.insert(pair) {
            return;
        }
        let example = self.example(state);
        match (first.token, second.token) {
            (Some(a), Some(b)) if a != b => {
                self.ranking.ties.push(Tie { tokens: [a, b], matchers: pair, example });
            }
            _ => self.ranking.diagnostics.push(tie_error(self.grammar, pair, &example)),
        }
    }

    fn equal_literals(&mut self, pair: [MatcherId; 2]) {
        if !self.clashed.insert(pair) {
            return;
        }
        let [first, second] = pair.map(|id| &self.grammar.lexicon.matchers[id]);
        let [a, b] = pair.map(|id| name(self.grammar, id));
        let message = format!("{a} and {b} are the same text");
        let mut error = Diagnostic::error("equal-literals", second.place, message);
        if first.text != second.text {
            error = error.note("under `#[ignore_case]`, literals that differ in case are equal");
        }
        self.ranking.diagnostics.push(error.help("keep one of them, and use it for both purposes"));
    }

    /// `beaten` is a state where `matcher` ends, with what is accepted there instead.
    fn never_matches(&mut self, matcher: MatcherId, beaten: Option<(StateId, AcceptId)>) {
        let grammar = self.grammar;
        let message = format!("{} can never be produced", name(grammar, matcher));
        let place = grammar.lexicon.matchers[matcher].place;
        let warning = Diagnostic::warning("shadowed-token", place, message);
        let winner = beaten.and_then(|(state, accept)| {
            Some((state, self.ranking.accepts[accept].readings[0].matcher?))
        });
        let warning = match winner {
            None => warning.note("its pattern matches no text at all"),
            Some((state, winner)) => warning
                .note(format!(
                    "something else wins every text that it matches: {} is read as {}",
                    self.example(state),
                    name(grammar, winner)
                ))
                .help(match grammar.lexicon.matchers[winner].text {
                    Text::Literal(_) => "a literal beats a pattern, unless it is on a `soft` line",
                    Text::Pattern(_) => "give it the higher `#[priority = N]`, or remove it",
                }),
        };
        self.ranking.diagnostics.push(warning);
    }

    /// A shortest text that leads to `state`, as messages show it.
    fn example(&mut self, state: StateId) -> String {
        let paths = self.paths.get_or_insert_with(|| self.dfa.shortest_paths());
        let text = paths.text(state, self.alphabet);
        match std::str::from_utf8(&text) {
            Ok(text) if text.contains(|c: char| c.is_whitespace() || c.is_control()) => {
                format!("{text:?}")
            }
            Ok(text) => format!("`{text}`"),
            Err(_) => format!("b\"{}\"", text.escape_ascii()),
        }
    }
}

fn have_same_effect(a: &Matcher, b: &Matcher) -> bool {
    let is_extended = a.extension.is_some() || b.extension.is_some();
    a.token == b.token && a.mode_change == b.mode_change && !is_extended
}

fn tie_error(grammar: &Grammar, pair: [MatcherId; 2], example: &str) -> Diagnostic {
    let [a, b] = pair.map(|id| name(grammar, id));
    let [first, second] = pair.map(|id| &grammar.lexicon.matchers[id]);
    let message = format!("{a} and {b} both match {example}");
    let error = Diagnostic::error("tying-patterns", second.place, message);
    let priority = format!("`#[priority = {}]`", second.priority.saturating_add(1));
    let help =
        format!("make the patterns differ, or declare the one that should win with {priority}");
    match (first.token, second.token) {
        (Some(a), Some(b)) if a != b => error
            .note("the parser can take either at the same point, so it cannot choose for the lexer")
            .help(help),
        (Some(_), None) | (None, Some(_)) => error.help(format!(
            "leave the token's text out of the `skip`; {priority} on the token settles the tie too, \
             but a longer match of the `skip` would still win"
        )),
        _ => error.help(help),
    }
}
