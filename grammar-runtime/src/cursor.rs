//! What recursive descent and directly coded LR parsers run on.
//!
//! They keep no record for errors: they only fail. The table-driven machine then reads the input
//! again, without actions, and says exactly what was wrong. It also takes over wherever recursion
//! goes deep, so that no input can overflow the stack.

use crate::driver::Driver;
use crate::error::Report;
use crate::lexer::{Lexeme, LexerTables, Scanner};
use crate::machine::{Machine, Tables};
use crate::run::Run;
use crate::text::{Input, TextSource};
use crate::{Error, ErrorKind, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// Recursive descent hands over to the machine when it has used this much of the stack.
const STACK_BYTES: usize = 256 * 1024;

/// The byte at `at`, or 256 at the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte_at(bytes: &[u8], at: usize) -> u32 {
    if at < bytes.len() { bytes[at] as u32 } else { 256 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_at(bytes: &[u8], at: usize, text: &[u8]) -> bool {
    bytes.get(at..at.wrapping_add(text.len())) == Some(text)
}

pub struct Cursor<'i> {
    pub input: Input<'i>,
    /// Where the next token starts.
    pub at: usize,
    /// Where the last one ended.
    pub end: usize,
    /// How much deeper the parser may go by itself.
    levels: usize,
    /// Stacks grow downwards on every target that Rust supports.
    stack_floor: usize,
    /// The last token that the lexer's tables were asked for.
    cached: Lexeme,
    scanner: Scanner<'i>,
    tables: &'static Tables<'static>,
    lexer: &'static LexerTables<'static>,
    entry: usize,
    is_measured: bool,
    failed_action: Option<Span>,
}

impl<'i> Cursor<'i> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        tables: &'static Tables<'static>,
        lexer: &'static LexerTables<'static>,
        entry: usize,
        input: Input<'i>,
    ) -> Self {
        let mut cursor = Cursor {
            input,
            at: 0,
            end: 0,
            levels: tables.max_depth,
            stack_floor: stack_address().saturating_sub(STACK_BYTES),
            cached: Lexeme { kind: Lexeme::END, start: usize::MAX, end: 0 },
            scanner: input.scanner(lexer),
            tables,
            lexer,
            entry,
            is_measured: false,
            failed_action: None,
        };
        // Only the lexer's tables know about a byte-order mark.
        if input.bytes.first() == Some(&0xEF) {
            cursor.at = cursor.skip_by_table(0);
        }
        cursor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&self) -> u32 {
        byte_at(self.input.bytes, self.at)
    }

    /// The lexeme at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexeme(&mut self, at: usize) -> Lexeme {
        if self.cached.start != at {
            self.lex(at);
        }
        self.cached
    }

    #[inline(never)]
    fn lex(&mut self, at: usize) {
        self.cached = self.scanner.lex_at(at);
    }

    /// The kind of the next token. `first` has it for each byte that starts only one, or else 255.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&mut self, first: &[u8; 257]) -> u16 {
        match first[self.byte() as usize] {
            u8::MAX => self.lexeme(self.at).kind,
            kind => kind.into(),
        }
    }

    /// Where the next token ends, or 0 if the text there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token_end(&mut self) -> usize {
        let lexeme = self.lexeme(self.at);
        if lexeme.kind == Lexeme::INVALID { 0 } else { lexeme.end }
    }

    /// [`Self::token_end`], where generated code has left a rare case to the tables.
    #[cold]
    #[inline(never)]
    pub fn rare_token_end(&mut self) -> usize {
        self.token_end()
    }

    /// The end of the skipped text at `at`, which is `at` if there is none.
    #[inline(never)]
    pub fn skip_by_table(&mut self, at: usize) -> usize {
        let lexeme = self.lexeme(at);
        if lexeme.kind == Lexeme::SKIPPED { lexeme.end } else { at }
    }

    /// The kind of the token that `count` others come before.
    pub fn kind_ahead(&mut self, count: usize) -> u16 {
        let mut lexeme = self.lexeme(self.at);
        for _ in 0..count {
            self.scanner.seek(lexeme.end);
            lexeme = self.scanner.next();
        }
        lexeme.kind
    }

    /// The text of the last token, which began at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self, start: usize) -> &'i str {
        &self.input.text[start..self.end]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bytes(&self, start: usize) -> &'i [u8] {
        &self.input.bytes[start..self.end]
    }

    /// Counts a level of recursion, unless it is one too many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend(&mut self) -> bool {
        let may = self.levels > 0 && stack_address() > self.stack_floor;
        self.levels -= usize::from(may);
        may
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ascend(&mut self) {
        self.levels += 1;
    }

    /// Whether the input nests too deeply. It is asked once the parser's own count, which takes
    /// in right recursion, has passed the limit.
    #[cold]
    fn is_too_deep(&mut self) -> bool {
        !core::mem::replace(&mut self.is_measured, true)
            && self.first_error(usize::MAX).is_some_and(|error| error.kind == ErrorKind::TooDeep)
    }

    /// A run of the machine over one `nonterminal` from here, unless the input nests too deeply.
    #[cold]
    pub fn hand_over(&mut self, nonterminal: u16) -> Option<(Run<'static>, TextSource<'i>)> {
        if self.is_too_deep() {
            return None;
        }
        let mut run = Run::on(Machine::for_nonterminal(self.tables, nonterminal));
        run.token.0.end = self.end;
        self.scanner.seek(self.at);
        Some((run, TextSource::resuming(self.scanner.clone(), self.input.bytes)))
    }

    /// Goes on after what `run` has read. Returns whether it succeeded.
    #[cold]
    pub fn take_back(&mut self, run: &Run, source: TextSource<'i>) -> bool {
        self.scanner = source.scanner;
        self.end = run.token.0.end;
        self.scanner.seek(self.end);
        self.at = self.scanner.next().start;
        let action = run.reports.first().filter(|report| report.kind == ErrorKind::Action(()));
        self.failed_action = action.map(|report| report.span);
        run.reports.is_empty()
    }

    #[cold]
    pub fn fail_action(&mut self, span: Span) {
        self.failed_action = Some(span);
    }

    /// The error of a parser that has failed. `failure` is that of its action, if one failed.
    #[cold]
    pub fn error<E>(&self, failure: Option<E>) -> Error<E> {
        Error::new(self.report(), || failure)
    }

    /// The machine runs no action before it has accepted the token after it. So that all parsers
    /// agree, an error at that token comes before the action's.
    fn report(&self) -> Box<Report> {
        let limit = if self.failed_action.is_some() { self.at } else { usize::MAX };
        self.first_error(limit).unwrap_or_else(|| {
            let span = self.failed_action.expect("the machine refuses what the parser refuses");
            Report::new(ErrorKind::Action(()), span, Some(self.input.bytes))
        })
    }

    fn first_error(&self, limit: usize) -> Option<Box<Report>> {
        let driver = Driver::new(Machine::new(self.tables, self.entry));
        driver.first_error(&mut TextSource::new(self.lexer, self.input), limit)
    }
}

