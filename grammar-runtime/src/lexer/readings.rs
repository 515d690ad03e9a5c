//! What else a lexeme could be: for a parser that cannot take it, and for error messages.

use super::{Lexeme, Lexer};
use crate::text::Span;
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::lexer::{Accept, DEAD, Extension, NO_MATCH, State};

/// A match that has several readings.
#[derive(Clone, Copy)]
pub(super) struct Ambiguous {
    pub start: usize,
    pub end: usize,
    pub state: State,
}

impl Lexer<'_> {
    /// Whether `lexeme`, the last one returned, is a soft keyword, a tie or on a `split` line.
    pub(crate) fn has_other_readings(&self, lexeme: Lexeme) -> bool {
        let is_token = lexeme.kind < Lexeme::SKIPPED && lexeme.start < lexeme.end;
        is_token && self.ambiguous.is_some_and(|it| it.start == lexeme.start)
    }

    /// The next reading of `lexeme`, which is the last one returned: the name behind a soft
    /// keyword, a pattern that ties, or the longest shorter token of one on a `split` line. The
    /// lexer moves to the end of that reading, or after `None` to the end of the first one.
    pub fn reread(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        self.tables.reread?(self, lexeme)
    }

    pub(super) fn next_reading(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        let Ambiguous { start, end, state } =
            self.ambiguous.filter(|_| self.has_other_readings(lexeme))?;
        let (tables, before) = (self.tables, self.context_before(lexeme));
        let longest = tables.accept(state);
        let mut is_past_lexeme = false;
        let mut matched = Some((state, end));
        while let Some((state, at)) = matched {
            for matcher in tables.readings(tables.accept(state)) {
                let is_simple =
                    matcher.kind != Lexeme::SKIPPED && matcher.extension == Extension::None;
                if at < end && !is_simple {
                    continue;
                }
                if is_past_lexeme {
                    self.context = before;
                    let next = self.apply(matcher, start, at);
                    if next.kind != Lexeme::INVALID {
                        self.position = next.end;
                        return Some(next);
                    }
                }
                is_past_lexeme |= matcher.kind == lexeme.kind && at == lexeme.end.min(end);
            }
            if !longest.splits {
                break;
            }
            matched = self.shorter_match(tables.start(before.mode), start, at);
        }
        self.context = before;
        self.position = self.apply(tables.winner(longest), start, end).end;
        None
    }

    /// The longest match from `state` at `position` that ends before `limit`.
    fn shorter_match(
        &self,
        mut state: State,
        mut position: usize,
        limit: usize,
    ) -> Option<(State, usize)> {
        let mut found = None;
        while position < limit {
            if self.tables.kind(state) != NO_MATCH {
                found = Some((state, position));
            }
            let (next, length) = self.tables.step(state, self.input, position);
            (state, position) = (next, position + length);
        }
        found
    }

    /// If `lexeme`, the last one returned, is a literal: the kinds of the patterns that also match
    /// its text.
    #[cold]
    #[must_use]
    pub fn is_keyword(&self, lexeme: Lexeme) -> Vec<u16> {
        match self.whole_match(lexeme) {
            Some(accept) => self.tables.shadowed(accept).collect(),
            None => Vec::new(),
        }
    }

    /// Whether `span` is a token that more input could make a longer one of its kind, or skipped text.
    #[cold]
    pub(crate) fn could_grow(&self, span: Span) -> bool {
        let token = Lexeme { kind: Lexeme::UNREAD, start: span.start, end: span.end };
        let Some(accept) = self.whole_match(token) else { return false };
        let is_reading = |kind| self.tables.readings(accept).any(|matcher| matcher.kind == kind);
        self.could_become(token).into_iter().any(|kind| kind == Lexeme::SKIPPED || is_reading(kind))
    }

    fn whole_match(&self, lexeme: Lexeme) -> Option<Accept> {
        let first = self.tables.start(self.context_before(lexeme).mode);
        let (state, end) = self.tables.run(first, &self.input[..lexeme.end], lexeme.start);
        let is_match = end == lexeme.end && self.tables.kind(state) != NO_MATCH;
        is_match.then(|| self.tables.accept(state))
    }

    /// The kinds, `SKIPPED` among them, that the text from the start of `lexeme` to the end of the
    /// input could become if more input followed. `lexeme` is the last one returned.
    #[cold]
    #[must_use]
    pub fn could_become(&self, lexeme: Lexeme) -> Vec<u16> {
        let (tables, header) = (self.tables, self.tables.header());
        let first = tables.start(self.context_before(lexeme).mode);
        let is_layout =
            lexeme.start < lexeme.end && [header.newline, header.indent].contains(&lexeme.kind);
        if is_layout || (lexeme.kind == Lexeme::INVALID && !self.fault.0.is_incomplete()) {
            return Vec::new();
        }
        let mut kinds = Vec::new();
        let mut add_readings = |state| {
            if tables.kind(state) != NO_MATCH {
                for matcher in tables.readings(tables.accept(state)) {
                    if !kinds.contains(&matcher.kind) {
                        kinds.push(matcher.kind);
                    }
                }
            }
        };
        if lexeme.kind == Lexeme::INVALID {
            // A nested or scanned token that is still open.
            add_readings(tables.run(first, &self.input[..self.fault.1.end], lexeme.start).0);
        }
        let (state, end) = tables.run(first, self.input, lexeme.start);
        let mut seen = vec![false; tables.state_limit()];
        let mut pending = if end == self.input.len() { vec![state] } else { Vec::new() };
        while let Some(state) = pending.pop() {
            for next in tables.successors(state) {
                if next != DEAD && !seen[usize::from(next)] {
                    seen[usize::from(next)] = true;
                    pending.push(next);
                    add_readings(next);
                }
            }
        }
        kinds
    }
}
