//! Longest match in linear time.
//!
//! A run that passes its last match and then fails has read text that will be read again: with the
//! tokens `a+b` and `a`, each `a` of a long row would read all the others. Reps ("Maximal-munch
//! tokenization in linear time", 1998) stops that with a table of the pairs of state and position
//! that have failed. The automaton is deterministic, so one pair implies all the later ones of its
//! run, and no table is needed: it is enough to keep the failed runs' states at one position, and to
//! move them along beside each new run. A run that meets one of them will find no further match.

use super::LexerTables;
use crate::text::Span;
use alloc::vec::Vec;
use grammar_tables::lexer::{DEAD, NO_MATCH, State};

#[derive(Clone, Default)]
pub(super) struct Overshoots {
    /// Distinct states from which no match ends after `at`.
    failing: Vec<State>,
    at: usize,
    /// Where the last of the failing runs stops. From there on they do not matter.
    pub horizon: usize,
    /// The first run that overshot to the end of the input through a string or a comment: its text
    /// up to where it got inside, and whether that would have been skipped.
    pub unclosed: Option<(Span, bool)>,
}

impl Overshoots {
    /// The last state and the end of the longest match from `first` at `start`.
    pub(super) fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        first: State,
        input: &[u8],
        start: usize,
    ) -> Option<(State, usize)> {
        self.catch_up(tables, input, start);
        let mut failing = self.failing.clone();
        let mut state = first;
        let mut position = start;
        let mut found = None;
        let mut overshoot = 0;
        let mut inside = None;
        while position < input.len() {
            let (column, length) = tables.column_at(input, position);
            if position >= self.at && !failing.is_empty() {
                if failing.contains(&state) {
                    break;
                }
                step_all(tables, &mut failing, column);
            }
            state = tables.cell(state, column);
            if state == DEAD {
                break;
            }
            position += length;
            overshoot += 1;
            if tables.kind(state) != NO_MATCH {
                found = Some((state, position));
                overshoot = 0;
            } else if inside.is_none() {
                inside = tables.body(state).map(|skipped| (Span { start, end: position }, skipped));
            }
        }
        let (state, end) = found?;
        if overshoot > 0 && position == input.len() && self.unclosed.is_none() {
            self.unclosed = inside;
        }
        // An overshoot that went round no loop has a bounded length, and is cheaper to repeat.
        if overshoot > tables.header().unfinished_states as usize {
            self.remember(tables, state, input, end);
            self.horizon = self.horizon.max(position);
        }
        found
    }

    /// Moves the failing states forward to `position`.
    fn catch_up(&mut self, tables: &LexerTables<'_>, input: &[u8], position: usize) {
        if position >= self.horizon {
            self.failing.clear();
        }
        while self.at < position && !self.failing.is_empty() {
            let (column, length) = tables.column_at(input, self.at);
            step_all(tables, &mut self.failing, column);
            self.at += length;
        }
        if self.failing.is_empty() {
            self.at = position;
        }
    }

    fn remember(&mut self, tables: &LexerTables<'_>, state: State, input: &[u8], end: usize) {
        self.catch_up(tables, input, end);
        // After a step back in the input, it is the new state that has to catch up.
        let mut state = state;
        let mut position = end;
        while position < self.at {
            let (next, length) = tables.step(state, input, position);
            state = next;
            position += length;
        }
        if state != DEAD && !self.failing.contains(&state) {
            self.failing.push(state);
        }
    }
}

/// Moves each of `states` over one character, and drops those that die or meet another.
fn step_all(tables: &LexerTables<'_>, states: &mut Vec<State>, column: usize) {
    let mut kept = 0;
    for index in 0..states.len() {
        let next = tables.cell(states[index], column);
        if next != DEAD && !states[..kept].contains(&next) {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}
