//! Puts the expansion together.

use crate::actions::Actions;
use crate::api;
use crate::context::Context;
use crate::parser::GeneratedParser;
use crate::values::Plan;
use crate::{diagnostics, editor, kinds, stages};
use grammar_core::analysis::analyze;
use grammar_core::diagnostic::{Severity, has_errors};
use grammar_core::front;
use proc_macro2::TokenStream;
use quote::quote;

/// `runtime` is the path of `grammar-runtime`.
pub fn expand(runtime: TokenStream, input: TokenStream) -> TokenStream {
    if let Some(next) = stages::next(&runtime, &input) {
        return next;
    }
    let parsed = front::read(input);
    let analysis = analyze(&parsed);
    let source = &parsed.source;
    let emit = |it| diagnostics::emit(it, source);
    let ours =
        analysis.diagnostics.iter().filter(|it| !source.reported_elsewhere.contains(&it.place));
    let messages: TokenStream = ours.map(emit).collect();
    let Some(header) = &source.header else { return messages };

    let first_error = analysis.diagnostics.iter().find(|it| it.severity == Severity::Error);
    let unknown_type = first_error.map(|error| editor::unknown_type(&emit(error)));
    let context = Context::new(&parsed.grammar, source, header, runtime, unknown_type);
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
            let items = &generated.items;
            let functions = api::functions(&context, kind, &|it| generated.body(it, table));
            let coercions = &actions.coercion_functions;
            quote!(#coercions #items #functions)
        }
    };
    let runtime = &context.runtime;
    let definition = api::definition(&context);
    let kinds = kinds.map(|kinds| kinds.definition);
    let actions = &actions.definitions;
    // Stricter levels are for the user's own code, and so go on the actions alone.
    let allowed =
        diagnostics::lint_attributes(parsed.source.lints.header.iter().filter(|it| it.allows()));
    let kinds = kinds.map(|kinds| quote!(#allowed #kinds));
    let types = context.declared_types();
    let names = editor::names(&context);
    // The actions stand outside the parser's block, so that they see none of its items.
    quote! {
        #names #messages #allowed #definition #kinds #types #allowed
        #[allow(clippy::too_many_arguments)]
        const _: () = {
            use #runtime::__private as __g;
            #actions
            const _: () = { #parser };
        };
    }
}
