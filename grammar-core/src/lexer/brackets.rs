//! The brackets that join lines under `indent;`.
//!
//! While one is open, a line break is a `NEWLINE` only if the parser can take that. Asking the parser
//! takes time, so the lexer does it only for a grammar like `block ::= "{" NEWLINE … "}"`, in which
//! the answer can be yes.

use super::pattern::Pattern;
use crate::bitset::BitSet;
use crate::ids::IdVec;
use crate::model::{Alternative, Grammar, Item, ItemKind, MatcherId, ModeId, RuleId, TokenId};
use regex_syntax::hir::{Hir, HirKind};

/// How many more brackets each matcher opens than it closes. One that changes the mode does not
/// count, because layout rests while a mode is open anyway.
pub(super) fn of_matchers(
    grammar: &Grammar,
    patterns: &IdVec<MatcherId, Pattern>,
) -> IdVec<MatcherId, i16> {
    let of_matcher = |(id, pattern): (MatcherId, &Pattern)| {
        let matcher = &grammar.lexicon.matchers[id];
        let counts = grammar.lexicon.indent.is_some()
            && matcher.token.is_some()
            && matcher.mode == ModeId::MAIN
            && matcher.extension.is_none()
            && matcher.mode_change.is_none();
        match pattern {
            _ if !counts => 0,
            Pattern::Literal(text) => of_text(text.as_bytes()),
            Pattern::Regex(hir) => of_pattern(hir),
        }
    };
    patterns.entries().map(of_matcher).collect()
}

fn of_text(text: &[u8]) -> i16 {
    let of_byte = |byte| i16::from(b"([{".contains(byte)) - i16::from(b")]}".contains(byte));
    text.iter().map(of_byte).fold(0, i16::saturating_add)
}

/// Only brackets that every match has count, so those in the body of a string do not.
fn of_pattern(hir: &Hir) -> i16 {
    match hir.kind() {
        HirKind::Literal(literal) => of_text(&literal.0),
        HirKind::Capture(capture) => of_pattern(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(of_pattern).fold(0, i16::saturating_add),
        HirKind::Alternation(choices) => {
            let counts: Vec<_> = choices.iter().map(of_pattern).collect();
            if counts.iter().all(|count| *count == counts[0]) { counts[0] } else { 0 }
        }
        _ => 0,
    }
}

/// Whether some rule may have a `NEWLINE` while a bracket is open.
pub(super) fn can_hold_lines(grammar: &Grammar, brackets: &IdVec<MatcherId, i16>) -> bool {
    let Some(indent) = &grammar.lexicon.indent else { return false };
    let mut opened = IdVec::filled(0, grammar.tokens.len());
    for (id, matcher) in grammar.lexicon.matchers.entries() {
        matcher.token.into_iter().for_each(|token| opened[token] += i32::from(brackets[id]));
    }
    let mut search = Search {
        opened,
        newline: indent.newline,
        enclosed: BitSet::new(),
        pending: Vec::new(),
        found: false,
    };
    // A rule that leaves a bracket open encloses whatever follows it.
    let is_unbalanced = grammar.rules.iter().any(|rule| search.choice(&rule.alternatives, 0) != 0);
    while let Some(rule) = search.pending.pop() {
        search.choice(&grammar.rules[rule].alternatives, 1);
    }
    search.found || is_unbalanced
}

struct Search {
    opened: IdVec<TokenId, i32>,
    newline: TokenId,
    /// The rules that stand inside brackets, and those of them that are yet to be searched.
    enclosed: BitSet<RuleId>,
    pending: Vec<RuleId>,
    found: bool,
}

impl Search {
    /// With `open` brackets before one of `alternatives`, the most that are open after it.
    fn choice(&mut self, alternatives: &[Alternative], open: i32) -> i32 {
        let mut most = None;
        for alternative in alternatives {
            let after = alternative.items.iter().fold(open, |open, item| self.item(item, open));
            most = most.max(Some(after));
        }
        most.unwrap_or(open)
    }

    fn item(&mut self, item: &Item, open: i32) -> i32 {
        match &item.kind {
            ItemKind::Token(token) => {
                self.found |= *token == self.newline && open > 0;
                open + self.opened[*token]
            }
            &ItemKind::Rule(rule) => {
                if open > 0 && self.enclosed.insert(rule) {
                    self.pending.push(rule);
                }
                open
            }
            ItemKind::Group(alternatives) => self.choice(alternatives, open),
            ItemKind::Optional(inner) => self.item(inner, open).max(open),
            ItemKind::Repeat(repeat) => {
                let parts = repeat.separator.iter().chain([&repeat.item]);
                parts.fold(open, |open, part| self.item(part, open)).max(open)
            }
        }
    }
}
