//! Puts the expansion together.

use crate::actions::Actions;
use crate::api;
use crate::context::Context;
use crate::parser::GeneratedParser;
use crate::values::Plan;
use crate::{diagnostics, kinds};
use grammar_core::analysis::analyze;
use grammar_core::diagnostic::has_errors;
use grammar_core::front;
use proc_macro2::TokenStream;
use quote::quote;

/// `runtime` is the path of `grammar-runtime`.
pub fn expand(runtime: TokenStream, input: TokenStream) -> TokenStream {
    let reading = front::read(input);
    let analysis = analyze(&reading);
    let messages = analysis.diagnostics.iter().map(|it| diagnostics::emit(it, &reading.source));
    let messages: TokenStream = messages.collect();
    let Some(header) = &reading.source.header else { return messages };

    let context = Context::new(&reading.grammar, &reading.source, header, runtime);
    let mut actions = Actions::new(&context);
    let kinds = api::has_trees(&context).then(|| kinds::kinds(&context));
    let kind = kinds.as_ref().map(|kinds| &kinds.name);
    let parser = match analysis.parser.as_ref().filter(|_| !has_errors(&analysis.diagnostics)) {
        // The functions still exist, so that the errors do not spread to their callers.
        None => api::functions(&context, kind, &|_| {
            let input = api::input();
            quote!(let _ = #input; __g::never())
        }),
        Some(parser) => {
            actions.add_coercions(&context, parser.bnf());
            let plan = Plan::new(&context, parser.bnf(), &actions);
            let generated = GeneratedParser::new(&plan, parser, analysis.lexer.as_ref());
            let table = kinds.as_ref().map(|kinds| &kinds.table);
            let (items, functions) =
                (&generated.items, api::functions(&context, kind, &|it| generated.body(it, table)));
            quote!(#items #functions)
        }
    };
    let (runtime, definition) = (&context.runtime, api::definition(&context));
    let (kinds, actions) = (kinds.map(|kinds| kinds.definition), &actions.definitions);
    // Stricter levels are for the user's own code, and so go on the actions alone.
    let allowed =
        diagnostics::lint_attributes(reading.source.lints.header.iter().filter(|it| it.allows()));
    let kinds = kinds.map(|kinds| quote!(#allowed #kinds));
    quote! {
        #messages #allowed #definition #kinds #allowed
        #[allow(clippy::too_many_arguments)]
        const _: () = {
            use #runtime::__private as __g;
            #actions #parser
        };
    }
}
