//! Cuts text into tokens with the automaton that the macro has built.
//!
//! This lexer is complete, but most tokens never come here: a generated scanner reads the common
//! ones, and leaves the rest. A token here costs one run of [`LexerTables::run`] and a look at the
//! state where it stopped. Everything else is off that path: giving text back ([`overshoot`]), other
//! readings ([`readings`]), what a match sets off ([`effects`]), indentation ([`layout`]) and bad
//! text ([`invalid`]).

mod automaton;
mod bytes;
mod effects;
mod invalid;
mod layout;
mod long_runs;
mod overshoot;
mod readings;
mod stack;

pub use automaton::{LexerTables, ScanFn};
pub use bytes::{byte_at, end_of_run, is_at, one_byte_kind};

use crate::error::{Cause, Fault};
use crate::text::{BYTE_ORDER_MARK, Input, Span};
use alloc::vec::Vec;
use effects::{Context, OpenMode};
use grammar_tables::lexer::{self as format, NO_MATCH, SEE_ACCEPT, Split, State};
use layout::{Block, Layout};
use long_runs::LongRuns;
use overshoot::Overshoots;
use readings::Ambiguous;
use stack::Stack;

/// A token, skipped text or bad text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The token's number, or one of the constants here.
    pub kind: u16,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    /// The empty lexeme at the end of the input.
    pub const END: u16 = grammar_tables::parser::END;
    /// Stands for the token after its `end`, which has yet to be read.
    pub const UNREAD: u16 = format::UNREAD;
    pub const SKIPPED: u16 = format::SKIPPED;
    /// Bad text; [`Lexer::fault`] says what is wrong with it. It is empty only where it
    /// closes a mode: that of a string at the end of its line, or of a comment at the end of the input.
    pub const INVALID: u16 = format::INVALID;

    #[inline(always)]
    #[must_use]
    pub const fn empty(kind: u16, at: usize) -> Self {
        Lexeme { kind, start: at, end: at }
    }

    #[inline(always)]
    #[must_use]
    pub const fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// A place in the input, with the modes and blocks that are open there. Making one allocates nothing.
#[derive(Clone)]
pub struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    pub input: &'a [u8],
    /// The same, or empty under `#[bytes]`.
    pub text: &'a str,
    position: usize,
    context: Context,
    /// The start of the last lexeme that changed the context, and the context before it.
    last_change: Option<(usize, Context)>,
    layout: Layout,
    modes: Stack<OpenMode>,
    blocks: Stack<Block>,
    overshoots: Overshoots,
    long_runs: LongRuns,
    ambiguous: Option<Ambiguous>,
    fault: (Cause, Span),
    /// For a tree: offsets at which skipped text is cut into pieces, such as blanks and comments.
    cuts: Option<Vec<usize>>,
    /// Whether the parser is only to find where its rule ends.
    pub(crate) reads_prefix: bool,
}

/// All that a lexer needs in order to read on from an earlier token.
#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    context: Context,
    layout: Layout,
    cuts: usize,
}

impl<'a> Lexer<'a> {
    /// The input's bytes are UTF-8, unless the grammar has `#[bytes]`.
    #[inline]
    #[must_use]
    pub fn new(tables: &'a LexerTables<'a>, input: Input<'a>) -> Self {
        Lexer {
            tables,
            input: input.bytes,
            text: input.text,
            position: 0,
            context: Context::default(),
            last_change: None,
            layout: Layout::default(),
            modes: Stack::new(),
            blocks: Stack::new(),
            overshoots: Overshoots::default(),
            long_runs: LongRuns::default(),
            ambiguous: None,
            fault: (Cause::NoToken, Span::default()),
            cuts: None,
            reads_prefix: false,
        }
    }

    /// A lexer at the start of the same input.
    pub(crate) fn restarted(&self) -> Self {
        Lexer::new(self.tables, Input { bytes: self.input, text: self.text })
    }

    /// Goes on from `position`, in the present mode.
    pub fn seek(&mut self, position: usize) {
        self.position = position;
    }

    /// Where the next lexeme starts.
    #[must_use]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The next lexeme that is not skipped. At the end of the input it is `END`, again and again.
    #[expect(clippy::should_implement_trait, reason = "it never runs out, so it is no iterator")]
    pub fn next(&mut self) -> Lexeme {
        loop {
            let lexeme = self.next_or_skipped();
            if lexeme.kind != Lexeme::SKIPPED {
                return lexeme;
            }
            self.note_skipped(lexeme);
        }
    }

