//! The LL parser that runs its program from the tables, and what recursive descent shares with it.
//!
//! An error lists exactly the tokens that could have followed the last good one. But by the time a
//! bad token is refused, the parser may have let some nonterminals be empty because of it. With
//! `call ::= NAME arguments? ";"` on `f ]`, it fails at `";"`, though `(` would have done too. So
//! the parser notes the nonterminals that it has *passed* since the last token, and an error puts
//! them back in front of what remains: `arguments? ";"`.

use super::cursor::Cursor;
use super::spans::OpenSpan;
use super::{Listener, Origin, far_lookahead};
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{Config, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::ll::{Choice, Instruction, Operation};

/// After passing so many nonterminals, the parser makes sure of the token and notes no more.
const MAX_PASSED: usize = 32;

/// Where an LL parser is: at an address of its program, with the addresses to return to.
#[derive(Clone, Copy)]
pub(super) struct ProgramPoint<'s> {
    pub stack: &'s [u32],
    pub address: u32,
}

type ChooseFn = fn(&mut Predictive<'_>, &mut dyn Source, ProgramPoint<'_>, u16) -> Option<u16>;

/// All of an LL parser but its source and its [`ProgramPoint`].
#[repr(C)] // See `Descent`.
pub(super) struct Predictive<'t> {
    /// How many nonterminals were passed because of the token that is held. It is above [`MAX_PASSED`]
    /// once that token is known to be good.
    passed_count: usize,
    pub cursor: Cursor<'t>,
    passed: [u16; MAX_PASSED],
    pub span: OpenSpan,
    /// A pointer, so that a program holds the code only if a grammar looks past one token.
    choose_further: Option<ChooseFn>,
}

/// Parses all of `source` as the grammar's public rule number `entry`, and gives it back.
///
/// # Errors
/// The first syntax error or failed action.
#[inline]
pub fn parse<S: Source>(
    tables: &Tables,
    entry: usize,
    mut source: S,
    listener: &mut impl Listener<S>,
) -> Result<S, Box<Report>> {
    let mut parser = Predictive::new(tables);
    match parser.run(
        &mut source,
        ProgramPoint { stack: &[], address: tables.entries.at(entry) },
        listener,
    ) {
        Some(()) => Ok(source),
        None => Err(parser.cursor.report()),
    }
}

