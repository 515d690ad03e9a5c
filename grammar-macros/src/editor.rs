//! Lets rust-analyzer follow the names of rules, templates and tokens.
//!
//! It knows a word of a macro's input only by what that word is in the output. So each definition
//! becomes a function in a module of its own, and each mention a path to it. rustc gets none of this.

use crate::context::Context;
use grammar_core::bnf::Type;
use grammar_core::front::{Defined, Definition, Name};
use grammar_core::model::{Place, RuleId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;
use std::sync::LazyLock;

/// Whether rust-analyzer is expanding this call. `cfg(rust_analyzer)` would tell too, but rustc warns
/// of that name, and would have to read what it then drops.
fn is_asking() -> bool {
    static ANSWER: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *ANSWER
}

/// Keeps a generated function out of the completions in actions. rust-analyzer offers no unstable item.
pub fn hidden() -> Option<TokenStream> {
    is_asking().then(|| quote!(#[unstable(feature = "generated", issue = "none")]))
}

/// A type about which nothing more is reported, in a grammar that has `error`. rustc shows a repeated
/// error only once. rust-analyzer shows each, but says nothing of a name that it cannot find.
pub fn unknown_type(error: &TokenStream) -> TokenStream {
    if is_asking() { quote!(__Unknown) } else { error.clone() }
}

/// This must come first in the expansion. To complete a word, rust-analyzer expands the call again with
/// another word in its place, and expects to find the two at the same offset.
pub fn names(context: &Context) -> TokenStream {
    if !is_asking() {
        return TokenStream::new();
    }
    let rules = context.grammar.rules.entries().map(|(id, rule)| (rule.place, id)).collect();
    let mut definitions = TokenStream::new();
    let mut mentions = Vec::new();
    for Name { word, definition } in &context.source.names {
        match definition {
            Some(definition) => definitions.extend(define(context, word, definition, &rules)),
            None => mentions.push(word),
        }
    }
    quote! {
        #[allow(non_snake_case, non_camel_case_types, unused, path_statements)]
        const _: () = {
            fn mentions() { #(grammar::#mentions;)* }
            mod grammar {
                use super::*;
                #definitions
            }
        };
    }
}

fn define(
    context: &Context,
    word: &Ident,
    definition: &Definition,
    rules: &HashMap<Place, RuleId>,
) -> TokenStream {
    let mut generics = context.generics.clone();
    let docs = &definition.docs;
    let ty = match &definition.kind {
        Defined::Rule => rules.get(&definition.place).map(|&rule| context.rule_type(rule)),
        Defined::Token => {
            let mut tokens = context.grammar.tokens.entries();
            let id = tokens.find(|(_, token)| token.place == definition.place).map(|(id, _)| id);
            id.map(|id| context.rust_type(&Type::of_token(context.grammar, id)))
        }
        Defined::Template { parameters, ty } => {
            let parameters = parameters.iter().map(|name| format_ident!("r#{name}"));
            generics = quote!(<'input, #(#parameters),*>);
            ty.map(|ty| context.source.code(ty).clone())
        }
    };
    let ty = ty.into_iter();
    quote!(#(#[doc = #docs])* pub fn #word #generics() #(-> #ty)* { loop {} })
}
