//! The LR parser: one loop over its tables.
//!
//! The present state is a local variable, and the stack holds only the states beneath it. So a
//! reduction just lowers the height, and leaves the entries as they were. When a token is refused
//! after some reductions, the state and height at which it was read are then enough to list exactly
//! the tokens that could have come. Only an empty production writes to the stack in between, and
//! what it writes over is kept.

use super::cursor::Cursor;
use super::{Listener, Origin};
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{Config, TALL, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, Production};

/// Parses all of `source` as the grammar's public rule number `entry`, and gives it back. It is
/// inlined so that the places and sizes of `tables` are constants.
///
/// # Errors
/// The first syntax error or failed action.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse<S: Source, L: Listener<S>>(
    tables: &Tables,
    entry: usize,
    source: S,
    listener: &mut L,
) -> Result<S, Box<Report>> {
    let mut parser = ShiftReduce::new(tables, source);
    match run(tables, &mut parser, tables.entries.at(entry), listener) {
        Some(()) => Ok(parser.into_source()),
        None => Err(parser.report()),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run<S: Source>(
    tables: &Tables,
    parser: &mut ShiftReduce<S>,
    mut state: u32,
    listener: &mut impl Listener<S>,
) -> Option<()> {
    let (table, may_loop, mut height) = (&tables.lr, tables.header().may_loop, 0);
    loop {
        let row = table.actions.rows.at(state as usize);
        let mut action = row.default;
        if !row.is_constant || may_loop {
            let mut kind = parser.cursor.next.kind;
            if kind == Lexeme::UNREAD {
                kind = parser.look_with(
                    height,
                    state,
                    #[inline(always)]
                    |source, at| source.scan(at),
                );
                if kind == Lexeme::INVALID || (may_loop && !parser.shared().accepts_next()) {
                    return parser.refuse();
                }
            }
            action = table.actions.in_row(row, kind);
        }
        match Action::decode(action) {
            Action::Shift(next) => {
                let token = parser.shift(height, state, next.into())?;
                (state, height) = (next.into(), height + 1);
                listener.shift(token, Origin::Input, parser.source());
            }
            Action::Reduce(id) => {
                if let Err(span) = listener.reduce(tables, id) {
                    return parser.fail(height, state, span);
                }
                let Production { length, lhs } = table.productions.at(id.into());
                if length == 0 {
                    parser.push_for_empty(height, state);
                }
                height = height + 1 - usize::from(length);
                state = table.gotos.at(lhs.into(), parser.beneath(height) as u16).into();
            }
            Action::Accept => return Some(()),
            Action::Error => return parser.refuse(),
        }
    }
}

/// All of an LR parser but its present state and the height of its stack, which stay in registers.
/// Where a method gives `None`, the parse has failed, and [`Self::report`] says why.
pub struct ShiftReduce<'t, S: ?Sized> {
    /// As long as the stack has ever been tall.
    stack: Vec<u32>,
    /// Below this height a push needs no more room, and cannot make the input nest too deeply.
    safe_height: usize,
    /// Where the parser stood when it read the next token.
    read_height: usize,
    read_state: u32,
    /// The entries that have been written over since, with their heights.
    overwritten: Vec<(usize, u32)>,
    report: Option<Box<Report>>,
    cursor: Cursor<'t, S>,
}

impl<'t, S: Source> ShiftReduce<'t, S> {
    #[inline]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let (stack, overwritten, cursor) = (Vec::new(), Vec::new(), Cursor::new(tables, source));
        ShiftReduce {
            stack,
            safe_height: 0,
            read_height: 0,
            read_state: 0,
            overwritten,
            report: None,
            cursor,
        }
    }

    #[inline(always)]
    pub fn source(&mut self) -> &mut S {
        &mut self.cursor.source
    }

    #[inline(always)]
    pub fn into_source(self) -> S {
        self.cursor.source
    }

    /// The kind of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&mut self, height: usize, state: u32) -> u16 {
        match self.cursor.next.kind {
            Lexeme::UNREAD => self.read(height, state),
            kind => kind,
        }
    }

    /// [`Self::look`], where `scan` reads the likely tokens. Inlined, each of its outcomes leads
    /// straight to the code for that token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_with(
        &mut self,
        height: usize,
        state: u32,
        scan: impl FnOnce(&mut S, usize) -> Lexeme,
    ) -> u16 {
        if self.cursor.next.kind != Lexeme::UNREAD {
            return self.cursor.next.kind;
        }
        self.note_read(height, state);
        match self.cursor.advance(scan) {
            Lexeme::UNREAD => self.read_unlikely(),
            kind => kind,
        }
    }

    #[inline(never)]
    fn read(&mut self, height: usize, state: u32) -> u16 {
        self.note_read(height, state);
        match self.cursor.advance(
            #[inline(always)]
            |source, at| source.scan(at),
        ) {
            Lexeme::UNREAD => self.shared().read_by_tables(),
            kind => kind,
        }
    }

    #[cold]
    #[inline(never)]
    fn read_unlikely(&mut self) -> u16 {
        self.read(self.read_height, self.read_state)
    }

    #[inline(always)]
    fn note_read(&mut self, height: usize, state: u32) {
        (self.read_height, self.read_state) = (height, state);
        self.overwritten.clear();
    }

    /// Takes the next token, which leads from `state` to `next`. The caller adds 1 to the height.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, height: usize, state: u32, next: u32) -> Option<Lexeme> {
        let token = self.cursor.take();
        if !self.push_if_safe(height, state) {
            self.shared().shift_with_care(height, state, next)?;
        }
        Some(token)
    }

    #[inline(always)]
    fn push_if_safe(&mut self, height: usize, state: u32) -> bool {
        let is_safe = height < self.safe_height;
        if is_safe {
            self.stack[height] = state;
        }
        is_safe
    }

    /// Puts `state` on the stack, beneath an empty production.
    #[inline(always)]
    pub fn push_for_empty(&mut self, height: usize, state: u32) {
        if height < self.read_height {
            self.overwritten.push((height, self.stack[height]));
        }
        if !self.push_if_safe(height, state) {
            self.shared().write_with_care(height, state);
        }
    }

    /// The topmost entry of a stack of `height`.
    #[inline(always)]
    pub fn beneath(&self, height: usize) -> u32 {
        self.stack[height - 1]
    }

    /// Fails at the next token.
    #[inline(always)]
    pub fn refuse(&mut self) -> Option<()> {
        self.shared().report_unexpected();
        None
    }

    /// Fails because the action of the text at `span` has.
    #[inline(always)]
    pub fn fail(&mut self, height: usize, state: u32, span: Span) -> Option<()> {
        self.shared().report_action(height, state, span);
        None
    }

    pub fn report(&mut self) -> Box<Report> {
        self.report.take().expect("a parse that fails has a report")
    }

    #[inline(always)]
    fn shared(&mut self) -> &mut ShiftReduce<'t, dyn Source + '_> {
        self
    }
}

