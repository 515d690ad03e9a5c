//! An error as data. Nothing is put into words until it is displayed.

use super::fault::Fault;
use super::remedy::Remedy;
use crate::text::{Excerpt, Position, Span};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// The most tokens that a message lists. [`Error::expected`](super::Error::expected) has all.
pub(crate) const MOST_LISTED: usize = 16;

/// All of an error that does not depend on what actions fail with, so that no user's crate compiles
/// the code for it.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub(crate) problem: Problem,
    pub(crate) span: Span,
    pub(crate) position: Position,
    pub(crate) expected: Vec<String>,
    /// The index of the one that would end the construct. A message never leaves it out.
    pub(crate) needed: Option<usize>,
    pub(crate) is_incomplete: bool,
    /// What opened a mode that the input ends in.
    pub(crate) open_mode: Option<Opener>,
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
    BadText(Fault),
    /// The `Debug` form of an `extern` lexer's error.
    LexerFailed(String),
    TooDeep {
        limit: u32,
    },
    TooLongForTree,
    ActionFailed,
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
            needed: None,
            is_incomplete: false,
            open_mode: None,
            remedy: None,
        })
    }

    pub(super) fn unclosed(&self) -> Option<Span> {
        let closed = self.remedy.as_ref().and_then(|remedy| remedy.closed());
        closed.or(self.open_mode.as_ref()).map(|opener| opener.span)
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>, found: &dyn Display) -> fmt::Result {
        let names = self.expected.as_slice();
        let Some(last) = names.last() else { return write!(f, "unexpected {found}") };
        let listed = if names.len() > MOST_LISTED { MOST_LISTED - 2 } else { names.len() - 1 };
        f.write_str("expected ")?;
        let hidden = self.needed.filter(|&index| index >= listed && names.len() > MOST_LISTED);
        for index in 0..listed {
            let is_last = index + 1 == listed;
            f.write_str(&names[hidden.filter(|_| is_last).unwrap_or(index)])?;
            f.write_str(if is_last { " or " } else { ", " })?;
        }
        match names.len() - listed {
            1 => f.write_str(last)?,
            others => write!(f, "one of {others} others")?,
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
            Problem::BadText(fault) => fault.fmt(f)?,
            Problem::LexerFailed(error) => write!(f, "invalid token: {error}")?,
            Problem::TooDeep { limit } => write!(f, "nested more than {limit} levels deep")?,
            Problem::TooLongForTree => {
                f.write_str("the input is too long for a tree, which holds up to 2 GiB")?;
            }
            Problem::ActionFailed => {}
        }
        if let Some(Opener { shown, position, .. }) = &self.open_mode {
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
