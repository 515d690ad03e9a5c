//! The LL parser that runs its program from the tables, and what recursive descent shares with it.
//!
//! An error lists exactly the tokens that could have followed the last good one. But by the time a
//! bad token is refused, the parser may have let some nonterminals be empty because of it. With
//! `call ::= NAME arguments? ";"` on `f ]`, it fails at `";"`, though `(` would have done too. So
//! the parser notes the nonterminals that it has *passed* since the last token, and an error puts
//! them back in front of what remains: `arguments? ";"`.

use super::cursor::Cursor;
use super::spans::OpenSpan;
use super::{Listener, Origin};
use crate::error::Report;
use crate::lexer::Lexeme;
use crate::machine::{Config, Tables};
use crate::source::Source;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::ll::{Choice, Instruction, Operation};

/// After passing so many nonterminals, the parser makes sure of the token and notes no more.
const MOST_PASSED: usize = 32;

/// All of an LL parser but its stack, which methods take with the address of the present instruction.
pub(super) struct Predictive<'t, S: ?Sized> {
    passed: [u16; MOST_PASSED],
    /// Above [`MOST_PASSED`] once the next token is known to be good.
    passed_count: usize,
    pub span: OpenSpan,
    pub cursor: Cursor<'t, S>,
}

/// Parses all of `source` as the grammar's public rule number `entry`, and gives it back.
///
/// # Errors
/// The first syntax error or failed action.
pub fn parse<S: Source, L: Listener<S>>(
    tables: &Tables,
    entry: usize,
    source: S,
    listener: &mut L,
) -> Result<S, Box<Report>> {
    let mut parser = Predictive::new(tables, source);
    parser.run(Vec::new(), tables.entries.at(entry), listener)?;
    Ok(parser.cursor.source)
}

impl<'t, S: Source> Predictive<'t, S> {
    #[inline]
    pub fn new(tables: &'t Tables<'t>, source: S) -> Self {
        let cursor = Cursor::new(tables, source);
        Predictive { passed: [0; MOST_PASSED], passed_count: 0, span: OpenSpan::EMPTY, cursor }
    }

    /// This parser, for the methods that are compiled once for all sources.
    #[inline(always)]
    pub fn shared(&mut self) -> &mut Predictive<'t, dyn Source + '_> {
        self
    }

    /// Runs the program from `address` until it accepts, or would return to the top of `stack`.
    pub fn run<L: Listener<S>>(
        &mut self,
        mut stack: Vec<u32>,
        mut address: u32,
        listener: &mut L,
    ) -> Result<(), Box<Report>> {
        let (tables, floor) = (self.cursor.tables, stack.len());
        self.cursor.note_push(0);
        loop {
            let Instruction { operation, argument } = tables.ll.code.at(address as usize);
            match operation {
                Operation::Token | Operation::Accept => {
                    if self.look(&stack, address) != argument {
                        return Err(self.shared().unexpected(&stack, address));
                    }
                    if operation == Operation::Accept {
                        return Ok(());
                    }
                    let token = self.take();
                    self.span.cover(token.span());
                    address += 1;
                    self.shared().cursor.check_depth(&stack, address)?;
                    listener.shift(token, Origin::Input, &mut self.cursor.source);
                }
                Operation::Call | Operation::Jump => {
                    let row = tables.ll.choices.rows.at(argument.into());
                    if !row.is_constant {
                        self.look(&stack, address);
                    }
                    address = self.shared().enter(&mut stack, address, argument)?;
                }
                Operation::Reduce => {
                    if let Err(span) = listener.reduce(tables, argument) {
                        return Err(self.shared().action_failed(&stack, address, span));
                    }
                    address += 1;
                }
                Operation::Enter => {
                    listener.enter(argument);
                    address += 1;
                }
                Operation::Return if stack.len() == floor => return Ok(()),
                Operation::Return => address = stack.pop().unwrap_or_default(),
            }
        }
    }

    /// The kind of the next token.
    #[inline]
    fn look(&mut self, stack: &[u32], address: u32) -> u16 {
        if self.cursor.next.kind == Lexeme::UNREAD {
            self.read(stack, address);
        }
        self.cursor.next.kind
    }

    /// Reads the next token, whatever it is.
    #[inline(never)]
    pub fn read(&mut self, stack: &[u32], address: u32) -> u16 {
        let next = self.cursor.source.scan(self.cursor.next.end);
        self.cursor.next = next;
        if next.kind == Lexeme::UNREAD {
            self.shared().cursor.read(stack, address)
        } else {
            next.kind
        }
    }
}