impl ShiftReduce<'_, dyn Source + '_> {
    fn read_by_tables(&mut self) -> u16 {
        self.cursor.read(&self.stack[..self.read_height], self.read_state)
    }

    /// Whether the token that has just been read will be taken.
    fn accepts_next(&mut self) -> bool {
        let stack = &self.stack[..self.read_height];
        self.cursor.accepts(stack, &Config::new(stack, self.read_state), self.cursor.next.kind)
    }

    #[cold]
    #[inline(never)]
    fn shift_with_care(&mut self, height: usize, state: u32, next: u32) -> Option<()> {
        self.write_with_care(height, state);
        let checked = self.cursor.check_depth(&self.stack[..=height], next);
        checked.map_err(|report| self.report = Some(report)).ok()
    }

    /// Once the stack has been tall, no height is safe any more: the depth meter and the simulator
    /// keep what they know about it, and so must hear of every push.
    #[cold]
    #[inline(never)]
    fn write_with_care(&mut self, height: usize, state: u32) {
        const FIRST_SIZE: usize = 64;
        let tall = TALL.min(self.cursor.tables.header().max_depth as usize - 1);
        if height == self.stack.len() {
            self.stack.resize(FIRST_SIZE.max(2 * height), 0);
            self.safe_height = self.stack.len().min(tall);
        }
        if height >= tall {
            self.safe_height = 0;
        }
        self.stack[height] = state;
        self.cursor.note_push(height);
    }

    /// Makes the stack what it was when the next token was read, and gives its height and state.
    fn go_back(&mut self) -> (usize, u32) {
        while let Some((height, state)) = self.overwritten.pop() {
            self.stack[height] = state;
            self.cursor.note_push(height);
        }
        (self.read_height, self.read_state)
    }

    #[cold]
    #[inline(never)]
    fn report_unexpected(&mut self) {
        let (height, state) = self.go_back();
        let stack = &self.stack[..height];
        self.report = Some(self.cursor.unexpected(stack, &Config::new(stack, state)));
    }

    #[cold]
    #[inline(never)]
    fn report_action(&mut self, height: usize, state: u32, span: Span) {
        let has_read = self.cursor.next.kind != Lexeme::UNREAD;
        let (height, state) = if has_read { self.go_back() } else { (height, state) };
        let stack = &self.stack[..height];
        self.report = Some(self.cursor.action_failed(stack, &Config::new(stack, state), span));
    }
}
