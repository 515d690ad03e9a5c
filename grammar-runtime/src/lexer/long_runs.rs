//! Keeps lexing linear where the parser refuses a long match.
//!
//! With `split REST;` for the rest of a line, each token of a line first matches as `REST`, and that
//! reads to the line's end every time. But the automaton is deterministic: once two runs are in one
//! state at one position, they find the same matches from there on. So a long run is kept with its
//! matches, and moved along beside each later run. A run that meets it takes its matches and stops.
//! [`overshoot`](super::overshoot) does the same for runs that find no match.

use super::LexerTables;
use alloc::vec::Vec;
use grammar_tables::lexer::{DEAD, DETAIL_COLUMN, NO_MATCH, State};

/// A run of up to so many bytes is cheaper to repeat than to keep.
const SHORT: usize = 32;

/// The state in which a match ends, and where.
pub(super) type Match = (State, usize);

#[derive(Clone, Default)]
pub(super) struct LongRuns {
    /// The state of each run at `at`, and its matches.
    runs: Vec<(State, Vec<Match>)>,
    at: usize,
    /// Where the last of the runs stops.
    pub horizon: usize,
}

impl LongRuns {
    /// The matches from `first` at `start`, longest first. Of those that are read alike, it gives
    /// only the longest.
    pub(super) fn matches(
        &mut self,
        tables: &LexerTables<'_>,
        first: State,
        input: &[u8],
        start: usize,
    ) -> Vec<Match> {
        self.catch_up(tables, input, start);
        let mut others: Vec<_> = self.runs.iter().map(|run| run.0).collect();
        let mut state = first;
        let mut position = start;
        let mut found = Vec::new();
        let mut add = |(state, end): Match| {
            let accept = |state| tables.cell(state, DETAIL_COLUMN);
            found.retain(|earlier: &Match| accept(earlier.0) != accept(state));
            found.insert(0, (state, end));
        };
        while position < input.len() && state != DEAD {
            if let Some(index) = others.iter().position(|&other| other == state) {
                let later = self.runs[index].1.iter().rev().filter(|(_, end)| *end > position);
                for &found in later {
                    add(found);
                }
                break;
            }
            let (column, length) = tables.column_at(input, position);
            for other in others.iter_mut() {
                *other = tables.cell(*other, column);
            }
            state = tables.cell(state, column);
            position += length;
            if tables.kind(state) != NO_MATCH {
                add((state, position));
            }
        }
        if position - start > SHORT {
            self.runs.push((first, found.clone()));
            self.horizon = self.horizon.max(position);
        }
        found
    }

    /// Moves the runs forward to `position`, and drops those that die or meet another.
    fn catch_up(&mut self, tables: &LexerTables<'_>, input: &[u8], position: usize) {
        // Runs cannot be moved back, which only recovery asks for.
        if position < self.at || position >= self.horizon {
            self.runs.clear();
        }
        while self.at < position && !self.runs.is_empty() {
            let (column, length) = tables.column_at(input, self.at);
            for index in (0..self.runs.len()).rev() {
                let next = tables.cell(self.runs[index].0, column);
                self.runs[index].0 = next;
                if next == DEAD || self.runs[index + 1..].iter().any(|other| other.0 == next) {
                    self.runs.remove(index);
                }
            }
            self.at += length;
        }
        self.at = position;
    }
}
