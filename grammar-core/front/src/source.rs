//! What the model leaves out: where things were written, and the user's Rust.

use super::{Lints, Name};
use grammar_base::diagnostic::{Diagnostic, LineNumber};
use grammar_base::ids::IdVec;
use grammar_base::model::{Code, Place};
use proc_macro2::{Ident, Span, TokenStream};

#[derive(Default)]
pub struct Source {
    /// `None` if the grammar's name could not be read.
    pub header: Option<Header>,
    pub lints: Lints,
    pub names: Vec<Name>,
    /// The mistakes in imported rules that their own call reports.
    pub reported_elsewhere: Vec<Place>,
    /// The `use` lines whose rules nobody has fetched.
    pub(super) unfollowed: Vec<Place>,
    /// From `type Error = …;`.
    pub error_type: Option<TokenStream>,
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
}

impl Source {
    /// The first and the last token of `place`.
    pub fn spans(&self, place: Place) -> (Span, Span) {
        self.places[place]
    }

    /// The line on which `place` starts, from 1. It is `None` if the whole grammar claims to be on
    /// the first line, as it does under rust-analyzer.
    pub fn line(&self, place: Place) -> Option<LineNumber> {
        let line = |(first, _): &(Span, Span)| first.start().line;
        let has_lines =
            line(&self.places[place]) > 1 || self.places.last().is_some_and(|it| line(it) > 1);
        let path = |place| self.spans(place).0.file();
        let is_spread = self
            .lints
            .imported
            .iter()
            .any(|places| !places.is_empty() && path(places.start) != path(Place(0)));
        let file = is_spread
            .then(|| path(place).rsplit(['/', '\\']).next().unwrap_or_default().to_owned());
        has_lines.then(|| LineNumber { file, number: line(&self.places[place]) })
    }

    /// Whether `place` came with a `use`.
    pub fn is_imported(&self, place: Place) -> bool {
        self.lints.is_imported(place)
    }

    pub fn code(&self, code: Code) -> &TokenStream {
        &self.codes[code]
    }

    /// The error for something written at both `a` and `b`. It underlines the later one.
    pub(super) fn duplicate(&self, a: Place, b: Place, message: String) -> Diagnostic {
        let error = Diagnostic::error("duplicate", a.max(b), message);
        match self.line(a.min(b)) {
            Some(line) => error.note(format!("the first is on line {line}")),
            None => error,
        }
    }

    /// ` on line 3`, or nothing if that is unknown.
    pub(super) fn on_line(&self, place: Place) -> String {
        self.line(place).map(|line| format!(" on line {line}")).unwrap_or_default()
    }
}
