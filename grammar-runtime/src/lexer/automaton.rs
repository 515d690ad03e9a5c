//! The lexer's tables, and the loop that runs their automaton.

use super::{Lexeme, Lexer, effects, layout};
use crate::error::Cause;
use crate::text::Span;
use grammar_tables::lexer::{
    Accept, DEAD, DETAIL_COLUMN, FIRST_CLASS_COLUMN, Header, IN_COMMENT, KIND_COLUMN, LexerTable,
    Matcher, NO_MATCH, ROW_UNIT, State,
};

/// Given the input and the range that a matcher's own text took, says how many more bytes belong to
/// the token, or `None` if nothing closes it.
pub type ScanFn = fn(text: &str, input: &[u8], start: usize, end: usize) -> Option<usize>;

type RematchFn = fn(&mut Lexer<'_>, usize) -> Option<(State, usize)>;
type ExtendFn = fn(&Lexer<'_>, Matcher, Span) -> Result<usize, Cause>;

/// A grammar's lexer. Optional features are reached through function pointers that the `with_…`
/// methods set, so a program holds no code for those that its grammars do not use.
#[derive(Clone, Copy)]
pub struct LexerTables<'t> {
    table: LexerTable<'t>,
    pub(super) scans: &'t [ScanFn],
    pub(super) extend: Option<ExtendFn>,
    pub(super) reread: Option<fn(&mut Lexer<'_>, Lexeme) -> Option<Lexeme>>,
    pub(super) rematch: Option<RematchFn>,
    pub(super) next_with_layout: Option<fn(&mut Lexer<'_>) -> Lexeme>,
}

impl<'t> LexerTables<'t> {
    /// # Panics
    /// If `bytes` is not what `grammar_core::pack::lexer` wrote.
    #[must_use]
    pub const fn new(mut bytes: &'t [u8]) -> Self {
        let table = LexerTable::read(&mut bytes);
        LexerTables {
            table,
            scans: &[],
            extend: None,
            reread: None,
            rematch: None,
            next_with_layout: None,
        }
    }

    /// For a grammar with `nested(…)` or `=> scan(…)`. `scans` are in the order of the matchers.
    #[must_use]
    pub const fn with_extensions(mut self, scans: &'t [ScanFn]) -> Self {
        self.scans = scans;
        self.extend = Some(effects::extend);
        self
    }

    /// For a grammar in which the parser's state picks between readings.
    #[must_use]
    pub const fn with_readings(mut self) -> Self {
        self.reread = Some(|lexer, lexeme| lexer.next_reading(lexeme));
        self.rematch =
            Some(|lexer, start| lexer.matches(lexer.start_state(), start).first().copied());
        self
    }

    /// Only for a grammar with `indent;`.
    #[must_use]
    pub const fn with_indent(mut self) -> Self {
        self.next_with_layout = Some(layout::next);
        self
    }

    pub(super) fn mode_name(&self, mode: u16) -> Option<&'t str> {
        (self.table.starts.len() > 1).then(|| self.table.mode_names.at(mode.into()))
    }

    /// Runs from `state` at `position` for as long as the automaton can go on, and returns where it
    /// stopped. It does not track matches on the way: nearly every run stops in one.
    pub(super) fn run(
        &self,
        mut state: State,
        input: &[u8],
        mut position: usize,
    ) -> (State, usize) {
        loop {
            // This loop calls nothing, so the tables stay in registers.
            loop {
                let Some(&byte) = input.get(position) else { return (state, position) };
                let next = self.on_byte(state, byte);
                if next == DEAD {
                    if byte.is_ascii() {
                        return (state, position);
                    }
                    break;
                }
                position += 1;
                if next == state {
                    // No load here waits for the one before it, so the processor overlaps them.
                    while position < input.len() && self.on_byte(state, input[position]) == state {
                        position += 1;
                    }
                }
                state = next;
            }
            match self.step(state, input, position) {
                (DEAD, _) => return (state, position),
                (next, length) => (state, position) = (next, position + length),
            }
        }
    }

    #[inline(always)]
    fn on_byte(&self, state: State, byte: u8) -> State {
        self.cell(state, self.table.byte_columns.at(byte as usize) as usize)
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: State, column: usize) -> u16 {
        self.table.rows.at(state as usize * ROW_UNIT + column)
    }

    /// The state after the character at `position`, and that character's length.
    #[inline(never)]
    pub(super) fn step(&self, state: State, input: &[u8], position: usize) -> (State, usize) {
        let (column, length) = self.column_at(input, position);
        (self.cell(state, column), length)
    }

    /// The column of the character at `position`, and its length.
    #[inline(never)]
    pub(super) fn column_at(&self, input: &[u8], position: usize) -> (usize, usize) {
        let first = input[position];
        if first.is_ascii() || self.header().is_bytes {
            return (self.table.byte_columns.at(first as usize) as usize, 1);
        }
        let length = (first.leading_ones() as usize).min(input.len() - position);
        let mut character = u32::from(first) & (0x7F >> length);
        for byte in &input[position + 1..position + length] {
            character = character << 6 | u32::from(byte & 0x3F);
        }
        let after = self.table.ranges.partition_point(|range| range.first <= character);
        (self.table.ranges.at(after.saturating_sub(1)).column as usize, length)
    }

    /// The states that one character leads to from `state`, with repeats and `DEAD`.
    pub(super) fn successors(&self, state: State) -> impl Iterator<Item = State> {
        let columns = FIRST_CLASS_COLUMN..self.header().row_width as usize;
        columns.map(move |column| self.cell(state, column))
    }

    /// A bound on the numbers of states.
    pub(super) fn state_limit(&self) -> usize {
        self.table.rows.len() / ROW_UNIT
    }

    #[inline(always)]
    pub(super) fn kind(&self, state: State) -> u16 {
        self.cell(state, KIND_COLUMN)
    }

    /// If `state` is inside a string or a comment, whether that is skipped text.
    pub(super) fn body(&self, state: State) -> Option<bool> {
        let detail = self.cell(state, DETAIL_COLUMN);
        (self.kind(state) == NO_MATCH && detail != 0).then_some(detail == IN_COMMENT)
    }

    pub(super) fn start(&self, mode: u16) -> State {
        self.table.starts.at(mode.into())
    }

    pub(super) fn header(&self) -> Header {
        self.table.header.at(0)
    }

    pub(super) fn closer(&self, index: usize) -> &str {
        self.table.closers.at(index)
    }

    /// What a match that ends in `state` can be read as.
    pub(super) fn accept(&self, state: State) -> Accept {
        self.table.accepts.at(self.cell(state, DETAIL_COLUMN).into())
    }

    pub(super) fn winner(&self, accept: Accept) -> Matcher {
        self.listed_matcher(accept.readings)
    }

    pub(super) fn readings(&self, accept: Accept) -> impl ExactSizeIterator<Item = Matcher> {
        (accept.readings..accept.shadowed).map(|index| self.listed_matcher(index))
    }

    pub(super) fn shadowed(&self, accept: Accept) -> impl Iterator<Item = u16> {
        (accept.shadowed..accept.end).map(|index| self.table.lists.at(index as usize) as u16)
    }

    fn listed_matcher(&self, index: u32) -> Matcher {
        self.table.matchers.at(self.table.lists.at(index as usize) as usize)
    }
}