impl<S: ?Sized> Predictive<'_, S> {
    #[inline(always)]
    pub fn take(&mut self) -> Lexeme {
        self.passed_count = 0;
        self.cursor.take()
    }

    /// Notes that `nonterminal` may be left empty, if there is room to.
    #[inline(always)]
    pub fn note_passed(&mut self, nonterminal: u16) -> bool {
        let has_room = self.passed_count < MOST_PASSED;
        if has_room {
            self.passed[self.passed_count] = nonterminal;
            self.passed_count += 1;
        }
        has_room
    }

    /// The parser as it could have been right after the last token.
    fn before_passing(&self, stack: &[u32], address: u32) -> Config {
        let mut config = Config::new(stack, address);
        for &nonterminal in self.passed.get(..self.passed_count).unwrap_or_default().iter().rev() {
            config.push(nonterminal.into());
        }
        config
    }
}

impl Predictive<'_, dyn Source + '_> {
    /// Carries out a `Call` or `Jump`, and gives the address of the production that it chooses.
    fn enter(
        &mut self,
        stack: &mut Vec<u32>,
        address: u32,
        nonterminal: u16,
    ) -> Result<u32, Box<Report>> {
        let tables = self.cursor.tables;
        let row = tables.ll.choices.rows.at(nonterminal.into());
        let production = match Choice::decode(row.default) {
            Choice::Production(only) => only,
            _ => self.choose(stack, address, nonterminal)?,
        };
        if tables.ll.code.at(address as usize).operation == Operation::Call {
            self.cursor.note_push(stack.len());
            stack.push(address + 1);
        }
        Ok(tables.ll.productions.at(production.into()).address)
    }

    /// The production of `nonterminal` for the next token, which has been read, and any after it.
    pub fn choose(
        &mut self,
        stack: &[u32],
        address: u32,
        nonterminal: u16,
    ) -> Result<u16, Box<Report>> {
        let production = match self.choice(nonterminal, self.cursor.next.kind) {
            Choice::Production(production) => Some(production),
            Choice::Deeper(row) => self.choose_further(stack, address, row),
            Choice::Error => None,
        };
        let Some(production) = production else { return Err(self.unexpected(stack, address)) };
        if !self.note_passed(nonterminal) {
            self.check_token(stack, address)?;
        }
        Ok(production)
    }

    fn choice(&self, row: u16, kind: u16) -> Choice {
        match kind {
            Lexeme::INVALID => Choice::Error,
            _ => Choice::decode(self.cursor.tables.ll.choices.at(row.into(), kind)),
        }
    }

    /// Goes on with an `LL(k)` decision at `row`, on tokens that will be read again.
    fn choose_further(&mut self, stack: &[u32], address: u32, mut row: u16) -> Option<u16> {
        let (mut config, mark) = (Config::new(stack, address), self.cursor.source.mark());
        let (mut token, mut seen) = (self.cursor.next, 1);
        let chosen = loop {
            config.push_ahead(token.kind);
            token = self.cursor.read_after(token.end, stack, &config);
            seen += 1;
            match self.choice(row, token.kind) {
                Choice::Production(production) => break Some(production),
                Choice::Deeper(deeper) => row = deeper,
                Choice::Error => break None,
            }
        };
        self.cursor.source.rewind(&mark);
        // Where the tokens may reach past the production, the row knows only that they can follow
        // it somewhere. If they cannot here, this is the last moment to see all the choices.
        let shortest = self.cursor.tables.ll.productions.at(chosen?.into()).shortest;
        chosen.filter(|_| seen <= shortest || self.cursor.accepts(stack, &config, token.kind))
    }

    /// With no more room to note what is passed, finds out now whether the next token is an error.
    #[cold]
    pub fn check_token(&mut self, stack: &[u32], address: u32) -> Result<(), Box<Report>> {
        if self.passed_count == MOST_PASSED {
            let config = self.before_passing(stack, address);
            if !self.cursor.accepts(stack, &config, self.cursor.next.kind) {
                return Err(self.cursor.unexpected(stack, &config));
            }
            self.passed_count += 1;
        }
        Ok(())
    }

    /// The error of a parser that cannot go on: at the next token or, under `LL(k)`, a later one.
    #[cold]
    pub fn unexpected(&mut self, stack: &[u32], address: u32) -> Box<Report> {
        let mut config = self.before_passing(stack, address);
        if self.cursor.accepts(stack, &config, self.cursor.next.kind) {
            config = Config::new(stack, address);
            loop {
                let cursor = &mut self.cursor;
                config.push_ahead(cursor.next.kind);
                cursor.previous = cursor.next.start;
                cursor.next = cursor.read_after(cursor.next.end, stack, &config);
                if !cursor.accepts(stack, &config, cursor.next.kind) {
                    break;
                }
            }
        }
        self.cursor.unexpected(stack, &config)
    }

    #[cold]
    pub fn action_failed(&mut self, stack: &[u32], address: u32, span: Span) -> Box<Report> {
        let config = self.before_passing(stack, address);
        self.cursor.action_failed(stack, &config, span)
    }
}
