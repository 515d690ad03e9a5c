//! What must happen before a grammar can be read: rustc answers each `#[cfg]`, and then fetches the
//! rules of each `use`. Every step expands into another call of this macro, with one question fewer.
//!
//! A `rules` call ends as a `macro_rules!` that holds its tokens, with those of all that it uses. So
//! each path is looked up where it was written. `use a::Sums;` becomes `a::Sums! { {before} {after} }`,
//! and that calls us again with the tokens of `Sums` in between.

use crate::diagnostics;
use grammar_core::front::{self, Import, Outline, Question, RulesHeader};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};

/// The expansion, unless `input` is a grammar that is ready to be read.
pub fn next(runtime: &TokenStream, input: &TokenStream) -> Option<TokenStream> {
    let again = quote!(#runtime::__private::grammar_in);
    if let Some(Question { condition, answered: [no, yes] }) = front::first_question(input) {
        return Some(quote! {
            #[cfg(#condition)] #again! { (#runtime) #yes }
            #[cfg(not(#condition))] #again! { (#runtime) #no }
        });
    }
    let Outline { rules, imports, has_followed_any } = front::outline(input);
    let announcement =
        rules.as_ref().filter(|_| !has_followed_any).map(|it| announce(it, &imports, input));
    let next = match (imports.first(), &rules) {
        (Some(Import { path, before, after }), _) => {
            let path = rules.as_ref().map_or(path.clone(), |rules| {
                let alias = alias(rules, imports.len());
                quote!(#alias)
            });
            quote!(#path! { {#again} {(#runtime) #before} {#after} })
        }
        (None, Some(rules)) => carrier(rules, input),
        (None, None) => return None,
    };
    Some(quote!(#announcement #next))
}

/// The name under which `rules` imports a `use`. The lines are numbered down to 1, and this is number
/// `count`. Rules in a cycle wait for each other for ever, and rustc's error then shows this name.
fn alias(rules: &RulesHeader, count: usize) -> Ident {
    format_ident!("__{}_waits_for_a_cycle_of_uses_{count}", rules.name)
}

/// A type of the same name as the rules. It holds their documentation, and since it is made of the types
/// of their imports, rustc spells out any cycle among them.
fn announce(rules: &RulesHeader, imports: &[Import], input: &TokenStream) -> TokenStream {
    let RulesHeader { visibility, name } = rules;
    let aliases: Vec<_> = (1..=imports.len()).rev().map(|count| alias(rules, count)).collect();
    let paths = imports.iter().map(|import| &import.path);
    let trees: Vec<_> = input.clone().into_iter().collect();
    let attributes = trees.chunks_exact(2).take_while(|pair| pair[0].to_string() == "#");
    let is_doc =
        |pair: &&[TokenTree]| pair[1].to_string().trim_start_matches(['[', ' ']).starts_with("doc");
    let docs = attributes.filter(is_doc).flatten();
    quote! {
        #(use #paths as #aliases;)*
        #(#docs)*
        #[doc = ""]
        #[doc = "Rules for a `grammar!` to `use`."]
        #[allow(dead_code)]
        #visibility type #name = (#(#aliases,)*);
    }
}

fn carrier(RulesHeader { visibility, name }: &RulesHeader, input: &TokenStream) -> TokenStream {
    let (source, mistakes) = front::check_syntax(input.clone());
    let mistakes = mistakes.iter().map(|it| diagnostics::emit(it, &source));
    let mut hasher = DefaultHasher::new();
    let start = name.span().start();
    // Only the end of the path counts, so that the expansion does not depend on where a checkout is.
    let path = name.span().file();
    let path_end: Vec<_> = path.rsplit(['/', '\\']).take(3).collect();
    (input.to_string(), path_end, start.line, start.column).hash(&mut hasher);
    let carrier = format_ident!("__rules_{name}_{:x}", hasher.finish(), span = Span::call_site());
    let fetched = front::fetched(&carrier.to_string(), input.clone());
    let export = (visibility.to_string() == "pub")
        .then(|| quote!(#[macro_export] #[allow(non_local_definitions)]));
    quote! {
        #(#mistakes)*
        #[doc(hidden)]
        #export
        #[allow(unused_macros, clippy::crate_in_macro_def)]
        macro_rules! #carrier {
            ({$($again:tt)*} {$($before:tt)*} {$($after:tt)*}) => {
                $($again)*! { $($before)* #fetched $($after)* }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use #carrier as #name;
    }
}
