//! What the model leaves out: where things were written, and the user's Rust.

use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::model::{Code, Place};
use proc_macro2::{Ident, Span, TokenStream};

#[derive(Default)]
pub struct Source {
    /// `None` if the grammar's name could not be read.
    pub header: Option<Header>,
    pub(super) places: IdVec<Place, (Span, Span)>,
    pub(super) codes: IdVec<Code, TokenStream>,
}

pub struct Header {
    /// The doc attributes, as written.
    pub docs: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    /// With the where clause.
    pub generics: syn::Generics,
    /// Names and types.
    pub parameters: Vec<(Ident, TokenStream)>,
    /// From `type Error = …;`.
    pub error_type: Option<TokenStream>,
}

impl Source {
    /// The first and the last token of `place`.
    pub fn spans(&self, place: Place) -> (Span, Span) {
        self.places[place]
    }

    /// The line on which `place` starts, from 1.
    pub fn line(&self, place: Place) -> usize {
        self.places[place].0.start().line
    }

    pub fn code(&self, code: Code) -> &TokenStream {
        &self.codes[code]
    }

    /// The error for something written at both `a` and `b`. It underlines the later one.
    pub(super) fn duplicate(&self, a: Place, b: Place, message: String) -> Diagnostic {
        Diagnostic::error("duplicate", a.max(b), message)
            .note(format!("the first is on line {}", self.line(a.min(b))))
    }
}
