//! The enum that names the nodes of a tree.

use crate::context::Context;
use crate::names::number;
use grammar_core::model::TokenId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

pub struct Kinds {
    pub name: Ident,
    /// The enum, which stands beside the grammar's struct.
    pub definition: TokenStream,
    /// The runtime's `Kinds`.
    pub table: TokenStream,
}

const FIXED: [(&str, &str); 4] = [
    ("Skipped", "Skipped text, such as blanks or a comment."),
    ("Error", "Text that recovery left out."),
    ("Missing", "A token that recovery assumed."),
    ("Token", "A literal, or a pattern with no name."),
];

pub fn kinds(context: &Context) -> Kinds {
    let grammar = context.grammar;
    let header = context.header;
    let name = format_ident!("{}Kind", header.name, span = header.name.span());
    let mut variants: Vec<(String, String)> =
        FIXED.map(|(name, doc)| (name.into(), doc.into())).into();
    let mut taken: HashSet<String> = FIXED.iter().map(|(name, _)| name.to_string()).collect();
    taken.extend(["Self", "self", "super", "crate", "_"].map(String::from));
    let mut add = |mut variant: String, doc: String| {
        // Instances of one template share a variant.
        if let Some((known, _)) = variants.iter().find(|(_, known)| *known == doc) {
            return known.clone();
        }
        while !taken.insert(variant.clone()) {
            variant.push('_');
        }
        variants.push((variant.clone(), doc));
        variant
    };
    let rules = grammar.rules.iter().map(|rule| {
        let name = rule.name.split('!').next().unwrap_or_default();
        (add(camel_case(name), format!("The rule `{name}`.")), name)
    });
    let rules: Vec<_> = rules.collect();
    let tokens = grammar.tokens.entries().map(|(id, token)| match token.name.as_str() {
        name if id <= TokenId::ERROR || name.contains(['"', '\'']) => ("Token".to_owned(), name),
        name => (add(name.to_owned(), format!("The token `{name}`.")), name),
    });
    let fixed = [("Skipped", "skipped"), ("Error", "error"), ("Missing", "missing")];
    let fixed = fixed.map(|(variant, name)| (variant.to_owned(), name));
    let first_rule = number(fixed.len() + grammar.tokens.len());
    let all = fixed.into_iter().chain(tokens).chain(rules);
    let entries: Vec<_> = all.map(|(variant, text)| (identifier(&variant), text)).collect();
    let entries = entries.iter().map(|(variant, text)| quote!((#name::#variant, #text)));

    let table = quote!(__g::Kinds { all: &[#(#entries),*], first_rule: #first_rule });

    let variants = variants.iter().map(|(variant, doc)| (identifier(variant), doc));
    let variants = variants.map(|(variant, doc)| quote!(#[doc = #doc] #variant));
    let visibility = &header.visibility;
    let doc = format!("The kinds of node in a tree of `{}`.", header.name);
    let definition = quote! {
        #[doc = #doc]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        #[allow(dead_code, non_camel_case_types)]
        #[repr(u16)]
        #visibility enum #name { #(#variants),* }
    };
    Kinds { name, definition, table }
}

/// Raw, since a token may be called `if`.
fn identifier(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    if camel.starts_with(char::is_alphabetic) { camel } else { format!("_{camel}") }
}
