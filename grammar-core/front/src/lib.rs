//! The reader: Rust tokens, to a syntax tree (`parse`), to a [`Grammar`] (`resolve`).
//!
//! Reading always gives a grammar. After a mistake it resumes at the next alternative or statement,
//! and keeps every rule whose head it could read and every alternative whose names it knows. So one
//! slip is one error, and the macro can still emit the entry points and actions for the editor.

mod conditions;
mod cursor;
mod imports;
mod lints;
mod names;
mod parse;
mod resolve;
mod source;
mod spelling;
mod syntax;
#[cfg(test)]
mod tests;

pub use conditions::{Question, first_question};
pub use imports::{Import, Outline, RulesHeader, fetched, outline};
pub use lints::{Lint, Lints};
pub use names::{Defined, Definition, Name};
pub use source::{Header, Source};
pub use spelling::snake_case;

use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::Grammar;
use proc_macro2::{LexError, TokenStream};

pub struct ParsedGrammar {
    /// Incomplete if there are errors: a rule may even have no alternatives.
    pub grammar: Grammar,
    pub source: Source,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads what stands between the braces of `grammar! { … }`.
pub fn read(tokens: TokenStream) -> ParsedGrammar {
    let (file, source, mut diagnostics) = parse::parse(tokens, true);
    for &place in &source.unfollowed {
        diagnostics.push(Diagnostic::error(
            "unknown-rules",
            place,
            "these rules have not been fetched",
        ));
    }
    let grammar = resolve::resolve(&file, &source, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.place);
    if let Some(first_hidden) = diagnostics.get(limits::NOTATION_ERRORS) {
        let severity = first_hidden.severity;
        let place = first_hidden.place;
        let hidden = diagnostics.drain(limits::NOTATION_ERRORS..).count();
        let message = format!("too many problems: {hidden} more from here on");
        diagnostics.push(Diagnostic { severity, ..Diagnostic::error("too-many", place, message) });
    }
    ParsedGrammar { grammar, source, diagnostics }
}

/// The mistakes of a `rules` call that do not depend on the grammar that uses it.
pub fn check_syntax(tokens: TokenStream) -> (Source, Vec<Diagnostic>) {
    let (_, source, mut diagnostics) = parse::parse(tokens, false);
    diagnostics.retain(|it| !source.reported_elsewhere.contains(&it.place));
    source.lints.apply(&mut diagnostics);
    diagnostics.truncate(limits::NOTATION_ERRORS);
    (source, diagnostics)
}

/// Like [`read`], from text. It fails where rustc would refuse the text before a macro saw it.
pub fn read_str(text: &str) -> Result<ParsedGrammar, LexError> {
    text.parse().map(read)
}
