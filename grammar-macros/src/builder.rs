//! The values of a table-driven parse. `__shift` and `__reduce` keep them on the stacks in `__Values`.

use crate::context::{Context, inline_always};
use crate::names::{self, number, number_pattern};
use crate::stacks::{Reduced, Stacks};
use crate::values::{Plan, SpanUse};
use grammar_core::bnf::{Reduction, ReductionId, Type};
use grammar_core::ids::{Id, IdVec};
use grammar_core::model::{RuleId, TokenId, TokenSet};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

pub struct Builder<'a> {
    plan: &'a Plan<'a>,
    pub stacks: Stacks,
    /// What to do for each token and reduction. Most have no code.
    shifts: IdVec<TokenId, TokenStream>,
    reductions: IdVec<ReductionId, TokenStream>,
}

/// Whether the code for the reductions is copied into a parser's loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Hot,
    Cold,
}

impl<'a> Builder<'a> {
    pub fn new(plan: &'a Plan<'a>, stacks: Stacks) -> Self {
        let mut builder = Builder { plan, stacks, shifts: IdVec::new(), reductions: IdVec::new() };
        let valued = plan.valued_tokens();
        let spanned = plan.spanned_tokens();
        for (token, ty) in valued.entries() {
            let mut code = ty.as_ref().map(|ty| builder.shift(token, ty)).unwrap_or_default();
            if plan.spans == SpanUse::LastToken {
                code.extend(plan.note_token(&spanned, token));
            }
            builder.shifts.push(code);
        }
        builder.reductions = plan.bnf.reductions.iter().map(|it| builder.reduce(it)).collect();
        builder
    }

    /// An expression for the runtime's `Builder`. It uses `__failures`, and counts spans from `offset`.
    pub fn listener(&self, heat: Use, offset: &TokenStream) -> TokenStream {
        let context = self.plan.context;
        let shift = format_ident!("__shift");
        let shift =
            context.call_without_parameters(&shift, quote!(__values, __token, __origin, __source));
        let reduce = if heat == Use::Hot {
            format_ident!("__reduce")
        } else {
            format_ident!("__reduce_apart")
        };
        let reduce = context.call(&reduce, quote!(__values, __failures, __reduction));
        let empty = self.stacks.empty(self.plan, offset);
        let inline = inline_always();
        let turbofish = &context.turbofish;
        quote! {
            __g::Builder::new(
                #empty,
                __failures,
                #inline |__values, __token, __origin, __source| #shift,
                #inline |__values, __failures, __reduction| #reduce,
                __discard #turbofish,
            )
        }
    }

