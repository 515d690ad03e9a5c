//! Runs a grammar on some input, with the machine and the packed tables of a generated parser.

pub mod trace;
pub mod tree;

use crate::message::{Document, Message, position};
use grammar_core::bnf::ReductionId;
use grammar_core::diagnostic::Note;
use grammar_core::ids::IdVec;
use grammar_core::lexer::Lexer;
use grammar_core::model::{AlternativeRef, Grammar, TokenId};
use grammar_core::pack;
use grammar_core::parser::Parser;
use grammar_runtime::__private::{
    External, Failures, Input, Lexeme, Lexer as TableLexer, LexerTables, Listener, NoScanner,
    Origin, Report, ScanFn, Slot, Source, Strategy, Tables, Text, recover,
};
use grammar_runtime::{Error, ErrorKind, Span};

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};
use std::convert::Infallible;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

/// The most steps of a parse that can be shown. The parser goes on after that, to give its verdict.
pub const MAX_STEPS: usize = 4_000_000;

/// What a parser did, in postfix order.
#[derive(Clone, PartialEq)]
pub enum Step {
    /// The range is `None` for a token that recovery made up.
    Token(TokenId, Option<Range<usize>>),
    Reduce(ReductionId),
    /// An `error` alternative gave up the last slot.
    Discard,
}

struct Recorder {
    steps: Vec<Step>,
    failures: Failures<Infallible>,
}

impl Recorder {
    /// One step beyond the limit is kept, to show that it was passed.
    fn record(&mut self, step: Step) {
        if self.steps.len() <= MAX_STEPS {
            self.steps.push(step);
        }
    }
}

impl<S> Listener<S> for Recorder {
    fn shift(&mut self, token: Lexeme, origin: Origin, _: &mut S) {
        let range = (origin == Origin::Input).then(|| token.span().range());
        self.record(Step::Token(TokenId(token.kind.into()), range));
    }

    fn reduce(&mut self, _: &Tables, reduction: u16) -> Result<(), Span> {
        self.record(Step::Reduce(ReductionId(reduction.into())));
        Ok(())
    }

    fn error(&mut self, report: Box<Report>) {
        self.failures.add_syntax(report);
    }

    fn discard(&mut self, _: Slot) {
        self.record(Step::Discard);
    }
}

pub struct Outcome {
    pub steps: Vec<Step>,
    pub errors: Vec<Error<Infallible>>,
    /// Whether the steps make a whole tree, perhaps after repairs.
    pub finished: bool,
}

/// Cuts input into tokens: with the grammar's lexer or, for `extern` tokens, into their names.
pub struct Tokenizer {
    packed: Option<Vec<u8>>,
    scans: Vec<ScanFn>,
    has_indent: bool,
    words: HashMap<Vec<u8>, u16>,
}

thread_local! {
    /// Where the lexer first needed one of the user's `scan` functions.
    static SCANNED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

fn missing_scan(_: &str, _: &[u8], start: usize, end: usize) -> Option<usize> {
    SCANNED.set(SCANNED.get().or(Some((start, end))));
    None
}

/// A word that names no `extern` token.
struct Unknown<'i>(&'i [u8]);

impl fmt::Debug for Unknown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no `extern` token is called `{}`", String::from_utf8_lossy(self.0))
    }
}

impl Tokenizer {
    pub fn new(grammar: &Grammar, lexer: Option<&Lexer>) -> Self {
        let tokens = grammar.tokens.ids().skip(2).filter(|_| lexer.is_none());
        let names = tokens.clone().map(|id| (grammar.tokens[id].name.clone(), id));
        let words = tokens.map(|id| (word_for(grammar, id), id)).chain(names);
        Tokenizer {
            packed: lexer.map(|lexer| pack::lexer(grammar, lexer)),
            scans: vec![missing_scan; grammar.lexicon.matchers.len()],
            has_indent: grammar.lexicon.indent.is_some(),
            words: words.map(|(word, id)| (word.into_bytes(), id.0 as u16)).collect(),
        }
    }

