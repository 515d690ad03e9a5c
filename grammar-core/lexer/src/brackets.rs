//! The brackets that join lines under `indent;`.
//!
//! In most grammars a line break means nothing while one is open. But if a rule has `NEWLINE` where a
//! bracket must be open, as `block ::= "{" NEWLINE … "}"` does, the lexer asks the parser at each
//! such line break. `line ::= (WORD | "(" | ")")* NEWLINE` is no such rule: its brackets join lines.

use super::pattern::Pattern;
use grammar_base::bitset::BitSet;
use grammar_base::ids::IdVec;
use grammar_base::model::{
    Alternative, Grammar, Item, ItemKind, MatcherId, ModeId, RuleId, TokenId,
};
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

/// Counts of open brackets are kept within this many of zero, so that they settle.
const MAX_COUNTED: i32 = 16;

/// Whether some rule has a `NEWLINE` where a bracket must be open.
pub(super) fn can_hold_lines(grammar: &Grammar, brackets: &IdVec<MatcherId, i16>) -> bool {
    let Some(indent) = &grammar.lexicon.indent else { return false };
    let mut by_token = IdVec::filled(0, grammar.tokens.len());
    for (id, matcher) in grammar.lexicon.matchers.entries() {
        if let Some(token) = matcher.token {
            by_token[token] += i32::from(brackets[id]);
        }
    }
    let by_rule = IdVec::filled(MAX_COUNTED, grammar.rules.len());
    let mut opened = Opened { by_token, by_rule };
    opened.settle(grammar);

    // Each rule is searched with no bracket open, and again if it is used inside one.
    let mut pending: Vec<_> = grammar.rules.ids().map(|rule| (rule, 0)).collect();
    let mut enclosed = BitSet::new();
    let mut found = false;
    while let Some((rule, open)) = pending.pop() {
        opened.after_choice(&grammar.rules[rule].alternatives, open, &mut |item| match *item {
            ItemKind::Token(token) => found |= token == indent.newline,
            ItemKind::Rule(inner) if enclosed.insert(inner) => pending.push((inner, 1)),
            _ => {}
        });
    }
    found
}

/// The fewest brackets that each token and rule leaves open.
struct Opened {
    by_token: IdVec<TokenId, i32>,
    by_rule: IdVec<RuleId, i32>,
}

/// Is told of each item that stands where a bracket must be open.
type Enclosed<'a> = &'a mut dyn FnMut(&ItemKind);

impl Opened {
    fn settle(&mut self, grammar: &Grammar) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (id, rule) in grammar.rules.entries().rev() {
                let open = self.after_choice(&rule.alternatives, 0, &mut |_| {}).max(-MAX_COUNTED);
                has_changed |= open < self.by_rule[id];
                self.by_rule[id] = open.min(self.by_rule[id]);
            }
        }
    }

    /// With `open` brackets before one of `alternatives`, the fewest that are open after it.
    fn after_choice(&self, alternatives: &[Alternative], open: i32, enclosed: Enclosed) -> i32 {
        let after = |alternative: &Alternative| {
            alternative.items.iter().fold(open, |open, item| self.after_item(item, open, enclosed))
        };
        alternatives.iter().map(after).min().unwrap_or(open)
    }

    fn after_item(&self, item: &Item, open: i32, enclosed: Enclosed) -> i32 {
        if open > 0 {
            enclosed(&item.kind);
        }
        match &item.kind {
            ItemKind::Token(token) => open + self.by_token[*token],
            ItemKind::Rule(rule) => open + self.by_rule[*rule],
            ItemKind::Group(alternatives) => self.after_choice(alternatives, open, enclosed),
            ItemKind::Optional(inner) => self.after_item(inner, open, enclosed).min(open),
            ItemKind::Repeat(repeat) => {
                let once = self.after_item(&repeat.item, open, enclosed);
                if let Some(separator) = &repeat.separator {
                    self.after_item(separator, once, enclosed);
                }
                if repeat.at_least_one { once } else { once.min(open) }
            }
        }
    }
}
