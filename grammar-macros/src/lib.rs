//! The procedural macro behind `grammar!`. Depend on `grammar-runtime`, which re-exports it and
//! holds what its expansion runs on.

mod actions;
mod api;
mod builder;
mod coercions;
mod context;
mod declared;
mod descent;
mod diagnostics;
mod editor;
mod expand;
mod kinds;
mod manual;
mod names;
mod parser;
mod scanner;
mod shift_reduce;
mod source;
mod stacks;
mod stages;
#[cfg(test)]
mod tests;
mod types;
mod values;

use proc_macro::{TokenStream, TokenTree};

/// Checks a grammar and expands into a parser: see `grammar_runtime::grammar!`. This form needs
/// that crate as a dependency under its own name.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(quote::quote!(::grammar_runtime), input.into()).into()
}

/// [`grammar!`] after the runtime's path in parentheses, which survives renaming and re-exports.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_in(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    match tokens.next() {
        Some(TokenTree::Group(path)) => {
            expand::expand(path.stream().into(), tokens.collect::<TokenStream>().into()).into()
        }
        _ => quote::quote!(::core::compile_error!("call `grammar!` instead");).into(),
    }
}

/// The pages of the manual as modules, for the documentation of `grammar-runtime`.
#[doc(hidden)]
#[proc_macro]
pub fn manual(pages: TokenStream) -> TokenStream {
    manual::modules(pages.into()).into()
}