impl<'t> Predictive<'t> {
    #[inline(always)]
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Predictive {
            cursor: Cursor::new(tables),
            passed_count: 0,
            passed: [0; MAX_PASSED],
            span: OpenSpan::EMPTY,
            choose_further: if tables.looks_far() { Some(far_lookahead::choose) } else { None },
        }
    }

    /// Runs the program from `start` until it accepts, or would return to the top of that stack.
    pub fn run<S: Source>(
        &mut self,
        source: &mut S,
        start: ProgramPoint,
        listener: &mut impl Listener<S>,
    ) -> Option<()> {
        let tables = self.cursor.tables;
        let mut stack = start.stack.to_vec();
        let mut address = start.address;
        self.cursor.note_push(0);
        loop {
            let Instruction { operation, argument } = tables.ll.code.at(address as usize);
            let point = ProgramPoint { stack: &stack, address };
            match operation {
                Operation::Token | Operation::Accept => {
                    let token = self.look(source, point);
                    if token.kind != argument {
                        return self.refuse(source, point);
                    }
                    if operation == Operation::Accept {
                        return Some(());
                    }
                    self.cursor.take(token);
                    self.span.cover(token.span());
                    address += 1;
                    self.cursor.check_depth(source, &stack, address)?;
                    listener.shift(token, Origin::Input, source);
                }
                Operation::Call | Operation::Jump => {
                    let production =
                        match Choice::decode(tables.ll.choices.rows.at(argument.into()).default) {
                            Choice::Production(only) => only,
                            _ => {
                                self.look(source, point);
                                self.choose(source, point, argument)?
                            }
                        };
                    if operation == Operation::Call {
                        self.push(&mut stack, address + 1);
                    }
                    address = tables.ll.productions.at(production.into()).address;
                }
                Operation::Reduce => {
                    if let Err(span) = listener.reduce(tables, argument) {
                        return self.fail_action(source, point, span);
                    }
                    address += 1;
                }
                Operation::Enter => {
                    listener.enter(argument);
                    address += 1;
                }
                Operation::Return if stack.len() == start.stack.len() => return Some(()),
                Operation::Return => address = stack.pop()?,
            }
        }
    }

    fn push(&mut self, stack: &mut Vec<u32>, address: u32) {
        self.cursor.note_push(stack.len());
        stack.push(address);
    }

    /// The next token, which is then held.
    #[inline(always)]
    pub fn look(&mut self, source: &mut impl Source, point: ProgramPoint) -> Lexeme {
        if !self.cursor.is_holding() {
            self.read(source, self.cursor.at, point);
        }
        self.cursor.held()
    }

    #[inline(never)]
    pub fn read(&mut self, source: &mut impl Source, at: usize, point: ProgramPoint) {
        self.passed_count = 0;
        self.cursor.read(source, at, point.stack, point.address);
    }

    /// Keeps `token`, the next one, for the next look.
    #[inline(always)]
    pub fn hold(&mut self, token: Lexeme) {
        if !self.cursor.is_holding() {
            self.passed_count = 0;
            self.cursor.hold(token);
        }
    }

    /// The production of `nonterminal` for the token that is held, and any after it.
    pub fn choose(
        &mut self,
        source: &mut dyn Source,
        point: ProgramPoint,
        nonterminal: u16,
    ) -> Option<u16> {
        let production =
            match (self.choice(nonterminal, self.cursor.held().kind), self.choose_further) {
                (Choice::Production(production), _) => production,
                (Choice::Deeper(row), Some(choose_further)) => {
                    choose_further(self, source, point, row)?
                }
                _ => {
                    self.refuse(source, point);
                    return None;
                }
            };
        if !self.note_passed(nonterminal) {
            self.check_token(source, point)?;
        }
        Some(production)
    }

    pub fn choice(&self, row: u16, kind: u16) -> Choice {
        match kind {
            Lexeme::INVALID => Choice::Error,
            _ => Choice::decode(self.cursor.tables.ll.choices.at(row.into(), kind)),
        }
    }

    /// Notes that `nonterminal` may be left empty, if there is room to.
    #[inline(always)]
    pub fn note_passed(&mut self, nonterminal: u16) -> bool {
        let has_room = self.passed_count < MAX_PASSED;
        if has_room {
            self.passed[self.passed_count] = nonterminal;
            self.passed_count += 1;
        }
        has_room
    }

    /// With no more room to note what is passed, finds out now whether the next token is an error.
    #[cold]
    pub fn check_token(&mut self, source: &dyn Source, point: ProgramPoint) -> Option<()> {
        if self.passed_count == MAX_PASSED {
            if !self.accepts_next(point) {
                return self.refuse(source, point);
            }
            self.passed_count += 1;
        }
        Some(())
    }

    pub fn accepts_next(&mut self, point: ProgramPoint) -> bool {
        self.cursor.accepts(point.stack, &self.before_passing(point), self.cursor.held().kind)
    }

    /// The parser as it could have been right after the last token.
    #[inline(never)]
    fn before_passing(&self, point: ProgramPoint) -> Config {
        let mut config = Config::new(point.stack, point.address);
        for &nonterminal in self.passed.get(..self.passed_count).unwrap_or_default().iter().rev() {
            config.push(nonterminal.into());
        }
        config
    }

    /// Fails at the token that is held.
    #[cold]
    #[inline(never)]
    pub fn refuse(&mut self, source: &dyn Source, point: ProgramPoint) -> Option<()> {
        self.cursor.refuse(source, point.stack, &self.before_passing(point))
    }

    /// Fails because the action of the text at `span` has.
    #[cold]
    pub fn fail_action(
        &mut self,
        source: &mut impl Source,
        point: ProgramPoint,
        span: Span,
    ) -> Option<()> {
        self.look(source, point);
        self.cursor.fail_action(source, point.stack, &self.before_passing(point), span)
    }
}
