//! What else a lexeme could be. These methods match its text again, so that the usual token, which
//! the parser takes as it is, has nothing to record.

use super::tables::{DEAD, Matcher, NO_MATCH, State};
use super::{Lexeme, Scanner};
use alloc::vec;
use alloc::vec::Vec;

impl Scanner<'_> {
    /// The next reading of `lexeme`, which is the last one returned: the name behind a soft
    /// keyword, a pattern that ties, or the longest shorter token of one on a `split` line. The
    /// scanner moves to the end of that reading, or after `None` to the end of the first one.
    pub fn reread(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        self.tables.reread?(self, lexeme)
    }

    pub(super) fn next_reading(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        let (tables, start) = (self.tables, lexeme.start);
        if lexeme.kind >= Lexeme::SKIPPED || start == lexeme.end {
            return None;
        }
        let before = self.context_before(lexeme).clone();
        let (state, end) =
            self.overshoots.longest_match(tables, before.start, self.input, start)?;
        let accept = tables.accept(state);
        if !accept.splits() && accept.readings().nth(1).is_none() {
            return None;
        }

        let mut is_later = false;
        let mut matched = Some((state, end));
        while let Some((state, at)) = matched {
            let is_part =
                |matcher: &Matcher| matcher.kind != Lexeme::SKIPPED && matcher.extension.is_none();
            for matcher in tables.accept(state).readings().filter(|m| at == end || is_part(m)) {
                if is_later {
                    self.context = before.clone();
                    let next = self.apply(matcher, start, at);
                    if next.kind != Lexeme::INVALID {
                        self.position = next.end;
                        return Some(next);
                    }
                }
                is_later |= matcher.kind == lexeme.kind && at == lexeme.end.min(end);
            }
            matched =
                accept.splits().then(|| self.shorter_match(before.start, start, at)).flatten();
        }
        if is_later {
            self.context = before;
            self.position = self.apply(accept.winner(), start, end).end;
        }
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
        let first = self.context_before(lexeme).start;
        let (state, end) = self.tables.run(first, &self.input[..lexeme.end], lexeme.start);
        if end < lexeme.end || self.tables.kind(state) == NO_MATCH {
            return Vec::new();
        }
        self.tables.accept(state).shadowed().collect()
    }

    /// The kinds, `SKIPPED` among them, that the text from the start of `lexeme` to the end of the
    /// input could become if more input followed. `lexeme` is the last one returned.
    #[cold]
    #[must_use]
    pub fn could_become(&self, lexeme: Lexeme) -> Vec<u16> {
        let (tables, first) = (self.tables, self.context_before(lexeme).start);
        let is_layout = lexeme.start < lexeme.end && tables.layout_kinds().contains(&lexeme.kind);
        if is_layout || (lexeme.kind == Lexeme::INVALID && !self.fault.0.is_incomplete()) {
            return Vec::new();
        }
        let (state, end) = tables.run(first, self.input, lexeme.start);
        let mut kinds = Vec::new();
        if lexeme.kind == Lexeme::INVALID {
            // A nested or scanned token that is still open.
            let opened = tables.run(first, &self.input[..self.fault.1.end], lexeme.start).0;
            if tables.kind(opened) != NO_MATCH {
                kinds.extend(tables.accept(opened).readings().map(|matcher| matcher.kind));
            }
        }
        let mut seen = vec![false; tables.state_limit()];
        let mut pending = if end == self.input.len() { vec![state] } else { Vec::new() };
        while let Some(state) = pending.pop() {
            for next in tables.successors(state) {
                if next == DEAD || core::mem::replace(&mut seen[usize::from(next)], true) {
                    continue;
                }
                pending.push(next);
                if tables.kind(next) != NO_MATCH {
                    for matcher in tables.accept(next).readings() {
                        if !kinds.contains(&matcher.kind) {
                            kinds.push(matcher.kind);
                        }
                    }
                }
            }
        }
        kinds
    }
}
