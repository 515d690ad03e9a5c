//! Errors as `miette` diagnostics.

use super::Error;
use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use miette::LabeledSpan;

/// An error holds no text: add that with `miette::Report::with_source_code`.
impl<E: Debug + Display> miette::Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let here = LabeledSpan::new_primary_with_span(Some("here".into()), self.span().range());
        let opened = self.unclosed().map(|span| LabeledSpan::at(span.range(), "opened here"));
        Some(Box::new(opened.into_iter().chain([here])))
    }
}
