//! The user's actions, each as one function that every back end calls.

use crate::context::Context;
use crate::diagnostics::lint_attributes;
use crate::{coercions, names};
use grammar_core::bnf::{AlternativeRef, Bnf, Coercion, Type, Value};
use grammar_core::model::{Action, Alternative};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{HashMap, HashSet};

/// Macros of the standard library that hide no `return`.
const HARMLESS_MACROS: [&str; 17] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "eprint",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "unreachable",
    "vec",
    "write",
];

#[derive(Default)]
pub struct Actions {
    /// Those that may fail return a `Result`. The others cost no check, and need no span.
    fallible: HashSet<AlternativeRef>,
    coercions: HashMap<Coercion, Option<Ident>>,
    pub definitions: TokenStream,
}

impl Actions {
    pub fn new(context: &Context) -> Self {
        let mut actions = Actions::default();
        for (rule, written) in context.grammar.rules.entries() {
            for (index, alternative) in written.alternatives.iter().enumerate() {
                if let Some(action) = &alternative.action {
                    actions.define(context, AlternativeRef { rule, index }, alternative, action);
                }
            }
        }
        for guard in &context.grammar.lexicon.guards {
            let (name, text) = (context.source.code(guard.name), context.input_type());
            let (parameters, block) =
                (context.unpack_parameters(), without_brace_lint(context.source.code(guard.block)));
            let body = quote!(#parameters let #name = __text; #block);
            let function = context.function(
                &context.guard_name(guard),
                quote!(__text: &'input #text),
                quote!(__g::bool),
                body,
            );
            let lints = lint_attributes(&context.source.lints.header);
            actions.definitions.extend(quote!(#lints #[inline] #function));
        }
        actions
    }

    pub fn any_can_fail(&self) -> bool {
        !self.fallible.is_empty()
    }

    pub fn can_fail(&self, alternative: AlternativeRef) -> bool {
        self.fallible.contains(&alternative)
    }

    /// The function that checks `coercion`; `None` if its types are spelled alike.
    pub fn coercion(&self, coercion: &Coercion) -> Option<&Ident> {
        self.coercions[coercion].as_ref()
    }

    fn define(
        &mut self,
        context: &Context,
        id: AlternativeRef,
        written: &Alternative,
        action: &Action,
    ) {
        let (source, runtime) = (context.source, &context.runtime);
        let (mut parameters, mut bindings) = (TokenStream::new(), context.unpack_parameters());
        for (index, item) in written.items.iter().enumerate() {
            let Some(binding) = &item.binding else { continue };
            let ty = context.rust_type(&Type::of_binding(context.grammar, item));
            let (pattern, passed) = (source.code(binding.pattern), format_ident!("__v{index}"));
            parameters.extend(quote!(#passed: #ty,));
            bindings.extend(quote!(let #pattern = #passed;));
        }
        if let Some(name) = action.span.map(|name| source.code(name)) {
            parameters.extend(quote!(__span: #runtime::Span));
            bindings.extend(quote!(let #name = __span;));
        }
        if let Some(name) = action.text.map(|name| source.code(name)) {
            bindings.extend(quote!(let #name = &__input[__span.start..__span.end];));
        }
        let (block, mut result) = (source.code(action.block), context.rule_type(id.rule));
        let mut body = without_brace_lint(block);
        bindings.extend(context.template_types(id.rule, block));
        if context.grammar.rules[id.rule].ty.is_none() && has_tail(block) {
            let end = block.clone().into_iter().next().map_or_else(Span::call_site, |it| it.span());
            let check =
                quote_spanned!(Span::call_site().located_at(end)=> __g::Untyped(__value).check(););
            body = quote!({
                let __value = if true { #body } else { __g::never() };
                #check
            });
        }
        if may_return(block.clone()) {
            self.fallible.insert(id);
            // With another branch, a block that always fails leaves no unreachable code.
            body = quote! {
                let __value: #result = if true { #body } else { __g::never() };
                __g::Ok(__value)
            };
            let error = &context.error;
            result = quote!(__g::Result<#result, #error>);
        }
        let function = context.function(
            &names::action(context.grammar, id),
            parameters,
            result,
            quote!(#bindings #body),
        );
        let lints = lint_attributes(source.lints.at(context.grammar.rules[id.rule].place));
        self.definitions.extend(quote!(#lints #[inline] #function));
    }

    /// Defines the coercions, so that a wrong type is one error, at its alternative.
    pub fn add_coercions(&mut self, context: &Context, bnf: &Bnf) {
        let mut values: Vec<&Value> =
            bnf.reductions.iter().rev().flat_map(|it| it.values().rev()).collect();
        while let Some(value) = values.pop() {
            values.extend(value.parts());
            let Value::Coerce(_, coercion) = value else { continue };
            if self.coercions.contains_key(coercion) {
                continue;
            }
            let name = format_ident!("__coerce_{}", self.coercions.len());
            let function = coercions::define(context, &name, coercion);
            self.coercions.insert((**coercion).clone(), function.is_some().then_some(name));
            self.definitions.extend(function);
        }
    }
}

/// Whether a block ends in an expression.
fn has_tail(block: &TokenStream) -> bool {
    let Some(TokenTree::Group(block)) = block.clone().into_iter().next() else { return false };
    let last = block.stream().into_iter().last();
    last.is_some_and(|last| !matches!(last, TokenTree::Punct(sign) if sign.as_char() == ';'))
}

/// Marks the braces as generated, or rustc would call them unnecessary.
fn without_brace_lint(block: &TokenStream) -> TokenStream {
    let regroup = |token| match token {
        TokenTree::Group(group) => {
            let mut marked = Group::new(group.delimiter(), group.stream());
            marked.set_span(group.span().resolved_at(Span::call_site()));
            marked.into()
        }
        other => other,
    };
    block.clone().into_iter().map(regroup).collect()
}

/// Whether `code` has a `?`, a `return`, or a macro that could expand to one.
fn may_return(code: TokenStream) -> bool {
    let mut pending = vec![code];
    while let Some(code) = pending.pop() {
        let (mut name, mut is_call) = (None, false);
        for token in code {
            let (before, after_bang) = (name.take(), std::mem::take(&mut is_call));
            match token {
                TokenTree::Group(_) if after_bang => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(ident) if ident == "return" => return true,
                TokenTree::Ident(ident) => name = Some(ident.to_string()),
                TokenTree::Punct(punct) if punct.as_char() == '?' => return true,
                TokenTree::Punct(punct) if punct.as_char() == '!' => {
                    let is_known = |name: &str| {
                        HARMLESS_MACROS.contains(&name) || ["if", "while", "match"].contains(&name)
                    };
                    is_call = before.is_some_and(|name| !is_known(&name));
                }
                _ => {}
            }
        }
    }
    false
}