    fn tables(&self) -> Option<LexerTables<'_>> {
        SCANNED.set(None);
        let tables =
            LexerTables::new(self.packed.as_ref()?).with_extensions(&self.scans).with_readings();
        Some(if self.has_indent { tables.with_indent() } else { tables })
    }

    fn words<'i>(
        &self,
        input: &'i [u8],
    ) -> impl Iterator<Item = (Result<u16, Unknown<'i>>, Range<usize>)> {
        let mark = "\u{FEFF}".as_bytes();
        let mut start = if input.starts_with(mark) { mark.len() } else { 0 };
        input[start..].split(u8::is_ascii_whitespace).filter_map(move |word| {
            let range = start..start + word.len();
            start = range.end + 1;
            (!word.is_empty()).then(|| (self.words.get(word).copied().ok_or(Unknown(word)), range))
        })
    }

    /// All the tokens, for a parser that has no say in how they are read.
    pub fn tokens(
        &self,
        input: &[u8],
        shown: &Rc<Document>,
        most: usize,
    ) -> Result<Vec<(TokenId, Range<usize>)>, Message> {
        let too_many = || {
            Message::error("too-large", format!("this class takes at most {most} tokens"))
                .help("use an LL or LR class")
        };
        let invalid = |text: String, range| Message::error("invalid-token", text).at(shown, range);
        let Some(tables) = self.tables() else {
            let token = |(kind, range)| match kind {
                Ok(kind) => Ok((TokenId(u32::from(kind)), range)),
                Err(unknown) => Err(invalid(format!("{unknown:?}"), range)),
            };
            if self.words(input).nth(most).is_some() {
                return Err(too_many());
            }
            return self.words(input).map(token).collect();
        };
        let (mut lexer, mut tokens) =
            (TableLexer::new(&tables, Input::from_bytes(input)), Vec::new());
        loop {
            match lexer.next() {
                Lexeme { kind: Lexeme::END, .. } => return Ok(tokens),
                Lexeme { kind: Lexeme::INVALID, .. } => {
                    let fault = lexer.fault();
                    let error = || invalid(fault.to_string(), fault.span.range());
                    return Err(needs_scan(shown).unwrap_or_else(error));
                }
                _ if tokens.len() == most => return Err(too_many()),
                Lexeme { kind, start, end } => tokens.push((TokenId(kind.into()), start..end)),
            }
        }
    }
}

/// How an `extern` token is written in the input: as its literal, or else by its name.
pub fn word_for(grammar: &Grammar, token: TokenId) -> String {
    let token = &grammar.tokens[token];
    let is_free = |text: &&String| grammar.tokens.iter().all(|other| other.name != **text);
    let literal = token.literal.as_ref().filter(|_| token.name.starts_with('"')).filter(is_free);
    literal
        .filter(|text| !text.contains(['\n', '\r', '\t']))
        .unwrap_or(&token.name)
        .replace(' ', "_")
}

/// The error, if the last input ran into a `scan` function.
pub fn needs_scan(shown: &Rc<Document>) -> Option<Message> {
    let (start, end) = SCANNED.get()?;
    let text = "only a compiled parser can read on from here, because that takes a `scan` function";
    Some(Message::error("needs-scan", text).at(shown, start..end))
}

pub struct Runner<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
    pub parser: &'a Parser,
    tokenizer: Tokenizer,
    packed: Vec<u8>,
    /// The alternative that each reduction finishes, if it finishes one.
    finishes: IdVec<ReductionId, Option<AlternativeRef>>,
}

