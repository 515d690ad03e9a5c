//! Why text is no token.

use crate::text::{Excerpt, Span};
use core::fmt;

/// What is wrong with some text, and where.
#[derive(Clone, PartialEq, Eq)]
pub struct Fault {
    pub cause: Cause,
    /// What to point at: the opener of what is unclosed, or else the bad text itself.
    pub span: Span,
    text: Excerpt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// No token starts like this.
    NoToken,
    /// The input ends in the middle of a token.
    Unfinished,
    /// The input ends before this is closed.
    Unclosed(Enclosure),
    /// The line ends before this is closed, and it cannot go on in the next.
    UnclosedOnLine(Enclosure),
    /// The same for a string that is read in a mode of its own.
    LineEndsInMode,
    BadCharacter(Enclosure),
    BadEscape(Enclosure),
    /// A line goes back to a depth that no enclosing line has.
    BadIndentation,
    /// Which of two lines is deeper would depend on the width of a tab.
    MixedIndentation,
    /// A scan function's answer is past the end of the input, or inside a character.
    BadScan,
    /// The tables were given no scan function for this token.
    MissingScan,
}

/// Text between an opener and a closer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    String,
    Comment,
    Other,
}

pub(crate) fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

impl Enclosure {
    pub(crate) fn of(opener: &[u8], is_skipped: bool) -> Self {
        if is_skipped {
            Enclosure::Comment
        } else if opener.iter().copied().any(is_quote) {
            Enclosure::String
        } else {
            Enclosure::Other
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Enclosure::String => "string",
            Enclosure::Comment => "comment",
            Enclosure::Other => "token",
        }
    }
}

impl Cause {
    pub(crate) fn is_incomplete(self) -> bool {
        matches!(self, Cause::Unfinished | Cause::Unclosed(_))
    }
}

impl Fault {
    pub(crate) fn new(cause: Cause, span: Span, input: &[u8]) -> Self {
        Fault { cause, span, text: Excerpt::of(&input[span.range()]) }
    }

    /// Whether more input could finish the token.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.cause.is_incomplete()
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = &self.text;
        match self.cause {
            Cause::NoToken => write!(f, "{text} is not a token"),
            Cause::Unfinished => {
                write!(f, "the input ends in the middle of a token, after {text}")
            }
            Cause::Unclosed(Enclosure::Other) => write!(f, "unclosed {text}"),
            Cause::Unclosed(what) => write!(f, "unclosed {}, opened by this {text}", what.noun()),
            Cause::UnclosedOnLine(what) => {
                write!(f, "unclosed {}: nothing on its line closes this {text}", what.noun())
            }
            Cause::LineEndsInMode => {
                write!(f, "unclosed string: nothing on its line closes this {text}")
            }
            Cause::BadCharacter(what) => {
                write!(f, "{text} is not allowed in this {}", what.noun())
            }
            Cause::BadEscape(what) => write!(f, "invalid escape {text} in a {}", what.noun()),
            Cause::BadIndentation => f.write_str("this indentation matches no enclosing line"),
            Cause::MixedIndentation => f.write_str(
                "this indentation mixes tabs and spaces differently from the lines above",
            ),
            Cause::BadScan => write!(
                f,
                "the scan function for {text} gave a length that ends past the input or inside a \
                 character"
            ),
            Cause::MissingScan => write!(
                f,
                "the token that starts with {text} needs its scan function, which only the \
                 compiled grammar has"
            ),
        }
    }
}