    fn note_skipped(&mut self, skipped: Lexeme) {
        if self.cuts.is_some() && !self.is_layout_space(skipped) {
            self.cut_around(skipped.start, skipped.end);
        }
    }

    /// The next lexeme, which starts where the last one ended. `NEWLINE` and `DEDENT` may be empty.
    pub fn next_or_skipped(&mut self) -> Lexeme {
        match self.tables.next_with_layout {
            None => self.advance(),
            Some(next) => next(self),
        }
    }

    fn advance(&mut self) -> Lexeme {
        let lexeme = self.longest_match(self.position);
        self.position = lexeme.end;
        lexeme
    }

    fn longest_match(&mut self, start: usize) -> Lexeme {
        self.ambiguous = None;
        if start >= self.input.len() {
            return self.end_of_input();
        }
        let mark = (start == 0 && self.input.starts_with(BYTE_ORDER_MARK)).then_some(Lexeme {
            kind: Lexeme::SKIPPED,
            start,
            end: BYTE_ORDER_MARK.len(),
        });
        if let Some(mark) = mark
            && self.tables.header().skips_byte_order_mark
        {
            return mark;
        }
        if start < self.long_runs.horizon
            && let Some((state, end)) = self.tables.rematch.and_then(|rematch| rematch(self, start))
        {
            return self.first_reading(state, start, end);
        }
        let first = self.start_state();
        if start >= self.overshoots.horizon {
            let (state, end) = self.tables.run(first, self.input, start);
            match self.tables.kind(state) {
                NO_MATCH => {}
                SEE_ACCEPT => return self.first_reading(state, start, end),
                kind => return Lexeme { kind, start, end },
            }
        }
        match self.overshoots.longest_match(self.tables, first, self.input, start) {
            Some((state, end)) => self.first_reading(state, start, end),
            None => mark.unwrap_or_else(|| self.invalid(start)),
        }
    }

    /// Reads the match `start..end`, which ended in `state`.
    fn first_reading(&mut self, state: State, start: usize, end: usize) -> Lexeme {
        let accept = self.tables.accept(state);
        if accept.split != Split::None || self.tables.readings(accept).len() > 1 {
            self.ambiguous = Some(Ambiguous::Match { start, end, state, refused: 0 });
        }
        self.apply(self.tables.winner(accept), start, end)
    }

    /// The `INVALID` lexeme `start..end`, whose fault is `cause` at `at`.
    fn fail(&mut self, cause: Cause, at: Span, start: usize, end: usize) -> Lexeme {
        self.fault = (cause, at);
        Lexeme { kind: Lexeme::INVALID, start, end }
    }

    /// What is wrong with the last `INVALID` lexeme.
    #[cold]
    #[must_use]
    pub fn fault(&self) -> Fault {
        Fault::new(self.fault.0, self.fault.1, self.input)
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        self.modes.keep(self.context.open_mode);
        self.blocks.keep(self.layout.block);
        Checkpoint { context: self.context, layout: self.layout, cuts: self.cuts().len() }
    }

    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.context = checkpoint.context;
        self.layout = checkpoint.layout;
        self.last_change = None;
        self.ambiguous = None;
        if let Some(cuts) = &mut self.cuts {
            cuts.truncate(checkpoint.cuts);
        }
    }

    pub(crate) fn record_cuts(&mut self) {
        self.cuts = Some(Vec::new());
    }

    /// In ascending order, with repeats.
    #[inline]
    pub(crate) fn cuts(&self) -> &[usize] {
        self.cuts.as_deref().unwrap_or_default()
    }

    /// Notes that `start..end` is one piece of skipped text.
    #[inline]
    pub fn cut_around(&mut self, start: usize, end: usize) {
        if let Some(cuts) = &mut self.cuts {
            record_piece(cuts, start, end);
        }
    }

    /// Layout reads blank lines and indentation apart, but a tree shows them as one piece.
    fn is_layout_space(&self, skipped: Lexeme) -> bool {
        self.tables.next_with_layout.is_some()
            && self.input[skipped.span().range()].trim_ascii().is_empty()
    }
}

#[inline(never)]
fn record_piece(cuts: &mut Vec<usize>, start: usize, end: usize) {
    cuts.push(start);
    cuts.push(end);
}
