//! The lexer's tables, and the loop that runs its automaton.
//!
//! `grammar_core::pack::lexer` writes these sections, of 16-bit numbers unless it says otherwise:
//!
//! | Section | Holds |
//! |---|---|
//! | header | 1 under `#[bytes]`; the width of a row; the number of states that are no match; the kinds of `NEWLINE`, `INDENT` and `DEDENT`, or 0 |
//! | columns | the column of each of the 256 bytes; column 2 for those of characters beyond ASCII |
//! | range starts (32 bits) | the first character of each range beyond ASCII, ascending; empty under `#[bytes]` |
//! | range columns | the column of each range |
//! | rows | a row for each state, described below |
//! | starts | the start state of each mode |
//! | accept starts (32 bits) | where each accept starts in the next section |
//! | accepts (32 bits) | for each: 1 if it may be split; a count and the matchers to read it as, in order; a count and the kinds that its literal hides |
//! | matchers | five numbers each: its kind; 0, or 1 for nested, 2 for nested in any case, 3 for scan; the index of its closer or scan function; 0, or 1 for pop, 2 + mode for push; the brackets that it opens, signed. The last one is default whitespace |
//! | closers (strings) | the text that closes each nested matcher |
//!
//! A state is the index of its row's first cell over 8, so a step needs no multiplication, and 16
//! bits reach half a million cells. State 0 is dead. The cells of a row are:
//!
//! | Column | Holds |
//! |---|---|
//! | 0 | the kind of a match that ends here; 0 if none does; `HAS_EFFECT` if its matcher does more |
//! | 1 | for a match, its accept; otherwise 1 inside a string, 2 inside a comment, or 0 |
//! | 2 | the state itself if it loops on all characters beyond ASCII, which then need no decoding; or 0 |
//! | 3… | the next state for each class of characters |

use super::{Lexeme, Scanner, effects, layout};
use crate::cells::{Cells, Sections, Strings};

/// Given the input and the range that a matcher's own text took, says how many more bytes belong to
/// the token, or `None` if nothing closes it.
pub type ScanFn = fn(text: &str, input: &[u8], start: usize, end: usize) -> Option<usize>;

type NestedFn = fn(open: &[u8], close: &[u8], any_case: bool, rest: &[u8]) -> Option<usize>;

pub(super) type State = u16;

pub(super) const DEAD: State = 0;
pub(super) const NO_MATCH: u16 = 0;
pub(super) const HAS_EFFECT: u16 = 0xFFFD;
const ROW_UNIT: usize = 8;
const FIRST_CLASS_COLUMN: usize = 3;

