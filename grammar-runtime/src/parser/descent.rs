//! What generated recursive descent runs on.
//!
//! Each generated function is one nonterminal of the LL program, written out as code. Before a call
//! it stores the program's return address, and it passes on the `height` of that stack. So at any
//! point the runtime has the same stack as the table-driven parser would: to word an error, to try
//! a soft keyword, or to take over where recursion goes too deep.

use super::Listener;
use super::predictive::Predictive;
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{TALL, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use grammar_tables::ll::MOST_UNGUARDED_CALLS;

pub struct Descent<'t, S: ?Sized> {
    /// How many more calls that may recurse can be made.
    levels: usize,
    /// Stacks grow downwards on every target that Rust supports.
    lowest_address: usize,
    report: Option<Box<Report>>,
    stack: [u32; TALL],
    parser: Predictive<'t, S>,
}

impl<'t, S: Source> Descent<'t, S> {
    #[inline(always)]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let header = tables.header();
        Descent {
            levels: header.max_depth as usize,
            lowest_address: stack_address().saturating_sub(header.max_stack as usize),
            report: None,
            stack: [0; TALL],
            parser: Predictive::new(tables, source),
        }
    }

    #[inline(always)]
    pub fn source(&mut self) -> &mut S {
        &mut self.parser.cursor.source
    }

    pub fn into_source(self) -> S {
        self.parser.cursor.source
    }

    /// The kind of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&mut self, height: usize, address: u32) -> u16 {
        let cursor = &mut self.parser.cursor;
        if cursor.next.kind != Lexeme::UNREAD {
            return cursor.next.kind;
        }
        self.read(height, address)
    }

    /// [`Self::look`], where `scan` reads the likely tokens. Inlined, each of its outcomes leads
    /// straight to the code for that token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_with(
        &mut self,
        height: usize,
        address: u32,
        scan: impl FnOnce(&mut S, usize) -> Lexeme,
    ) -> u16 {
        let cursor = &mut self.parser.cursor;
        if cursor.next.kind != Lexeme::UNREAD {
            return cursor.next.kind;
        }
        match cursor.advance(scan) {
            Lexeme::UNREAD => self.read_unlikely(height, address),
            kind => kind,
        }
    }

    #[inline(always)]
    fn read(&mut self, height: usize, address: u32) -> u16 {
        self.parser.read(&self.stack[..height % TALL], address)
    }

    #[cold]
    #[inline(never)]
    fn read_unlikely(&mut self, height: usize, address: u32) -> u16 {
        self.read(height, address)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self) -> Lexeme {
        self.parser.take()
    }

    /// Stores where a call returns to, and gives the height for the callee.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&mut self, height: usize, return_address: u32) -> usize {
        self.stack[height % TALL] = return_address;
        height + 1
    }

    /// Notes that `nonterminal` may be left empty because of the next token. `None` is a failure,
    /// here and below.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self, height: usize, nonterminal: u16) -> Option<()> {
        if self.parser.note_passed(nonterminal) {
            Some(())
        } else {
            self.shared().check_token(height, nonterminal)
        }
    }

    /// The production of `nonterminal`, where that takes more than one token to choose.
    pub fn choose(&mut self, height: usize, nonterminal: u16) -> Option<u16> {
        let chosen =
            self.parser.shared().choose(&self.stack[..height], nonterminal.into(), nonterminal);
        chosen.map_err(|report| self.report = Some(report)).ok()
    }

    /// Fails at the next token.
    #[inline(always)]
    pub fn refuse<T>(&mut self, height: usize, address: u32) -> Option<T> {
        self.shared().report_unexpected(height, address);
        None
    }

    /// Fails because the action of the text at `span` has.
    #[cold]
    pub fn fail<T>(&mut self, height: usize, address: u32, span: Span) -> Option<T> {
        self.report =
            Some(self.parser.shared().action_failed(&self.stack[..height], address, span));
        None
    }

    /// Counts a call that may recurse. After `false`, the caller must [hand over](Self::hand_over).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend(&mut self, height: usize) -> bool {
        let may = self.levels > 0
            && height + MOST_UNGUARDED_CALLS + 1 < TALL
            && stack_address() > self.lowest_address;
        if may {
            self.levels -= 1;
        }
        may
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ascend(&mut self) {
        self.levels += 1;
    }

    /// Lets the table-driven parser read one `nonterminal`. That one does not recurse, and it
    /// measures nesting exactly, where [`Self::descend`] counts right recursion too.
    #[cold]
    pub fn hand_over<L: Listener<S>>(
        &mut self,
        height: usize,
        nonterminal: u16,
        listener: &mut L,
    ) -> Option<()> {
        let outcome = self.parser.run(self.stack[..height].to_vec(), nonterminal.into(), listener);
        outcome.map_err(|report| self.report = Some(report)).ok()
    }

    /// The result of a parse whose start rule gave `value`. `address` is that of its `Accept`.
    ///
    /// # Errors
    /// The failure of the parse, or a token after its end.
    #[inline]
    pub fn finish<T>(&mut self, address: u32, value: Option<T>) -> Result<T, Box<Report>> {
        if let Some(value) = value {
            if self.look(0, address) == Lexeme::END {
                return Ok(value);
            }
            self.shared().report_unexpected(0, address);
        }
        Err(self.report.take().expect("a parse that fails has a report"))
    }

    /// Adds a token to the open spans.
    #[inline(always)]
    pub fn cover(&mut self, token: Lexeme) {
        self.parser.span.cover(token.span());
    }

    #[inline(always)]
    pub fn open_span(&mut self) -> usize {
        self.parser.span.open()
    }

    #[inline(always)]
    pub fn span_so_far(&self) -> Span {
        self.parser.span.so_far()
    }

    /// The span of a match of nothing.
    #[inline(always)]
    pub fn empty_span(&self) -> Span {
        let end = self.span_so_far().end;
        Span { start: end, end }
    }

    #[inline(always)]
    pub fn close_span(&mut self, opened: usize) -> Span {
        self.parser.span.close(opened)
    }

    #[inline(always)]
    fn shared(&mut self) -> &mut Descent<'t, dyn Source + '_> {
        self
    }
}

impl Descent<'_, dyn Source + '_> {
    #[cold]
    #[inline(never)]
    fn report_unexpected(&mut self, height: usize, address: u32) {
        self.report = Some(self.parser.unexpected(&self.stack[..height], address));
    }

    #[cold]
    #[inline(never)]
    fn check_token(&mut self, height: usize, nonterminal: u16) -> Option<()> {
        let checked = self.parser.check_token(&self.stack[..height], nonterminal.into());
        checked.map_err(|report| self.report = Some(report)).ok()
    }
}

/// Calls `part`. In a debug build, its locals then take no room in the caller's frame.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn in_own_frame<T>(part: impl FnOnce() -> T) -> T {
    part()
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}
