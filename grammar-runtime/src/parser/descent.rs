//! What generated recursive descent runs on.
//!
//! Each generated function is one nonterminal of the LL program, written out as code. Before a call
//! it stores the program's return address, and it passes on the `height` of that stack. So at any
//! point the runtime has the same stack as the table-driven parser would: to word an error, to try
//! a soft keyword, or to take over where recursion goes too deep.

use super::Listener;
use super::predictive::{Predictive, ProgramPoint};
use super::spans::OpenSpan;
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{TALL, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use grammar_tables::ll::MAX_UNGUARDED_CALLS;

/// Where a method gives `None`, the parse has failed, and [`Self::finish`] says why.
#[repr(C)] // The fields that are used most come first, where instructions reach them in fewer bytes.
pub struct Descent<'t, S> {
    /// How many more calls that may recurse can be made.
    levels: usize,
    /// Stacks grow downwards on every target that Rust supports.
    lowest_address: usize,
    parser: Predictive<'t>,
    pub source: S,
    stack: [u32; TALL],
}

impl<'t, S: Source> Descent<'t, S> {
    #[inline(always)]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let header = tables.header();
        Descent {
            parser: Predictive::new(tables),
            levels: header.max_depth as usize,
            lowest_address: stack_address().saturating_sub(header.max_stack as usize),
            source,
            stack: [0; TALL],
        }
    }

    /// The next token. The caller must [take](Self::take) or [hold](Self::hold) it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&mut self, height: usize, address: u32) -> Lexeme {
        self.parser
            .look(&mut self.source, ProgramPoint { stack: &self.stack[..height % TALL], address })
    }

    /// [`Self::look`], where `scan` reads the likely tokens. Inlined, each of its outcomes leads
    /// straight to the code for that token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_with(
        &mut self,
        height: usize,
        address: u32,
        scan: impl FnOnce(&mut S, usize) -> Lexeme,
    ) -> Lexeme {
        let token = scan(&mut self.source, self.parser.cursor.at);
        if token.kind != Lexeme::UNREAD {
            return token;
        }
        if !self.parser.cursor.is_holding() {
            self.read_unlikely(height, address, token.end);
        }
        self.held()
    }

    #[cold]
    #[inline(never)]
    fn read_unlikely(&mut self, height: usize, address: u32, at: usize) {
        self.parser.read(
            &mut self.source,
            at,
            ProgramPoint { stack: &self.stack[..height], address },
        );
    }

    /// Keeps `token` for the next look.
    #[inline(always)]
    pub fn hold(&mut self, token: Lexeme) {
        self.parser.hold(token);
    }

    #[inline(always)]
    pub fn held(&self) -> Lexeme {
        self.parser.cursor.held()
    }

    #[inline(always)]
    pub fn take(&mut self, token: Lexeme) {
        self.parser.cursor.take(token);
    }

    /// Stores where a call returns to, and gives the height for the callee.
    #[inline(always)]
    pub fn call(&mut self, height: usize, return_address: u32) -> usize {
        self.stack[height % TALL] = return_address;
        height + 1
    }

    /// Notes that `nonterminal` may be left empty because of the token that is held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self, height: usize, nonterminal: u16) -> Option<()> {
        if self.parser.note_passed(nonterminal) {
            Some(())
        } else {
            self.check_token(height, nonterminal)
        }
    }

    #[cold]
    #[inline(never)]
    fn check_token(&mut self, height: usize, nonterminal: u16) -> Option<()> {
        self.parser.check_token(
            &self.source,
            ProgramPoint { stack: &self.stack[..height], address: nonterminal.into() },
        )
    }

    /// The production of `nonterminal`, where that may take more tokens than the one that is held.
    pub fn choose(&mut self, height: usize, nonterminal: u16) -> Option<u16> {
        let point = ProgramPoint { stack: &self.stack[..height], address: nonterminal.into() };
        self.parser.choose(&mut self.source, point, nonterminal)
    }

    /// Fails at `token`, the next one.
    #[inline(always)]
    pub fn refuse<T>(&mut self, height: usize, address: u32, token: Lexeme) -> Option<T> {
        self.hold(token);
        self.refuse_held(height, address);
        None
    }

    #[cold]
    #[inline(never)]
    fn refuse_held(&mut self, height: usize, address: u32) {
        self.parser.refuse(&self.source, ProgramPoint { stack: &self.stack[..height], address });
    }

    /// Fails because the action of the text at `span` has.
    #[inline(always)]
    pub fn fail<T>(&mut self, height: usize, address: u32, span: Span) -> Option<T> {
        self.parser.fail_action(
            &mut self.source,
            ProgramPoint { stack: &self.stack[..height], address },
            span,
        );
        None
    }

    /// Counts a call that may recurse. After `false`, the caller must [hand over](Self::hand_over).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend(&mut self, height: usize) -> bool {
        let has_room =
            height < TALL - MAX_UNGUARDED_CALLS - 1 && stack_address() > self.lowest_address;
        let may = has_room && self.levels > 0;
        if may {
            self.levels -= 1;
        }
        may
    }

    #[inline(always)]
    pub fn ascend(&mut self) {
        self.levels += 1;
    }

    /// Lets the table-driven parser read one `nonterminal`. That one does not recurse, and it
    /// measures nesting exactly, where [`Self::descend`] counts right recursion too.
    #[cold]
    pub fn hand_over(
        &mut self,
        height: usize,
        nonterminal: u16,
        listener: &mut impl Listener<S>,
    ) -> Option<()> {
        let start = ProgramPoint { stack: &self.stack[..height], address: nonterminal.into() };
        self.parser.run(&mut self.source, start, listener)
    }

    /// The result of a parse whose start rule gave `value`. `address` is that of its `Accept`.
    ///
    /// # Errors
    /// The failure of the parse, or a token after its end.
    #[inline]
    pub fn finish<T>(&mut self, address: u32, value: Option<T>) -> Result<T, Box<Report>> {
        if let Some(value) = value {
            if self.look(0, address).kind == Lexeme::END {
                return Ok(value);
            }
            self.refuse_held(0, address);
        }
        Err(self.parser.cursor.report())
    }

    #[inline(always)]
    pub fn spans(&mut self) -> &mut OpenSpan {
        &mut self.parser.span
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