/// A grammar's lexer. Optional features are reached through function pointers that the `with_…`
/// methods set, so a program holds no code for those that its grammars do not use.
#[derive(Clone, Copy)]
pub struct LexerTables<'t> {
    header: &'t [[u8; 2]; 6],
    columns: &'t [[u8; 2]; 256],
    range_starts: &'t [[u8; 4]],
    range_columns: Cells<'t>,
    rows: Cells<'t>,
    starts: Cells<'t>,
    accept_starts: Cells<'t, 4>,
    accepts: Cells<'t, 4>,
    matchers: Cells<'t>,
    pub(super) closers: Strings<'t>,
    pub(super) scans: &'t [ScanFn],
    pub(super) nested: Option<NestedFn>,
    pub(super) change_mode: Option<fn(&mut Scanner<'_>, ModeChange, Lexeme)>,
    pub(super) reread: Option<fn(&mut Scanner<'_>, Lexeme) -> Option<Lexeme>>,
    pub(super) next_with_layout: Option<fn(&mut Scanner<'_>) -> Lexeme>,
}

impl<'t> LexerTables<'t> {
    /// # Panics
    /// If `bytes` is not what `grammar_core::pack::lexer` wrote.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        let mut sections = Sections(bytes);
        LexerTables {
            header: sections.bytes().as_chunks().0.first_chunk().expect("a short header"),
            columns: sections.bytes().as_chunks().0.first_chunk().expect("too few columns"),
            range_starts: sections.bytes().as_chunks().0,
            range_columns: sections.cells(),
            rows: sections.cells(),
            starts: sections.cells(),
            accept_starts: sections.cells(),
            accepts: sections.cells(),
            matchers: sections.cells(),
            closers: sections.strings(),
            scans: &[],
            nested: None,
            change_mode: None,
            reread: None,
            next_with_layout: None,
        }
    }

    /// Supplies a function for each matcher with `=> scan(…)`, in the order of the matchers.
    #[must_use]
    pub const fn with_scans(mut self, scans: &'t [ScanFn]) -> Self {
        self.scans = scans;
        self
    }

    /// Needed if the grammar has `nested(…)`, and harmless otherwise.
    #[must_use]
    pub const fn with_nested(mut self) -> Self {
        self.nested = Some(effects::nested);
        self
    }

    /// Needed if the grammar has `push` or `pop`, and harmless otherwise.
    #[must_use]
    pub const fn with_modes(mut self) -> Self {
        self.change_mode = Some(effects::change_mode);
        self
    }

    /// Needed if the parser's state picks between readings, and harmless otherwise.
    #[must_use]
    pub const fn with_readings(mut self) -> Self {
        self.reread = Some(|scanner, lexeme| scanner.next_reading(lexeme));
        self
    }

    /// Needed if the grammar has `indent;`, and harmless otherwise.
    #[must_use]
    pub const fn with_indent(mut self) -> Self {
        if self.layout_kinds()[0] != Lexeme::END {
            self.next_with_layout = Some(layout::next);
        }
        self
    }

    /// Runs from `state` at `position` for as long as the automaton can go on, and returns where it
    /// stopped. It does not track matches on the way: nearly every run stops in one.
    #[inline(always)]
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
        self.cell(state, u16::from_le_bytes(self.columns[byte as usize]) as usize)
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: State, column: usize) -> u16 {
        self.rows.at(state as usize * ROW_UNIT + column)
    }

    /// The state after the character at `position`, and that character's length.
    #[inline(never)]
    pub(super) fn step(&self, state: State, input: &[u8], position: usize) -> (State, usize) {
        let (column, length) = self.column_at(input, position);
        (self.cell(state, column), length)
    }

    /// The column of the character at `position`, and its length.
    #[inline]
    pub(super) fn column_at(&self, input: &[u8], position: usize) -> (usize, usize) {
        let first = input[position];
        if first.is_ascii() || self.is_bytes() {
            return (u16::from_le_bytes(self.columns[first as usize]) as usize, 1);
        }
        let length = (first.leading_ones() as usize).min(input.len() - position);
        let mut character = u32::from(first) & (0x7F >> length);
        for byte in &input[position + 1..position + length] {
            character = character << 6 | u32::from(byte & 0x3F);
        }
        let after = self.range_starts.partition_point(|s| u32::from_le_bytes(*s) <= character);
        (self.range_columns.at(after.saturating_sub(1)) as usize, length)
    }

    /// The states that one character leads to from `state`, with repeats and `DEAD`.
    pub(super) fn successors(&self, state: State) -> impl Iterator<Item = State> {
        (FIRST_CLASS_COLUMN..self.header(1) as usize).map(move |column| self.cell(state, column))
    }

    /// A bound on the numbers of states.
    pub(super) fn state_limit(&self) -> usize {
        self.rows.len() / ROW_UNIT
    }

    #[inline(always)]
    pub(super) fn kind(&self, state: State) -> u16 {
        self.cell(state, 0)
    }

    /// If `state` is inside a string or a comment, whether that is skipped text.
    pub(super) fn body(&self, state: State) -> Option<bool> {
        let mark = self.cell(state, 1);
        (self.kind(state) == NO_MATCH && mark != 0).then_some(mark == 2)
    }

    #[inline]
    pub(super) fn start(&self, mode: usize) -> State {
        self.starts.at(mode)
    }

    /// What a match that ends in `state` can be read as.
    pub(super) fn accept(&self, state: State) -> Accept<'_> {
        Accept { tables: self, at: self.accept_starts.at(self.cell(state, 1) as usize) as usize }
    }

    fn matcher(&self, index: u32) -> Matcher {
        let cell = |field| self.matchers.at(5 * index as usize + field);
        Matcher {
            kind: cell(0),
            extension: match cell(1) {
                0 => None,
                3 => Some(Extension::Scan(cell(2))),
                nested => Some(Extension::Nested { closer: cell(2), any_case: nested == 2 }),
            },
            mode_change: match cell(3) {
                0 => None,
                1 => Some(ModeChange::Pop),
                push => Some(ModeChange::Push(push - 2)),
            },
            brackets: cell(4).cast_signed(),
        }
    }

    #[inline]
    const fn header(&self, index: usize) -> u16 {
        u16::from_le_bytes(self.header[index])
    }

    #[inline]
    pub(super) const fn is_bytes(&self) -> bool {
        self.header(0) == 1
    }

    pub(super) const fn unfinished_states(&self) -> usize {
        self.header(2) as usize
    }

    /// The kinds of `NEWLINE`, `INDENT` and `DEDENT`.
    pub(super) const fn layout_kinds(&self) -> [u16; 3] {
        [self.header(3), self.header(4), self.header(5)]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Accept<'t> {
    tables: &'t LexerTables<'t>,
    at: usize,
}

impl Accept<'_> {
    pub(super) fn splits(self) -> bool {
        self.tables.accepts.at(self.at) == 1
    }

    pub(super) fn winner(self) -> Matcher {
        self.tables.matcher(self.tables.accepts.at(self.at + 2))
    }

    pub(super) fn readings(self) -> impl Iterator<Item = Matcher> {
        self.list(self.at + 1).map(move |index| self.tables.matcher(index))
    }

    pub(super) fn shadowed(self) -> impl Iterator<Item = u16> {
        self.list(self.at + 2 + self.list(self.at + 1).len()).map(|kind| kind as u16)
    }

    fn list(self, at: usize) -> impl ExactSizeIterator<Item = u32> {
        let cells = self.tables.accepts;
        (0..cells.at(at) as usize).map(move |index| cells.at(at + 1 + index))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Matcher {
    pub kind: u16,
    pub extension: Option<Extension>,
    pub mode_change: Option<ModeChange>,
    pub brackets: i16,
}

#[derive(Clone, Copy)]
pub(super) enum Extension {
    Nested { closer: u16, any_case: bool },
    Scan(u16),
}

#[derive(Clone, Copy)]
pub(super) enum ModeChange {
    Push(u16),
    Pop,
}