impl<'a> Runner<'a> {
    /// `None` for a left-recursive grammar.
    pub fn new(grammar: &'a Grammar, lexer: Option<&'a Lexer>, parser: &'a Parser) -> Option<Self> {
        let (bnf, packed) = (parser.bnf(), pack::parser(grammar, parser)?);
        let mut finishes = IdVec::filled(None, bnf.reductions.len());
        for production in bnf.productions.iter() {
            for &(_, id) in &production.reductions {
                finishes[id] = bnf.reductions[id].node.and(production.alternative);
            }
        }
        let tokenizer = Tokenizer::new(grammar, lexer);
        Some(Runner { grammar, lexer, parser, tokenizer, packed, finishes })
    }

    /// Parses from the first public rule. `input` is UTF-8, unless the grammar has `#[bytes]`.
    pub fn run(&self, input: &[u8], recover: bool) -> Outcome {
        let tables = match self.parser {
            Parser::Lr { .. } => Tables::lr(&self.packed),
            _ => Tables::ll(&self.packed),
        };
        let strategy = if recover { Strategy::Full } else { Strategy::Stop };
        match self.tokenizer.tables() {
            Some(lexer) => {
                drive(&tables, Text::new(&lexer, Input::from_bytes(input), NoScanner), strategy)
            }
            None => {
                let source = External::new(self.tokenizer.words(input), |kind: u16| (kind, kind));
                drive(&tables, source, strategy)
            }
        }
    }

    /// Another parse of valid `input`, if it has one. A fork takes the first of the readings in the order
    /// of its choices, so with that order reversed it takes the last.
    pub fn second_reading(&self, input: &[u8], first: &Outcome) -> Option<Outcome> {
        if !self.parser.has_forks() || !first.errors.is_empty() {
            return None;
        }
        let mut contrary = self.parser.clone();
        if let Parser::Lr { table, .. } = &mut contrary {
            for fork in &mut table.forks {
                fork.choices.reverse();
            }
        }
        let last = Runner::new(self.grammar, self.lexer, &contrary)?.run(input, false);
        (last.finished && last.steps != first.steps).then_some(last)
    }

    /// The alternatives in the parse of `input`, if it is a sentence and is cut into `tokens`.
    pub fn alternatives_used(
        &self,
        input: &[u8],
        tokens: &[TokenId],
    ) -> Option<BTreeSet<AlternativeRef>> {
        let outcome = self.run(input, false);
        let finished = outcome.steps.iter().filter_map(|step| match *step {
            Step::Reduce(reduction) => self.finishes[reduction],
            _ => None,
        });
        let taken = outcome.steps.iter().filter_map(|step| match step {
            Step::Token(token, _) => Some(token),
            _ => None,
        });
        (outcome.errors.is_empty() && taken.eq(tokens)).then(|| finished.collect())
    }
}

fn drive(tables: &Tables, mut source: impl Source, strategy: Strategy) -> Outcome {
    let mut recorder = Recorder { steps: Vec::new(), failures: Failures::going_on() };
    let finished = recover(tables, 0, &mut source, &mut recorder, strategy);
    let errors = recorder.failures.recovered(Some(()), None).errors;
    Outcome { steps: recorder.steps, errors, finished }
}

pub fn syntax_error(error: &Error<Infallible>, shown: &Rc<Document>) -> Message {
    let code = match error.kind() {
        ErrorKind::UnexpectedEnd => "unexpected-end",
        ErrorKind::InvalidToken => "invalid-token",
        ErrorKind::TooDeep => "too-deep",
        ErrorKind::TooAmbiguous => "too-ambiguous",
        _ => "unexpected-token",
    };
    let line = error.to_string();
    let text = line.split_once(": ").map_or(&*line, |(_position, text)| text);
    let mut message = Message::error(code, text).at(shown, error.span().range());
    message.notes.extend(error.unclosed().map(|opener| {
        let (line, column) = position(&shown.text, opener.start);
        Note::Note(format!("what is still open starts at {line}:{column}"))
    }));
    let expected: Vec<_> = error.expected().collect();
    message.details =
        vec![("expected", expected.into()), ("incomplete", error.is_incomplete().into())];
    message
}
