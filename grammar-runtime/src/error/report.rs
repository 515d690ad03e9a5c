//! An error as data. Nothing is put into words until it is displayed.

use super::fault::Fault;
use super::remedy::Remedy;
use crate::text::{Excerpt, Position, Span};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// All of an error that does not depend on what actions fail with, so that no user's crate compiles
/// the code for it.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub(crate) problem: Problem,
    pub(crate) span: Span,
    pub(crate) position: Position,
    pub(crate) expected: Vec<String>,
    /// What the message lists in place of those, if that is shorter.
    pub(crate) listed: Option<Vec<String>>,
    pub(crate) is_incomplete: bool,
    /// The start of a mode or a bracket that is never closed.
    pub(crate) unclosed: Option<Opener>,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Problem {
    /// With `is_keyword`, its text would have done as one of the expected tokens.
    UnexpectedToken {
        found: Shown,
        is_keyword: bool,
    },
    UnexpectedEnd,
    /// Text that starts no token, or the start of one at the end of the input.
    NoToken(Shown),
    /// The text of an expected literal, where the lexer is in a mode that lacks that token.
    WrongMode {
        found: Shown,
        mode: String,
        is_token: bool,
    },
    BadText(Fault),
    /// The `Debug` form of an `extern` lexer's error.
    LexerFailed(String),
    TooDeep {
        limit: u32,
    },
    TooAmbiguous,
    TooLongForTree,
    ActionFailed,
    /// No error, and never shown: `prefix_…` has come to text that cannot go on with a complete rule.
    EndOfPrefix,
}

/// How a message shows a token of the input.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Shown {
    Text(Excerpt),
    /// By the name of its kind, because it has no text that could be seen.
    Name(String),
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Opener {
    pub(crate) shown: Shown,
    pub(crate) span: Span,
    pub(crate) position: Position,
}

impl Report {
    pub(crate) fn new(problem: Problem, span: Span, text: Option<&[u8]>) -> Box<Report> {
        Box::new(Report {
            problem,
            span,
            position: Position::of(text, span.start),
            expected: Vec::new(),
            listed: None,
            is_incomplete: false,
            unclosed: None,
            remedy: None,
        })
    }

    pub(super) fn unclosed(&self) -> Option<Span> {
        let closed = self.remedy.as_ref().and_then(|remedy| remedy.closed());
        closed.or(self.unclosed.as_ref()).map(|opener| opener.span)
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>, found: &dyn Display) -> fmt::Result {
        let names = self.listed.as_ref().unwrap_or(&self.expected);
        if names.is_empty() {
            return write!(f, "unexpected {found}");
        }
        for (index, name) in names.iter().enumerate() {
            f.write_str(match index {
                0 => "expected ",
                _ if index + 1 == names.len() => " or ",
                _ => ", ",
            })?;
            f.write_str(name)?;
        }
        write!(f, ", found {found}")
    }
}

/// The message, without its position. A failed action has its own.
impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.problem {
            Problem::UnexpectedToken { found, is_keyword } => {
                self.write_expected(f, found)?;
                f.write_str(if *is_keyword { ", which is a keyword" } else { "" })?;
            }
            Problem::UnexpectedEnd => self.write_expected(f, &"end of input")?,
            Problem::NoToken(found) => self.write_expected(f, found)?,
            Problem::WrongMode { found, mode, .. } => write!(
                f,
                "the grammar allows {found} here, but the lexer is in the mode `{mode}`, which does not read it as that token"
            )?,
            Problem::BadText(fault) => fault.fmt(f)?,
            Problem::LexerFailed(error) => write!(f, "invalid token: {error}")?,
            Problem::TooDeep { limit } => write!(f, "nested more than {limit} levels deep")?,
            Problem::TooAmbiguous => {
                f.write_str("the input up to here has too many readings to follow")?
            }
            Problem::TooLongForTree => {
                f.write_str("the input is too long for a tree, which holds up to 2 GiB")?;
            }
            Problem::ActionFailed | Problem::EndOfPrefix => {}
        }
        if let Some(Opener { shown, position, .. }) = &self.unclosed {
            write!(f, ": the {shown} at {position} is unclosed")?;
        }
        match &self.remedy {
            Some(remedy) => remedy.fmt(f),
            None => Ok(()),
        }
    }
}

impl Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shown::Text(excerpt) => excerpt.fmt(f),
            Shown::Name(name) => f.write_str(name),
        }
    }
}
