//! What else a lexeme could be: for a parser that cannot take it, and for error messages.

use super::layout::Layout;
use super::long_runs::Match;
use super::{Lexeme, Lexer};
use crate::text::Span;
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::lexer::{Accept, DEAD, Extension, Matcher, NO_MATCH, Split, State};

/// The last lexeme, if it has several readings.
#[derive(Clone, Copy)]
pub(super) enum Ambiguous {
    /// A match of the automaton. `refused` counts the readings that the parser has turned down.
    Match { start: usize, end: usize, state: State, refused: usize },
    /// A token of layout inside brackets. Without it, the lexer goes on at `resume` with `layout`.
    Layout { token: Lexeme, layout: Layout, resume: usize },
}

impl Lexer<'_> {
    /// Whether `lexeme`, the last one returned, is soft, a tie or on a `split` line.
    pub(crate) fn has_other_readings(&self, lexeme: Lexeme) -> bool {
        match self.ambiguous {
            Some(Ambiguous::Match { start, .. }) => {
                start == lexeme.start && lexeme.kind < Lexeme::SKIPPED && lexeme.start < lexeme.end
            }
            Some(Ambiguous::Layout { token, .. }) => token == lexeme,
            None => false,
        }
    }

    /// The next reading of `lexeme`, which is the last one returned: the name behind a soft
    /// keyword, a pattern that ties, or a shorter token for one on a `split` line. The lexer moves to
    /// the end of that reading, or after `None` to the end of the first one.
    ///
    /// If the next reading is skipped text, there is no way back: this gives the token after it, in
    /// its first reading. That one starts later.
    pub fn reread(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        self.tables.reread?(self, lexeme)
    }

    pub(super) fn next_reading(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        let (start, end, state, mut refused) =
            match self.ambiguous.filter(|_| self.has_other_readings(lexeme))? {
                Ambiguous::Match { start, end, state, refused } => (start, end, state, refused),
                Ambiguous::Layout { layout, resume, .. } => {
                    self.layout = layout;
                    self.position = resume;
                    self.ambiguous = None;
                    return Some(self.next());
                }
            };
        let before = self.context_before(lexeme);
        loop {
            refused += 1;
            self.context = before;
            let Some((matcher, at)) = self.reading(start, (state, end), refused) else { break };
            let next = self.apply(matcher, start, at);
            if next.kind == Lexeme::INVALID {
                continue;
            }
            self.position = next.end;
            self.ambiguous = Some(Ambiguous::Match { start, end, state, refused });
            if next.kind == Lexeme::SKIPPED {
                self.note_skipped(next);
                return Some(self.next());
            }
            return Some(next);
        }
        self.position = self.apply(self.tables.winner(self.tables.accept(state)), start, end).end;
        self.ambiguous = Some(Ambiguous::Match { start, end, state, refused: 0 });
        None
    }

    /// The reading number `index` of the `longest` match from `start`, and where it ends.
    fn reading(&mut self, start: usize, longest: Match, index: usize) -> Option<(Matcher, usize)> {
        let tables = self.tables;
        let accept = self.tables.accept(longest.0);
        let own = tables.readings(accept).len();
        if index < own || accept.split == Split::None {
            return Some((tables.readings(accept).nth(index)?, longest.1));
        }
        let mut readings: Vec<(Matcher, usize)> = Vec::new();
        for (state, end) in self.matches(self.start_state(), start) {
            for matcher in tables.readings(tables.accept(state)) {
                let is_plain =
                    matcher.kind != Lexeme::SKIPPED && matcher.extension == Extension::None;
                let is_allowed =
                    is_plain || end == longest.1 || accept.split == Split::IntoAnything;
                if is_allowed && readings.iter().all(|(longer, _)| longer.kind != matcher.kind) {
                    readings.push((matcher, end));
                }
            }
        }
        readings.get(index).copied()
    }

    pub(super) fn matches(&mut self, first: State, start: usize) -> Vec<Match> {
        self.long_runs.matches(self.tables, first, self.input, start)
    }

    /// If `lexeme`, the last one returned, is a literal: the kinds of the patterns that also match
    /// its text.
    #[cold]
    #[must_use]
    pub fn shadowed_kinds(&self, lexeme: Lexeme) -> Vec<u16> {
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
        let tables = self.tables;
        let header = self.tables.header();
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
