//! The LR parser: one loop over its tables.
//!
//! The present state is a local variable, and the stack holds only the states beneath it. So a
//! reduction just lowers the height, and leaves the entries as they were. When a token is refused
//! after some reductions, the state and height at which it was read are then enough to list exactly
//! the tokens that could have come. Only an empty production writes to the stack in between, and
//! what it writes over is kept.

use super::choices::{Choices, Failure};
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
        Some(()) => Ok(parser.source),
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
    let table = &tables.lr;
    let may_loop = tables.header().may_loop;
    let mut height = 0;
    loop {
        let row = table.actions.rows.at(state as usize);
        let mut action = row.default;
        if !row.is_constant || may_loop {
            let mut kind = parser.held().kind;
            if !parser.core.cursor.is_holding() {
                let token = parser.look_with(
                    height,
                    state,
                    #[inline(always)]
                    |source, at| source.scan(at),
                );
                parser.core.hold(height, state, token);
                kind = token.kind;
                if kind == Lexeme::INVALID || (may_loop && !parser.core.accepts_held()) {
                    return parser.refuse_held();
                }
            }
            action = table.actions.in_row(row, kind);
            if tables.has_forks() && action == Action::FORK {
                action = parser.choose(height, state)?;
            }
        }
        match Action::decode(action) {
            Action::Shift(next) => {
                let token = parser.held();
                parser.shift(height, state, next.into(), token)?;
                state = next.into();
                height += 1;
                listener.shift(token, Origin::Input, &mut parser.source);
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
            Action::Error | Action::Fork => return parser.refuse_held(),
        }
    }
}

/// All of an LR parser but its present state and the height of its stack, which stay in registers.
/// Where a method gives `None`, the parse has failed, and [`Self::report`] says why.
#[repr(C)] // See `Descent`.
pub struct ShiftReduce<'t, S> {
    core: Core<'t>,
    pub source: S,
}

/// The part that is compiled once for all sources.
#[repr(C)]
struct Core<'t> {
    /// As long as the stack has ever been tall.
    stack: Vec<u32>,
    /// Below this height a push needs no more room, and cannot make the input nest too deeply.
    safe_height: usize,
    /// Where the parser stood when it read the token that is held.
    read_height: usize,
    read_state: u32,
    /// The entries that have been written over since, with their heights.
    overwritten: Vec<(usize, u32)>,
    cursor: Cursor<'t>,
    choices: Choices,
}

