//! Decides what a text is read as when several matchers match all of it: a literal beats a pattern,
//! a higher priority a lower one, and anything the whitespace that is skipped by default. Before all
//! that, a mode's own matchers beat those that it inherits.
//!
//! A `soft` token, or a pattern on a `split` line, *gives way*: the matchers that it beats are its
//! later readings. With `soft "get";`, the text `get` is read as `"get"`, or else as `NAME`.

use super::dfa::{Dfa, Endings, Paths};
use super::{AcceptId, Alphabet, StateId, name, whitespace_matcher};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::model::{Grammar, Matcher, MatcherId, Text, Token, TokenId};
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
    /// The winner, then the patterns that tie with it or that it gives way to. Skipped text is last.
    pub readings: Vec<Reading>,
    /// If a literal wins, the tokens that the text would be without it.
    pub shadowed: Vec<TokenId>,
    /// If the winner is on a `split` line, shorter matches come after `readings`.
    pub split: Option<Split>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Split {
    Literal,
    Pattern,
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
        reported: HashSet::new(),
        has_effect: IdVec::filled(false, grammar.lexicon.matchers.len()),
        ranking: Ranking { accepts: IdVec::new(), ties: Vec::new(), diagnostics: Vec::new() },
    };
    let mut by_matchers = HashMap::new();
    let mut by_accept = HashMap::new();
    let mut accepts = IdVec::filled(None, endings.len());
    for (state, matchers) in endings.entries().filter(|(_, matchers)| !matchers.is_empty()) {
        accepts[state] = Some(*by_matchers.entry(matchers).or_insert_with(|| {
            let entry = by_accept.entry(ranker.accept(state, matchers));
            *entry.or_insert_with_key(|accept| ranker.ranking.accepts.push(accept.clone()))
        }));
    }
    for matcher in grammar.lexicon.matchers.ids() {
        if !ranker.has_effect[matcher] && grammar.lexicon.matchers[matcher].inheritance == 0 {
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
    reported: HashSet<[MatcherId; 2]>,
    has_effect: IdVec<MatcherId, bool>,
    ranking: Ranking,
}

impl Ranker<'_> {
    fn accept(&mut self, state: StateId, ending: &[MatcherId]) -> Accept {
        let grammar = self.grammar;
        let matchers = &self.grammar.lexicon.matchers;
        let is_literal = |id: MatcherId| matches!(matchers[id].text, Text::Literal(_));
        let rank = |&id: &MatcherId| {
            let priority = if is_literal(id) { 0 } else { matchers[id].priority };
            (matchers[id].inheritance, !is_literal(id), Reverse(priority))
        };
        let mut ranked: Vec<_> =
            ending.iter().copied().filter(|&id| id != whitespace_matcher(grammar)).collect();
        ranked.sort_by_key(rank);
        let tiers: Vec<_> = ranked.chunk_by(|a, b| rank(a) == rank(b)).collect();

        let mut accept = Accept { readings: Vec::new(), shadowed: Vec::new(), split: None };
        if let [winners, beaten, ..] = tiers[..]
            && is_literal(winners[0])
        {
            accept.shadowed = beaten.iter().filter_map(|&id| matchers[id].token).collect();
        }
        let mut is_open = true;
        for tier in tiers {
            // A keyword does not keep a pattern on a `split` line from having the keyword's text.
            let is_after_keyword =
                accept.readings.len() == 1 && accept.readings[0].matcher.is_some_and(is_literal);
            let admitted =
                tier.iter().filter(|&&id| is_open || is_after_keyword && self.is_split_pattern(id));
            let admitted: Vec<_> = admitted.copied().collect();
            is_open &= admitted.iter().all(|&id| self.gives_way(id));
            self.add_readings(&mut accept, admitted, state);
        }
        let is_blank = ranked.len() < ending.len();
        if is_open && (is_blank || self.is_soft_blank(&accept, state)) {
            accept.readings.push(Reading { token: None, matcher: None });
        }
        let winners = ranked.iter().take_while(|id| rank(id) == rank(&ranked[0]));
        let split =
            winners.copied().find(|&id| self.token(id).is_some_and(|token| token.split.is_some()));
        accept.split = split.map(|id| if is_literal(id) { Split::Literal } else { Split::Pattern });
        accept
    }

    /// Adds matchers of one rank.
    fn add_readings(&mut self, accept: &mut Accept, mut tier: Vec<MatcherId>, state: StateId) {
        let matchers = &self.grammar.lexicon.matchers;
        let has_token_that_gives_way = tier.iter().any(|&id| self.gives_way(id));
        tier.sort_by_key(|&id| has_token_that_gives_way && matchers[id].token.is_none());
        // A soft keyword gives way to names, and to a comment only if it is no name.
        let is_after_name = accept.readings.len() > 1;
        let has_name =
            !accept.readings.is_empty() && tier.iter().any(|&id| matchers[id].token.is_some());
        for (index, &id) in tier.iter().enumerate() {
            let Matcher { token, text, .. } = &matchers[id];
            if token.is_none() && (has_name || is_after_name) {
                continue;
            }
            self.has_effect[id] = true;
            for &earlier in &tier[..index] {
                match text {
                    _ if token.is_none() && self.gives_way(earlier) => {}
                    Text::Literal(_) => self.equal_literals([earlier, id]),
                    Text::Pattern(_) => self.tie([earlier, id], state),
                }
            }
            let is_twin = index > 0 && token.is_some() && matches!(text, Text::Literal(_));
            if !is_twin && accept.readings.iter().all(|reading| reading.token != *token) {
                accept.readings.push(Reading { token: *token, matcher: Some(id) });
            }
        }
    }

    fn token(&self, matcher: MatcherId) -> Option<&Token> {
        self.grammar.lexicon.matchers[matcher].token.map(|token| &self.grammar.tokens[token])
    }

    fn is_split_pattern(&self, matcher: MatcherId) -> bool {
        matches!(self.grammar.lexicon.matchers[matcher].text, Text::Pattern(_))
            && self.token(matcher).is_some_and(|token| token.split.is_some())
    }

    fn gives_way(&self, matcher: MatcherId) -> bool {
        self.is_split_pattern(matcher)
            || self.token(matcher).is_some_and(|token| token.soft.is_some())
    }

    /// Whether the only reading is a soft token, such as `"\r\n"`, whose text is all whitespace.
    fn is_soft_blank(&mut self, accept: &Accept, state: StateId) -> bool {
        let [Reading { token: Some(token), .. }] = accept.readings[..] else { return false };
        self.grammar.tokens[token].soft.is_some() && self.text(state).trim_ascii().is_empty()
    }

    fn tie(&mut self, pair: [MatcherId; 2], state: StateId) {
        let [first, second] = pair.map(|id| &self.grammar.lexicon.matchers[id]);
        // Two that are inherited tie where they are declared.
        if have_same_effect(first, second) || first.inheritance > 0 || !self.reported.insert(pair) {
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
        let [first, second] = pair.map(|id| &self.grammar.lexicon.matchers[id]);
        if first.inheritance > 0 || !self.reported.insert(pair) {
            return;
        }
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

    /// A shortest text that leads to `state`.
    fn text(&mut self, state: StateId) -> Vec<u8> {
        self.paths.get_or_insert_with(|| self.dfa.shortest_paths()).text(state, self.alphabet)
    }

    /// That text, as messages show it.
    fn example(&mut self, state: StateId) -> String {
        let text = self.text(state);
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
