//! Syntax errors: what users get back, the data behind it, and its wording.

mod causes;
mod failures;
mod fault;
#[cfg(feature = "miette")]
mod miette;
mod remedy;
mod render;
mod report;

pub use causes::Causes;
use causes::SourceFn;
pub use failures::Failures;
pub(crate) use failures::MAX_ERRORS;
pub(crate) use fault::is_quote;
pub use fault::{Cause, Enclosure, Fault};
pub use remedy::Repair;
pub(crate) use remedy::{Remedy, RepairDetail};
pub use report::Report;
pub(crate) use report::{Opener, Problem, Shown};

use crate::text::{Position, Span};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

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
#[derive(Clone)]
pub struct Error<E = BoxError> {
    kind: ErrorKind<E>,
    report: Box<Report>,
    source: SourceFn<E>,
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
    /// Following all the choices of a `#[fork]`, or of the class `GLR`, took too many steps.
    TooAmbiguous,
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

impl<E> Error<E> {
    /// `failure` is used only if `report` is that of a failed action.
    fn new(report: Box<Report>, failure: Option<E>, source: SourceFn<E>) -> Self {
        let kind = match report.problem {
            Problem::UnexpectedToken { .. } | Problem::WrongMode { is_token: true, .. } => {
                ErrorKind::UnexpectedToken
            }
            Problem::UnexpectedEnd | Problem::EndOfPrefix => ErrorKind::UnexpectedEnd,
            Problem::NoToken(_)
            | Problem::WrongMode { .. }
            | Problem::BadText(_)
            | Problem::LexerFailed(_)
            | Problem::TooLongForTree => ErrorKind::InvalidToken,
            Problem::TooDeep { .. } => ErrorKind::TooDeep,
            Problem::TooAmbiguous => ErrorKind::TooAmbiguous,
            Problem::ActionFailed => ErrorKind::Action(failure.expect("an action has failed")),
        };
        Error { kind, report, source }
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
        self.report.position.line_and_column().0
    }

    /// The column at which the span starts, from 1, in characters.
    pub fn column(&self) -> usize {
        self.report.position.line_and_column().1
    }

    /// Works out the line and column in `source`. Only a grammar with `extern` tokens needs
    /// this: its parser never sees the text, and counts the input as one line of bytes.
    #[must_use]
    pub fn located_in(mut self, source: impl AsRef<[u8]>) -> Self {
        self.report.position = Position::of(Some(source.as_ref()), self.report.span.start);
        self
    }

    /// Whether more input could mend the error, so that a prompt should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report.is_incomplete
    }

    /// Exactly the tokens that could have come next, in the order in which the grammar first
    /// mentions them. A literal is in backticks, any other token has its label or name, and
    /// `end of input` comes last.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.report.expected.iter().map(String::as_str)
    }

    /// What `recover_…` or `tree_…` did to go on, in the order of the input.
    pub fn repairs(&self) -> &[Repair] {
        self.report.remedy.as_ref().map_or(&[], |remedy| &remedy.repairs)
    }

    /// The opening bracket, if the error is that one was never closed.
    pub fn unclosed(&self) -> Option<Span> {
        self.report.unclosed()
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
        render::render(&self.report, self.message(), source.as_ref(), &file_name)
    }

    fn message(&self) -> &dyn Display {
        match &self.kind {
            ErrorKind::Action(failure) => failure,
            _ => &self.report,
        }
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.report.position, self.message())
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        let report = &self.report;
        fields.field("kind", &self.kind).field("span", &report.span.range());
        if !matches!(self.kind, ErrorKind::Action(_)) {
            fields.field("message", &format_args!("{}: {report}", report.position));
        }
        fields.finish()
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.report == other.report
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: Debug + Display> core::error::Error for Error<E> {
    /// The cause of a failed action's error. That error itself is in this one's message.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.kind {
            ErrorKind::Action(failure) => (self.source)(failure),
            _ => None,
        }
    }
}
