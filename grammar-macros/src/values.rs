//! A reduction's value, as a Rust expression.

use crate::actions::Actions;
use crate::context::Context;
use crate::names::{self, number};
use grammar_core::bnf::{Bnf, Production, Reduction, Symbol, Type, Value};
use grammar_core::ids::IdVec;
use grammar_core::model::{AlternativeRef, TokenId, TokenSet};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use std::ops::Range;

/// What all back ends generate from.
pub struct Plan<'a> {
    pub context: &'a Context<'a>,
    pub bnf: &'a Bnf,
    pub actions: &'a Actions,
    pub spans: SpanUse,
}

/// Which spans a parser must know: those that the grammar binds, and those of actions that can fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpanUse {
    None,
    /// Only those of alternatives that are one token, such as `n:NUM => { n.parse()? }`.
    LastToken,
    All,
}

/// What differs between the places where a reduction is computed.
pub struct Site<'s> {
    /// The expression for each input that has a value.
    pub inputs: &'s [Option<TokenStream>],
    pub span: &'s dyn Fn(Range<usize>) -> TokenStream,
    /// An expression that ends the parse, after the action of the text at `__span` has failed.
    pub stop: TokenStream,
    /// Whether a value can be missing, as after recovery. Then inputs and result are `Option`s.
    pub is_partial: bool,
}

impl<'a> Plan<'a> {
    pub fn new(context: &'a Context<'a>, bnf: &'a Bnf, actions: &'a Actions) -> Self {
        let mut plan = Plan { context, bnf, actions, spans: SpanUse::None };
        // The span of a token that has no text depends on the tokens before it.
        let lexicon = &context.grammar.lexicon;
        let all_have_text = lexicon.external.is_none() && lexicon.indent.is_none();
        for production in bnf.productions.iter() {
            if !plan.needs_spans(production) {
                continue;
            }
            if !all_have_text || plan.only_token(production).is_none() {
                plan.spans = SpanUse::All;
                break;
            }
            plan.spans = SpanUse::LastToken;
        }
        plan
    }

    fn needs_spans(&self, production: &Production) -> bool {
        production
            .reductions
            .iter()
            .any(|&(_, id)| !self.needed_spans(&self.bnf.reductions[id]).is_empty())
    }

    /// The token of a production whose only span is that token's.
    fn only_token(&self, production: &Production) -> Option<TokenId> {
        let (&[Symbol::Token(token)], &[(_, id)]) =
            (&production.rhs[..], &production.reductions[..])
        else {
            return None;
        };
        let reduction = &self.bnf.reductions[id];
        let is_only = reduction.inputs.len() == 1
            && self.needed_spans(reduction).iter().all(|slots| *slots == (0..1));
        (is_only && token != TokenId::ERROR).then_some(token)
    }

    /// What a parser that keeps its values in `__values` must note of `__token`, a `token`. The
    /// `spanned` ones are [`Self::spanned_tokens`].
    pub fn note_token(&self, spanned: &TokenSet, token: TokenId) -> Option<TokenStream> {
        match self.spans {
            SpanUse::All => Some(quote!(__values.spans.shift(__token.span());)),
            _ => spanned.contains(token).then(|| quote!(__values.last_token = __token.span();)),
        }
    }

    /// Under [`SpanUse::LastToken`], the tokens whose spans are needed.
    pub fn spanned_tokens(&self) -> TokenSet {
        let productions = self
            .bnf
            .productions
            .iter()
            .filter(|it| self.spans == SpanUse::LastToken && self.needs_spans(it));
        productions.filter_map(|production| self.only_token(production)).collect()
    }

