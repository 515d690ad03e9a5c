//! Diagnostics as rustc's errors and warnings.

use grammar_core::diagnostic::{Diagnostic, Note, Severity};
use grammar_core::front::{Lint, Source};
use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub fn emit(diagnostic: &Diagnostic, source: &Source) -> TokenStream {
    let (first, last) = source.spans(diagnostic.place);
    if diagnostic.severity == Severity::Error {
        let range = SpanRange { first, last };
        let message = diagnostic.message.clone();
        let error = proc_macro_error3::Diagnostic::spanned_range(range, Level::Error, message);
        let error = diagnostic.notes.iter().fold(error, |error, note| match note {
            Note::Note(text) => error.note(indented(text)),
            Note::Help(text) => error.help(indented(text)),
        });
        return error.into_token_stream();
    }
    // Stable Rust lets a macro warn only by using something deprecated.
    let mut message = diagnostic.message.clone();
    for note in &diagnostic.notes {
        message += &match note {
            Note::Note(text) => format!("\n  = note: {}", indented(text)),
            Note::Help(text) => format!("\n  = help: {}", indented(text)),
        };
    }
    let name = Ident::new(&diagnostic.code.replace('-', "_"), first);
    let used = quote_spanned!(first=> #name);
    let defined = Ident::new(&name.to_string(), proc_macro2::Span::call_site());
    let lints = lint_attributes(source.lints.at(diagnostic.place));
    quote! {
        #lints
        const _: () = {
            #[deprecated(note = #message)]
            #[allow(non_upper_case_globals)]
            const #defined: () = ();
            #used
        };
    }
}

pub fn lint_attributes<'l>(lints: impl IntoIterator<Item = &'l Lint>) -> TokenStream {
    let lints = lints.into_iter().map(Lint::tokens);
    quote!(#(#[#lints])*)
}

/// Lines up a note's later lines with its first, after `  = note: `.
fn indented(text: &str) -> String {
    let lines = text.lines().enumerate().map(|(index, line)| match line {
        _ if index == 0 || line.is_empty() => line.to_owned(),
        _ => format!("{:10}{line}", ""),
    });
    lines.collect::<Vec<_>>().join("\n")
}
