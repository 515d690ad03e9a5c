//! Syntax errors.

pub(crate) mod diagnose;
#[cfg(feature = "miette")]
mod miette;
mod position;
mod render;

use crate::Span;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};
pub(crate) use position::Position;

/// What actions fail with, unless the grammar declares `type Error`.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why a text could not be parsed, and where.
///
/// `E` is what the grammar's actions fail with. The error borrows nothing, so `?` carries it into
/// a `Box<dyn Error>`.
///
/// ```
/// # use grammar_runtime::{grammar, ErrorKind};
/// grammar! {
///     grammar List: LL(1);
///     list ::= "[" r"[0-9]+" ** "," "]";
/// }
///
/// let error = List::parse_list("[1 2]").unwrap_err();
/// assert_eq!(error.to_string(), "1:4: expected `,` or `]`, found `2`");
/// assert_eq!(error.span().range(), 3..4);
/// assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError> {
    kind: ErrorKind<E>,
    report: Box<Report>,
}

/// The kinds of [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = BoxError> {
    /// A token that cannot come next.
    UnexpectedToken,
    /// The input ended too early.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidToken,
    /// Nesting beyond the grammar's `#[max_depth]`.
    TooDeep,
    /// An action failed.
    Action(E),
}

/// One change that recovery made to the input in order to go on. See [`Error::repairs`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was assumed.
    #[non_exhaustive]
    Inserted {
        /// The token, named as in [`Error::expected`].
        token: String,
        /// The offset at which it was assumed.
        at: usize,
    },
    /// One or more tokens were left out.
    #[non_exhaustive]
    Deleted {
        /// Their text.
        span: Span,
    },
    /// A token was read as another.
    #[non_exhaustive]
    Replaced {
        /// The text that was there.
        span: Span,
        /// What it was read as, named as in [`Error::expected`].
        token: String,
    },
}

/// What `recover_…` returns.
///
/// ```
/// # use grammar_runtime::grammar;
/// grammar! {
///     grammar Words;
///     token WORD = r"[a-z]+";
///     #[recover]
///     pub words -> Vec<&'input str> ::= "(" WORD ** "," ")";
/// }
///
/// let recovered = Words::recover_words("(a b, c");
/// assert_eq!(recovered.value, Some(vec!["a", "b", "c"]));
/// assert_eq!(recovered.errors.len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<T, E = BoxError> {
    /// The value, without the parts that could not be built; `None` if the whole could not.
    pub value: Option<T>,
    /// The errors in the order found. It is empty exactly if the input is valid.
    pub errors: Vec<Error<E>>,
}

/// All of an error that does not depend on `E`, so that no user's crate compiles the code for it.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub(crate) kind: ErrorKind<()>,
    pub(crate) span: Span,
    /// `None` while the text is unknown, as with `extern` tokens.
    pub(crate) position: Option<Position>,
    /// Empty for a failed action.
    pub(crate) message: String,
    pub(crate) expected: Vec<String>,
    pub(crate) incomplete: bool,
    pub(crate) repairs: Vec<Repair>,
    /// The repairs in words.
    pub(crate) remedy: String,
    pub(crate) opened: Option<Span>,
}

impl Report {
    pub(crate) fn new(kind: ErrorKind<()>, span: Span, text: Option<&[u8]>) -> Box<Report> {
        Box::new(Report {
            kind,
            span,
            position: text.map(|text| Position::of(text, span.start)),
            message: String::new(),
            expected: Vec::new(),
            incomplete: false,
            repairs: Vec::new(),
            remedy: String::new(),
            opened: None,
        })
    }

    fn write_message(&self, f: &mut dyn fmt::Write, failure: Option<&dyn Display>) -> fmt::Result {
        write!(f, "{}", failure.unwrap_or(&self.message))?;
        if self.remedy.is_empty() { Ok(()) } else { write!(f, "; {}", self.remedy) }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, failure: Option<&dyn Display>) -> fmt::Result {
        match self.position {
            Some(position) => write!(f, "{position}: ")?,
            None => write!(f, "offset {}: ", self.span.start)?,
        }
        self.write_message(f, failure)
    }

    fn debug(&self, f: &mut fmt::Formatter<'_>, kind: &dyn Debug) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", kind).field("span", &self.span.range());
        if !self.message.is_empty() {
            fields.field("message", &fmt::from_fn(|f| self.write(f, None)));
        }
        fields.finish()
    }
}

impl<E> Error<E> {
    /// `failure` is asked for only if `report` is that of a failed action.
    pub(crate) fn new(report: Box<Report>, failure: impl FnOnce() -> Option<E>) -> Self {
        let kind = match report.kind {
            ErrorKind::UnexpectedToken => ErrorKind::UnexpectedToken,
            ErrorKind::UnexpectedEnd => ErrorKind::UnexpectedEnd,
            ErrorKind::InvalidToken => ErrorKind::InvalidToken,
            ErrorKind::TooDeep => ErrorKind::TooDeep,
            ErrorKind::Action(()) => ErrorKind::Action(failure().expect("an action has failed")),
        };
        Error { kind, report }
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.kind
    }

    /// What went wrong, by value: the way to take a failed action's error out.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind
    }

    /// The token at fault or, for a failed action, the text of its alternative.
    pub fn span(&self) -> Span {
        self.report.span
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self) -> usize {
        self.report.position.map_or(1, |position| position.line)
    }

    /// The column at which the span starts, from 1, in characters.
    pub fn column(&self) -> usize {
        self.report.position.map_or(self.report.span.start + 1, |position| position.column)
    }

    /// Works out the line and column in `source`. Only a grammar with `extern` tokens needs
    /// this: its parser never sees the text, and counts the input as one line of bytes.
    #[must_use]
    pub fn located_in(mut self, source: impl AsRef<[u8]>) -> Self {
        self.report.position = Some(Position::of(source.as_ref(), self.report.span.start));
        self
    }

    /// Whether more input could mend the error, so that a prompt should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report.incomplete
    }

    /// Exactly the tokens that could have come next, in the order in which the grammar first
    /// mentions them. A literal is in backticks, any other token has its label or name, and
    /// `end of input` comes last.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.report.expected.iter().map(String::as_str)
    }

    /// What `recover_…` or `tree_…` did to go on, in the order of the input.
    pub fn repairs(&self) -> &[Repair] {
        &self.report.repairs
    }

    /// The opening bracket, if the error is that one was never closed.
    pub fn unclosed(&self) -> Option<Span> {
        self.report.opened
    }
}

impl<E: Display> Error<E> {
    /// The error with its line of `source` and a caret, for people to read.
    ///
    /// ```text
    /// error: expected `,` or `]`, found `2`
    ///  --> list.txt:1:4
    ///   |
    /// 1 | [1 2]
    ///   |    ^
    /// ```
    pub fn render(&self, source: impl AsRef<[u8]>, file_name: impl Display) -> String {
        render::render(&self.report, self.failure(), source.as_ref(), &file_name)
    }

    fn failure(&self) -> Option<&dyn Display> {
        match &self.kind {
            ErrorKind::Action(failure) => Some(failure),
            _ => None,
        }
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.write(f, self.failure())
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.debug(f, &self.kind)
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {}