    /// The ranges of slots whose spans `reduction` needs, if only for a failure.
    pub fn needed_spans(&self, reduction: &Reduction) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let mut values = Vec::from_iter(reduction.values());
        while let Some(value) = values.pop() {
            match value {
                Value::Spanned(_, slots) => spans.push(slots.clone()),
                Value::Action(id, _, slots)
                    if self.actions.can_fail(*id) || self.takes_span(*id) =>
                {
                    spans.push(slots.clone());
                }
                _ => {}
            }
            values.extend(value.parts());
        }
        spans
    }

    /// The span of some `slots` of `reduction`, for a parser that keeps its values in `__values`.
    pub fn span_on_stack(&self, reduction: &Reduction, slots: Range<usize>) -> TokenStream {
        if self.spans == SpanUse::LastToken {
            return quote!(__values.last_token);
        }
        let [count, from, to] = [reduction.inputs.len(), slots.start, slots.end].map(number);
        quote!(__values.spans.of(#count, #from, #to))
    }

    pub fn can_fail(&self, reduction: &Reduction) -> bool {
        reduction.any_value(&|it| matches!(it, Value::Action(id, ..) if self.actions.can_fail(*id)))
    }

    /// The type of each token whose value some reduction takes.
    pub fn valued_tokens(&self) -> IdVec<TokenId, Option<Type>> {
        let mut tokens = IdVec::filled(None, self.bnf.token_count);
        for token in self.bnf.valued_tokens.iter() {
            tokens[token] = Some(Type::of_token(self.context.grammar, token));
        }
        tokens
    }

    /// Statements that must come before the value of `reduction` is computed.
    pub fn prepare(&self, reduction: &Reduction, site: &Site) -> TokenStream {
        let mut code = site.take_tuples_apart(reduction);
        for (index, inlined) in reduction.inlined.iter().enumerate() {
            if let Some(action) = &inlined.action {
                let name = format_ident!("__inlined{index}");
                let call = self.expression(action, site);
                code.extend(quote!(let #name = #call;));
            }
        }
        code
    }

    fn takes_span(&self, id: AlternativeRef) -> bool {
        let action = &self.context.grammar.rules[id.rule].alternatives[id.index].action;
        action.as_ref().is_some_and(|action| action.span.is_some())
    }

    pub fn expression(&self, value: &Value, site: &Site) -> TokenStream {
        let input = |index: usize| site.inputs[index].clone().expect("a used input has a value");
        match value {
            Value::Input(index) => input(*index),
            Value::Inlined(index) => format_ident!("__inlined{index}").into_token_stream(),
            Value::Field(index, field) if site.is_partial => {
                let field = format_ident!("__field{index}_{field}");
                quote!(#field)
            }
            Value::Field(index, field) => {
                let tuple = input(*index);
                let field = number(*field);
                quote!(#tuple.#field)
            }
            Value::None => site.whole(quote!(__g::None)),
            Value::EmptyList => site.whole(quote!(__g::Vec::new())),
            // An optional part that could not be built is absent.
            Value::Some(inner) => {
                let inner = self.expression(inner, site);
                quote!(__g::Some(#inner))
            }
            Value::Push(list, item) => {
                let list = self.expression(list, site);
                let push = self.push(quote!(__list), item, site);
                quote!({ let mut __list = #list; #push __list })
            }
            Value::Filled(list) => {
                let list = self.expression(list, site);
                if site.is_partial {
                    quote!(#list.filter(|__list| !__list.is_empty()))
                } else {
                    list
                }
            }
            Value::Coerce(inner, coercion) => match self.actions.coercion(coercion) {
                None => self.expression(inner, site),
                Some(name) => self.with_parts(value, site, &|parts| {
                    site.whole(self.context.call(name, quote!(#(#parts),*)))
                }),
            },
            Value::Tuple(_) => {
                self.with_parts(value, site, &|parts| site.whole(quote!((#(#parts,)*))))
            }
            Value::Spanned(_, slots) => self.with_parts(value, site, &|parts| {
                let runtime = &self.context.runtime;
                let span = (site.span)(slots.clone());
                site.whole(quote!(#runtime::Spanned { value: #(#parts)*, span: #span }))
            }),
            Value::Action(id, _, slots) => {
                self.with_parts(value, site, &|parts| self.call_action(*id, parts, slots, site))
            }
        }
    }

    /// Calls the action of `id`, which covers `slots`, and deals with its failure if it can fail.
    fn call_action(
        &self,
        id: AlternativeRef,
        arguments: &[TokenStream],
        slots: &Range<usize>,
        site: &Site,
    ) -> TokenStream {
        let span = self.takes_span(id).then(|| (site.span)(slots.clone()));
        let name = names::action(self.context.grammar, id);
        let call = self.context.call(&name, quote!(#(#arguments,)* #span));
        if !self.actions.can_fail(id) {
            return site.whole(call);
        }
        let made = site.whole(quote!(__made));
        let span = (site.span)(slots.clone());
        let stop = &site.stop;
        let add = quote!(__failures.add_action(__error, __span));
        let fail = if site.is_partial {
            quote!(if !#add { #stop; } __g::None)
        } else {
            quote!(#add; #stop)
        };
        quote!(match #call {
            __g::Ok(__made) => #made,
            __g::Err(__error) => { let __span = #span; #fail }
        })
    }

    /// A statement that adds `item` to `list`, a place. An item that could not be built is left out.
    pub fn push(&self, list: TokenStream, item: &Value, site: &Site) -> TokenStream {
        let item = self.expression(item, site);
        if site.is_partial {
            quote! {
                if let (__g::Some(__item), __g::Some(__list)) = (#item, &mut #list) {
                    __g::push(__list, __item);
                }
            }
        } else {
            quote!(let __item = #item; __g::push(&mut #list, __item);)
        }
    }

    /// `build` on the parts of `value`. Where they are partial, a missing part gives `None`.
    fn with_parts(
        &self,
        value: &Value,
        site: &Site,
        build: &dyn Fn(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let parts: Vec<_> = value.parts().iter().map(|part| self.expression(part, site)).collect();
        // A part may borrow the header's parameters, so it cannot be evaluated inside another call.
        if parts.is_empty() || !site.is_partial && self.context.parameters.is_empty() {
            return build(&parts);
        }
        let names: Vec<_> = (0..parts.len()).map(|index| format_ident!("__part{index}")).collect();
        let built = build(&names.iter().map(|name| quote!(#name)).collect::<Vec<_>>());
        if site.is_partial {
            quote!(match (#(#parts,)*) { (#(__g::Some(#names),)*) => #built, _ => __g::None })
        } else {
            quote!(match (#(#parts,)*) { (#(#names,)*) => #built })
        }
    }
}

/// `value` as one that is not missing. Where values can be missing (`is_partial`), they are `Option`s.
pub fn whole(value: TokenStream, is_partial: bool) -> TokenStream {
    if is_partial { quote!(__g::Some(#value)) } else { value }
}

impl Site<'_> {
    fn whole(&self, value: TokenStream) -> TokenStream {
        whole(value, self.is_partial)
    }

    /// Gives each field of a partial tuple a variable, if `reduction` uses them apart.
    fn take_tuples_apart(&self, reduction: &Reduction) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, (ty, input)) in reduction.inputs.iter().zip(self.inputs).enumerate() {
            let Some(Type::Tuple(parts)) = ty else { continue };
            let is_field = |value: &Value| matches!(value, Value::Field(of, _) if *of == index);
            if !self.is_partial || !reduction.any_value(&is_field) {
                continue;
            }
            let fields: Vec<_> =
                (0..parts.len()).map(|field| format_ident!("__field{index}_{field}")).collect();
            let absent = parts.iter().map(|_| quote!(__g::None));
            code.extend(quote! {
                let (#(#fields,)*) = match #input {
                    __g::Some((#(#fields,)*)) => (#(__g::Some(#fields),)*),
                    __g::None => (#(#absent,)*),
                };
            });
        }
        code
    }
}