    /// An expression for the runtime's `Recording`, which keeps just what has code here.
    pub fn recording(&self) -> TokenStream {
        let has_code = |codes: Vec<&TokenStream>| {
            let numbers: Vec<_> =
                (0..codes.len()).filter(|&index| !codes[index].is_empty()).collect();
            if self.plan.spans == SpanUse::All {
                return quote!(|_| true);
            }
            if numbers.is_empty() {
                return quote!(|_| false);
            }
            let numbers = number_pattern(&numbers);
            quote!(
                #[inline(always)]
                |__number| ::core::matches!(__number, #numbers)
            )
        };
        let tokens = has_code(self.shifts.iter().collect());
        let reductions = has_code(self.reductions.iter().collect());
        quote!(__g::Recording::new(#tokens, #reductions))
    }

    pub fn items(&self) -> TokenStream {
        let Context { generics, generic_arguments, where_clause, .. } = self.plan.context;
        let inline = inline_always();
        let source = self.plan.context.source_type();
        let values = quote!(__values: &mut __Values #generic_arguments);
        let shifts = self.shift_arms();
        let discards = self.discards();
        let span = (self.plan.spans == SpanUse::All)
            .then(|| quote!(__values.spans.shift(__token.span());));
        let definition = self.stacks.definition(self.plan);
        let reductions = self.reduce_functions(&values);
        quote! {
            #definition #reductions
            #inline
            fn __shift #generics(#values, __token: __g::Lexeme, __origin: __g::Origin, __source: &mut #source) #where_clause {
                #span
                match __token.kind { #shifts _ => {} }
            }
            fn __discard #generics(#values, __slot: __g::Slot) #where_clause { #discards }
        }
    }

    /// Tokens with the same code share an arm, so that the processor need not guess which one it is.
    fn shift_arms(&self) -> TokenStream {
        let mut by_code: BTreeMap<String, (TokenSet, &TokenStream)> = BTreeMap::new();
        for (token, code) in self.shifts.entries().filter(|(_, code)| !code.is_empty()) {
            by_code.entry(code.to_string()).or_insert((TokenSet::new(), code)).0.insert(token);
        }
        let arm = |(tokens, code): &(TokenSet, &TokenStream)| {
            let pattern = self.plan.context.tokens.pattern(tokens);
            quote!(#pattern => { #code })
        };
        by_code.values().map(arm).collect()
    }

    /// Each reduction is a function of its own. In a debug build, one function for all of them would
    /// have room for all their values in its frame.
    fn reduce_functions(&self, values: &TokenStream) -> TokenStream {
        let context = self.plan.context;
        let bnf = self.plan.bnf;
        let mut rules = IdVec::filled(RuleId(0), bnf.reductions.len());
        for production in bnf.productions.iter() {
            for &(_, id) in &production.reductions {
                rules[id] = bnf.nonterminals[production.lhs].rule;
            }
        }
        let error = &context.error;
        let runtime = &context.runtime;
        let inline = inline_always();
        let failures = quote!(__failures: &mut __g::Failures<#error>);
        let outcome = quote!(__g::Result<(), #runtime::Span>);
        let mut items = TokenStream::new();
        let mut arms = TokenStream::new();
        for (id, code) in self.reductions.entries().filter(|(_, code)| !code.is_empty()) {
            let name = names::reduction(context.grammar, rules[id], id.0);
            let number = number(id.index());
            let function = if self.plan.can_fail(&bnf.reductions[id]) {
                let call = context.call(&name, quote!(__values, __failures));
                arms.extend(quote!(#number => #call?,));
                context.function(
                    &name,
                    quote!(#values, #failures),
                    outcome.clone(),
                    quote!(#code __g::Ok(())),
                )
            } else {
                let call = context.call(&name, quote!(__values));
                arms.extend(quote!(#number => #call,));
                context.function(&name, values.clone(), quote!(()), code.clone())
            };
            items.extend(quote!(#inline #function));
        }
        let join = (self.plan.spans == SpanUse::All)
            .then(|| quote!(__values.spans.join(__TABLES.reductions.at(__reduction as __g::usize).slots as __g::usize);));
        let body = quote!(match __reduction { #arms _ => {} } #join __g::Ok(()));
        let name = format_ident!("__reduce");
        let parameters = quote!(#values, #failures, __reduction: __g::u16);
        let hot = context.function(&name, parameters.clone(), outcome.clone(), body);
        let call = context.call(&name, quote!(__values, __failures, __reduction));
        let cold = context.function(&format_ident!("__reduce_apart"), parameters, outcome, call);
        quote!(#items #inline #hot #[inline(never)] #cold)
    }

    fn shift(&self, token: TokenId, ty: &Type) -> TokenStream {
        let context = self.plan.context;
        let mut value = context.token_value(token, &quote!((*__source)), &format_ident!("__token"));
        if self.stacks.is_partial && token == TokenId::ERROR {
            value = quote!(__g::Some(#value));
        } else if self.stacks.is_partial {
            let assumed = match context.bare_literal(token) {
                Some(text) if context.grammar.options.bytes => {
                    let bytes = Literal::byte_string(text.as_bytes());
                    quote!(__g::Some(&#bytes[..]))
                }
                Some(text) if !context.has_payload(token) => quote!(__g::Some(#text)),
                _ => quote!(__g::None),
            };
            value =
                quote!(if __origin == __g::Origin::Assumed { #assumed } else { __g::Some(#value) });
        }
        self.stacks.push(ty, &value)
    }

    fn reduce(&self, reduction: &Reduction) -> TokenStream {
        let name = format_ident!("__value");
        let stop = quote!(return __g::Err(__span));
        let Reduced { mut code, local } =
            self.stacks.reduce(self.plan, reduction, &[], stop, &name);
        code.extend(local.map(|ty| self.stacks.push(&ty, &quote!(#name))));
        code
    }

    /// Drops the value of a slot that an `error` alternative gives up.
    fn discards(&self) -> TokenStream {
        let bnf = self.plan.bnf;
        if !self.stacks.is_partial || !bnf.mentions(TokenId::ERROR) {
            return TokenStream::new();
        }
        let mut arms = TokenStream::new();
        for (token, ty) in self.plan.valued_tokens().entries() {
            let kind = self.plan.context.tokens.kind(token);
            let stack = ty.as_ref().map(|ty| self.stacks.of(ty));
            arms.extend(stack.map(|stack| quote!(__g::Slot::Token(#kind) => { #stack.pop(); })));
        }
        for (id, reduction) in bnf.reductions.entries() {
            let number = number(id.0);
            let stack = reduction.output.as_ref().map(|ty| self.stacks.of(ty));
            arms.extend(
                stack.map(|stack| quote!(__g::Slot::Reduction(#number) => { #stack.pop(); })),
            );
        }
        let span = (self.plan.spans == SpanUse::All).then(|| quote!(__values.spans.pop();));
        quote!(#span match __slot { #arms _ => {} })
    }
}