impl<'t, S: Source> ShiftReduce<'t, S> {
    #[inline]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let stack = Vec::new();
        let overwritten = Vec::new();
        let cursor = Cursor::new(tables);
        let choices = Choices::default();
        let core = Core {
            stack,
            safe_height: 0,
            read_height: 0,
            read_state: 0,
            overwritten,
            cursor,
            choices,
        };
        ShiftReduce { core, source }
    }

    /// The next token. The caller must [shift](Self::shift) or [hold](Self::hold) it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&mut self, height: usize, state: u32) -> Lexeme {
        if !self.core.cursor.is_holding() {
            self.read(height, state, self.core.cursor.at);
        }
        self.held()
    }

    /// [`Self::look`], where `scan` reads the likely tokens. Inlined, each of its outcomes leads
    /// straight to the code for that token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_with(
        &mut self,
        height: usize,
        state: u32,
        scan: impl FnOnce(&mut S, usize) -> Lexeme,
    ) -> Lexeme {
        let token = scan(&mut self.source, self.core.cursor.at);
        if token.kind != Lexeme::UNREAD {
            return token;
        }
        if !self.core.cursor.is_holding() {
            self.read_unlikely(height, state, token.end);
        }
        self.held()
    }

    #[inline(never)]
    fn read(&mut self, height: usize, state: u32, at: usize) {
        self.core.note_read(height, state);
        self.core.cursor.read(&mut self.source, at, &self.core.stack[..height], state);
    }

    #[cold]
    #[inline(never)]
    fn read_unlikely(&mut self, height: usize, state: u32, at: usize) {
        self.read(height, state, at);
    }

    /// Keeps `token` for the next look, before a reduction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(&mut self, height: usize, state: u32, token: Lexeme) {
        if !self.core.cursor.is_holding() {
            self.core.hold(height, state, token);
        }
    }

    #[inline(always)]
    pub fn held(&self) -> Lexeme {
        self.core.cursor.held()
    }

    /// Takes `token`, which leads from `state` to `next`. The caller adds 1 to the height.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, height: usize, state: u32, next: u32, token: Lexeme) -> Option<()> {
        self.core.cursor.take(token);
        if self.core.push_if_safe(height, state) {
            Some(())
        } else {
            self.shift_with_care(height, state, next)
        }
    }

    #[cold]
    #[inline(never)]
    fn shift_with_care(&mut self, height: usize, state: u32, next: u32) -> Option<()> {
        self.core.push_with_care(height, state);
        self.core.cursor.check_depth(&self.source, &self.core.stack[..=height], next)
    }

    /// Puts `state` on the stack, beneath an empty production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_for_empty(&mut self, height: usize, state: u32) {
        let core = &mut self.core;
        if height < core.read_height && core.cursor.is_holding() {
            core.overwritten.push((height, core.stack[height]));
        }
        if !core.push_if_safe(height, state) {
            core.push_with_care(height, state);
        }
    }

    /// The topmost entry of a stack of `height`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn beneath(&self, height: usize) -> u32 {
        self.core.stack[height - 1]
    }

    /// The encoded action for the token that is held, on which `state` has a fork.
    #[cold]
    #[inline(never)]
    pub fn choose(&mut self, height: usize, state: u32) -> Option<u16> {
        let Core { choices, cursor, stack, .. } = &mut self.core;
        match choices.next(cursor, &mut self.source, &stack[..height], state) {
            Ok(action) => Some(action),
            Err(Failure::AtOnce) => {
                self.refuse_held();
                None
            }
            Err(Failure::Later) => None,
        }
    }

    /// Fails at `token`, the next one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refuse(&mut self, height: usize, state: u32, token: Lexeme) -> Option<()> {
        self.hold(height, state, token);
        self.refuse_held()
    }

    #[cold]
    #[inline(never)]
    fn refuse_held(&mut self) -> Option<()> {
        let config = self.core.go_back();
        let core = &mut self.core;
        core.cursor.refuse(&self.source, &core.stack[..core.read_height], &config)
    }

    /// Fails because the action of the text at `span` has.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, height: usize, state: u32, span: Span) -> Option<()> {
        self.look(height, state);
        let config = self.core.go_back();
        let core = &mut self.core;
        core.cursor.fail_action(&self.source, &core.stack[..core.read_height], &config, span)
    }

    pub fn report(&mut self) -> Box<Report> {
        self.core.cursor.report()
    }
}

impl Core<'_> {
    #[inline(always)]
    fn hold(&mut self, height: usize, state: u32, token: Lexeme) {
        self.cursor.hold(token);
        self.note_read(height, state);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_read(&mut self, height: usize, state: u32) {
        self.read_height = height;
        self.read_state = state;
        self.overwritten.clear();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_if_safe(&mut self, height: usize, state: u32) -> bool {
        let is_safe = height < self.safe_height;
        if is_safe {
            self.stack[height] = state;
        }
        is_safe
    }

    /// Once the stack has been tall, no height is safe any more: the depth meter and the simulator
    /// keep what they know about it, and so must hear of every push.
    #[cold]
    #[inline(never)]
    fn push_with_care(&mut self, height: usize, state: u32) {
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

    /// Makes the stack what it was when the held token was read, and gives the parser as it was then.
    fn go_back(&mut self) -> Config {
        while let Some((height, state)) = self.overwritten.pop() {
            self.stack[height] = state;
            self.cursor.note_push(height);
        }
        Config::new(&self.stack[..self.read_height], self.read_state)
    }

    /// Whether the token that has just been read will be taken.
    fn accepts_held(&mut self) -> bool {
        let config = self.go_back();
        self.cursor.accepts(&self.stack[..self.read_height], &config, self.cursor.held().kind)
    }
}
