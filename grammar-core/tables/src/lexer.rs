//! The lexer's automaton, and what each match is read as.
//!
//! A state is the index of its row's first cell over [`ROW_UNIT`], so a step needs no
//! multiplication, and 16 bits reach half a million cells. A row starts with three special columns,
//! and then has the next state for each class of characters.

use crate::{Strings, StringsBuf};

pub type State = u16;

/// The state from which nothing matches.
pub const DEAD: State = 0;
pub const ROW_UNIT: usize = 8;

/// Holds the kind of a match that ends in this state, [`NO_MATCH`] or [`SEE_ACCEPT`].
pub const KIND_COLUMN: usize = 0;
/// For a match, holds the index of its [`Accept`]. Otherwise it holds [`IN_STRING`],
/// [`IN_COMMENT`] or 0.
pub const DETAIL_COLUMN: usize = 1;
/// Holds the state itself if it loops on all characters beyond ASCII, which then need no decoding.
pub const NON_ASCII_COLUMN: usize = 2;
pub const FIRST_CLASS_COLUMN: usize = 3;

pub const NO_MATCH: u16 = 0;
/// The match does more than give a token, or has several readings.
pub const SEE_ACCEPT: u16 = 0xFFFC;
/// No kind: the text has yet to be read, or a generated scanner leaves it to the tables.
pub const UNREAD: u16 = 0xFFFD;
/// The kind of skipped text.
pub const SKIPPED: u16 = 0xFFFE;
/// The kind of text that is no token.
pub const INVALID: u16 = 0xFFFF;

pub const IN_STRING: u16 = 1;
pub const IN_COMMENT: u16 = 2;

table! {
    pub struct LexerTable, LexerTableBuf {
        /// One cell.
        pub header: [Header],
        /// The column of each of the 256 bytes. In text, those beyond ASCII have [`NON_ASCII_COLUMN`].
        pub byte_columns: [u16],
        /// The characters beyond ASCII, in ascending order.
        pub ranges: [CharacterRange],
        pub rows: [u16],
        /// The start state of each mode.
        pub starts: [State],
        pub mode_names: (Strings, StringsBuf),
        pub accepts: [Accept],
        /// The lists that accepts point into.
        pub lists: [u32],
        /// The last one is the whitespace that is skipped by default.
        pub matchers: [Matcher],
        /// The text that closes each nested matcher.
        pub closers: (Strings, StringsBuf),
    }
}

record! {
    pub struct Header {
        /// Whether the grammar has `#[bytes]`.
        pub is_bytes: bool,
        /// Whether a leading byte-order mark is skipped even if a token matches it.
        pub skips_byte_order_mark: bool,
        /// Under `indent;`: whether the parser may want a line break while a bracket is open.
        pub has_lines_in_brackets: bool,
        pub row_width: u16,
        /// How many states are no match.
        pub unfinished_states: u16,
        /// The kinds that `indent;` supplies. Without it they are 0.
        pub newline: u16,
        pub indent: u16,
        pub dedent: u16,
    }
}

record! {
    /// The characters from `first` up to the next range.
    pub struct CharacterRange {
        pub first: u32,
        pub column: u16,
    }
}

record! {
    /// What a match can be read as. The numbers are indices into the table's `lists`.
    pub struct Accept {
        pub split: Split,
        /// From here on are its matchers, the winner first.
        pub readings: u32,
        /// From here on are the kinds of the patterns that its literal hides.
        pub shadowed: u32,
        pub end: u32,
    }
}

record! {
    pub struct Matcher {
        pub kind: u16,
        pub extension: Extension,
        /// The index of its closer or its scan function.
        pub extension_index: u16,
        pub mode_change: ModeChange,
        /// The mode that it pushes, or switches to.
        pub mode: u16,
        /// How many more brackets it opens than it closes, under `indent;`.
        pub brackets: i16,
    }
}

choice! {
    /// What takes more text once a matcher's own text has won.
    pub enum Extension {
        None,
        Nested,
        NestedInAnyCase,
        Scan,
    }
}

choice! {
    pub enum ModeChange {
        None,
        Push,
        Pop,
        Switch,
    }
}

choice! {
    /// Which shorter matches are readings too.
    pub enum Split {
        None,
        /// For a literal on a `split` line: plain tokens.
        IntoTokens,
        /// For a pattern there: skipped text too, and tokens that take more text.
        IntoAnything,
    }
}
