//! The text that is parsed, and places in it.

mod excerpt;
mod position;
mod span;

pub(crate) use excerpt::Excerpt;
pub(crate) use position::{Position, characters, line_start};
pub use span::{Span, Spanned};

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The text to parse. Holding both forms keeps the lexer free of generics.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    pub bytes: &'i [u8],
    /// Empty under `#[bytes]`.
    pub text: &'i str,
}

impl<'i> Input<'i> {
    #[inline]
    pub fn from_text(text: &'i str) -> Self {
        Input { bytes: text.as_bytes(), text }
    }

    #[inline]
    pub fn from_bytes(bytes: &'i [u8]) -> Self {
        Input { bytes, text: "" }
    }
}
