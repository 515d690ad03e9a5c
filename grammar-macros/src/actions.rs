//! The user's actions, each as one function that every back end calls.

use crate::context::{Context, UserCode};
use crate::diagnostics::lint_attributes;
use crate::{coercions, editor, names};
use grammar_core::bnf::{Bnf, Coercion, Value};
use grammar_core::model::{Action, ActionForm, Alternative, AlternativeRef, Place};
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
    /// The actions that may fail, and so return a `Result`. The others cost no check, and need no span.
    fallible: HashSet<AlternativeRef>,
    coercions: HashMap<Coercion, Option<Ident>>,
    /// The actions and guards.
    pub definitions: TokenStream,
    pub coercion_functions: TokenStream,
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
            let name = context.source.code(guard.name);
            let text = context.input_type();
            let block = context.source.code(guard.block);
            let code = UserCode {
                parameters: quote!(#name: &'input #text),
                shadowed: words(name.clone()),
                text: None,
                origin: origin(context, context.grammar.tokens[guard.token].place, block),
                body: without_brace_lint(block),
            };
            let function =
                context.function_for_user(&context.guard_name(guard), code, quote!(__g::bool));
            let lints = lint_attributes(&context.source.lints.header);
            actions.add(quote!(#lints #function));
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

    fn define<'a>(
        &mut self,
        context: &Context<'a>,
        id: AlternativeRef,
        written: &'a Alternative,
        action: &Action,
    ) {
        let name = names::action(context.grammar, id);
        let mut result = context.rule_type(id.rule);
        let block = context.source.code(action.code);
        if let Some(owner) = context.grammar.rules[id.rule].declares
            && action.form != ActionForm::Block
        {
            let variant = (action.form != ActionForm::Struct).then_some(block);
            let (parameters, body) = context.constructor(owner, written, variant);
            self.add(context.function(&name, parameters, result, body));
            return;
        }
        let mut code = UserCode {
            origin: origin(context, written.place, block),
            ..head(context, written, action)
        };
        let mut body = without_brace_lint(block);
        code.body.extend(context.template_types(id.rule, block));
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
        code.body.extend(body);
        let function = context.function_for_user(&name, code, result);
        let lints = lint_attributes(context.source.lints.at(written.place));
        self.add(quote!(#lints #function));
    }

    fn add(&mut self, function: TokenStream) {
        let hidden = editor::hidden();
        self.definitions.extend(quote!(#hidden #[inline] #function));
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
            self.coercion_functions.extend(function);
        }
    }
}

/// The parameters of an action's function, and the statements that must come before its block.
fn head(context: &Context, written: &Alternative, action: &Action) -> UserCode {
    let source = context.source;
    let mut code = UserCode::default();
    for item in &written.items {
        let Some(binding) = &item.binding else { continue };
        let pattern = source.code(binding.pattern);
        let ty = context.item_type(item);
        code.parameters.extend(quote!(#pattern: #ty,));
        code.shadowed.extend(words(pattern.clone()));
    }
    let Some(mut span) = action.span.map(|name| source.code(name).clone()) else { return code };
    code.text =
        action.text.map(|name| source.code(name).clone()).filter(|name| name.to_string() != "_");
    if let Some(text) = &code.text {
        if span.to_string() == "_" {
            span = quote!(__span);
        }
        code.body = quote!(let #text = &#text[#span.start..#span.end];);
        code.shadowed.push(text.to_string());
    }
    let runtime = &context.runtime;
    code.parameters.extend(quote!(#span: #runtime::Span));
    code.shadowed.push(span.to_string());
    code
}

/// The names in a pattern.
fn words(pattern: TokenStream) -> Vec<String> {
    let text = pattern.to_string();
    text.split(|c: char| c.is_whitespace() || "(),&@".contains(c)).map(str::to_owned).collect()
}

/// A token of `block`, if that stands at an imported `place`.
fn origin(context: &Context, place: Place, block: &TokenStream) -> Option<Span> {
    block
        .clone()
        .into_iter()
        .next()
        .filter(|_| context.source.is_imported(place))
        .map(|it| it.span())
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
        let mut name = None;
        let mut is_call = false;
        for token in code {
            let before = name.take();
            let after_bang = std::mem::take(&mut is_call);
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