/// Hears what a parser with no actions reads, as tokens and reductions in postfix order.
pub trait Listener {
    fn token(&mut self, kind: u16, start: usize, end: usize);
    /// The last `slots` become one.
    fn join(&mut self, slots: usize);
    /// The last `slots` are a match of `rule`.
    fn finish(&mut self, slots: usize, rule: u16);
}

impl Listener for () {
    #[inline(always)]
    fn token(&mut self, _: u16, _: usize, _: usize) {}
    #[inline(always)]
    fn join(&mut self, _: usize) {}
    #[inline(always)]
    fn finish(&mut self, _: usize, _: u16) {}
}

/// The stack of a directly coded LR parser.
pub struct States(Vec<u8>);

impl States {
    pub fn new(first: u8) -> Self {
        let mut states = Vec::with_capacity(32);
        states.push(first);
        States(states)
    }

    /// Returns `false` if the input nests too deeply.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, cursor: &mut Cursor, state: u8) -> bool {
        self.0.push(state);
        self.0.len() <= cursor.levels || !cursor.is_too_deep()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, count: usize) {
        self.0.truncate(self.0.len() - count);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> u8 {
        self.0[self.0.len() - 1]
    }
}

/// `Vec::push`. That one must be able to drop `item` if growing panics, so it builds `item` on the
/// stack and copies it, in loads that stall on the stores just made. This builds it in place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    if list.len() == list.capacity() {
        list.reserve(1);
    }
    if list.len() != list.capacity() {
        list.push(ManuallyDrop::into_inner(item));
    }
}

/// Stands where generated code needs a value of any type, and cannot get to.
pub fn never<T>() -> T {
    unreachable!("a generated parser has reached code that it cannot reach")
}

/// The span of a match that began when the next token was at `start`, and whose last ended at `end`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span(start: usize, end: usize) -> Span {
    Span { start: start.min(end), end }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}
