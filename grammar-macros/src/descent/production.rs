//! The code that reads one production, from its first symbol to its `return` or `continue`.

use super::Descent;
use crate::names::number;
use crate::values::{Site, SpanUse, whole};
use grammar_core::bnf::{NonterminalId, ProductionId, Reduction, ReductionId, Role, Symbol, Value};
use grammar_core::model::{TokenId, TokenSet};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::cmp::Reverse;
use std::ops::Range;

/// One production or, for operators, several that differ only in their first token.
struct Variants<'v> {
    ids: &'v [ProductionId],
    /// With several, the kinds that `__which` has for each.
    patterns: &'v [TokenStream],
    /// Each one's reduction, if they have one.
    reductions: Vec<ReductionId>,
    /// The ranges of slots whose spans they need, each before those inside it.
    spans: Vec<Range<usize>>,
    role: Role,
}

impl Descent<'_, '_> {
    /// Reads the one of `ids` whose pattern `__which` matches. If it `is_chosen`, its first token
    /// has been seen.
    pub(super) fn productions(
        &mut self,
        ids: &[ProductionId],
        patterns: &[TokenStream],
        is_chosen: bool,
    ) -> TokenStream {
        let bnf = self.plan.bnf;
        let id = ids[0];
        let production = &bnf.productions[id];
        let variants = self.variants(ids, patterns);
        // The expression for the value of each slot so far.
        let mut slots: Vec<Option<TokenStream>> = Vec::new();
        if variants.role.extends_value() {
            slots.push(Some(quote!(__so_far)));
        }
        let mut code = TokenStream::new();
        for index in 0..=production.rhs.len() {
            if production.reductions.iter().any(|(at, _)| index <= *at) {
                code.extend(variants.spans_at(slots.len()));
            }
            if production.reductions.iter().any(|(at, _)| index == *at) {
                code.extend(self.reduce(&variants, &slots));
                slots =
                    vec![bnf.nonterminals[production.lhs].ty.as_ref().map(|_| quote!(__so_far))];
            }
            let value = format_ident!("__v{}", slots.len());
            let address = self.addresses.of_symbol(id, index);
            match production.rhs.get(index) {
                None => break,
                Some(&Symbol::Token(token)) => {
                    if index > 0 || !is_chosen {
                        code.extend(self.expect(token, address));
                    }
                    code.extend(self.take(&variants, index, slots.len()));
                    self.function.has_looked = false;
                }
                Some(&Symbol::Nonterminal(tail)) if bnf.nonterminals[tail].role.is_loop() => {
                    if !variants.role.is_loop() {
                        let value = slots.pop().flatten().unwrap_or(quote!(()));
                        code.extend(quote!(let mut __so_far = #value;));
                    }
                    code.extend(self.enter_loop(tail));
                    return code;
                }
                Some(&Symbol::Nonterminal(callee)) => {
                    code.extend(self.read_nonterminal(callee, address, &value));
                    self.function.has_looked = false;
                    if bnf.nonterminals[callee].role == Role::Operator {
                        continue;
                    }
                }
            }
            slots.push(Some(quote!(#value)));
        }
        let value =
            slots.pop().flatten().filter(|_| !self.function.fills_list).unwrap_or(quote!(()));
        let epilogue = &self.function.epilogue;
        quote!(#code #epilogue return __g::Some(#value);)
    }

    fn variants<'v>(&self, ids: &'v [ProductionId], patterns: &'v [TokenStream]) -> Variants<'v> {
        let bnf = self.plan.bnf;
        let reductions: Vec<_> =
            ids.iter().flat_map(|&id| &bnf.productions[id].reductions).map(|it| it.1).collect();
        let mut spans = Vec::new();
        if self.plan.spans == SpanUse::All {
            spans.extend(
                reductions.iter().flat_map(|&id| self.plan.needed_spans(&bnf.reductions[id])),
            );
            spans.sort_by_key(|range| (range.start, Reverse(range.end)));
            spans.dedup();
        }
        Variants {
            ids,
            patterns,
            reductions,
            spans,
            role: bnf.nonterminals[bnf.productions[ids[0]].lhs].role,
        }
    }

    /// Fails unless `token` is next.
    fn expect(&mut self, token: TokenId, address: u32) -> TokenStream {
        let next = self.look(&TokenSet::from_iter([token]), address);
        let kind = self.plan.context.tokens.kind(token);
        let address = number(address);
        quote!(let __next = #next; if __next.kind != #kind { return __p.refuse(__height, #address, __next); })
    }

    /// Takes the token that is the symbol at `index`, into `slot`.
    fn take(&self, variants: &Variants, index: usize, slot: usize) -> TokenStream {
        let context = self.plan.context;
        let bnf = self.plan.bnf;
        let lexeme = format_ident!("__t{slot}");
        let value = format_ident!("__v{slot}");
        let mut code = quote!(let #lexeme = __next; __p.take(#lexeme););
        if self.plan.spans == SpanUse::All {
            code.extend(quote!(__p.spans().cover(#lexeme.span());));
        }
        if context.has_listener {
            code.extend(quote!(__listener.shift(#lexeme, __g::Origin::Input, &mut __p.source);));
        }
        let is_used =
            |id: ReductionId| bnf.reductions[id].any_value(&|it| *it == Value::Input(slot));
        let mut values = Vec::new();
        for (&id, &reduction) in variants.ids.iter().zip(&variants.reductions) {
            if let Symbol::Token(token) = bnf.productions[id].rhs[index]
                && is_used(reduction)
            {
                values.push(context.token_value(token, &quote!(__p.source), &lexeme));
            }
        }
        if let Some(of_token) = values.pop() {
            let of_token = whole(of_token, self.is_partial);
            code.extend(quote!(let #value = #of_token;));
        }
        code
    }

    fn read_nonterminal(&self, callee: NonterminalId, address: u32, value: &Ident) -> TokenStream {
        let return_address = number(address + 1);
        let mut code = quote!(let __below = __p.call(__height, #return_address););
        if self.plan.bnf.nonterminals[callee].role == Role::Operator {
            let call = self.call(callee, quote!(__so_far, __next.kind, __next.start, __next.end));
            code.extend(quote!(__so_far = #call?;));
        } else if self.fills_list(callee) {
            let call = self.call(callee, quote!(&mut #value));
            let empty = whole(quote!(__g::Vec::new()), self.is_partial);
            code.extend(quote!(let mut #value = #empty; #call?;));
        } else {
            let call = self.call(callee, quote!());
            code.extend(quote!(let #value = #call?;));
        }
        code
    }

    /// Statements that make `__so_far` the value of the reduction.
    fn reduce(&self, variants: &Variants, inputs: &[Option<TokenStream>]) -> TokenStream {
        let mut each = Vec::new();
        for (&production, &id) in variants.ids.iter().zip(&variants.reductions) {
            let value = self.value(
                production,
                &self.plan.bnf.reductions[id],
                inputs,
                variants.role.is_loop(),
            );
            let id = number(id.0);
            let tell = self
                .plan
                .context
                .has_listener
                .then(|| quote!(let _ = __listener.reduce(&__TABLES, #id);));
            each.push(quote!({ #tell #value }));
        }
        let last = each.pop();
        let patterns = &variants.patterns[..each.len()];
        let computed = if each.is_empty() {
            quote!(#last)
        } else {
            quote!(match __which { #(#patterns => #each)* _ => #last })
        };
        if variants.role.is_loop() { quote!(#computed;) } else { quote!(let __so_far = #computed;) }
    }

    /// The value of `reduction` or, in a loop, statements that change `__so_far` into it.
    fn value(
        &self,
        production: ProductionId,
        reduction: &Reduction,
        inputs: &[Option<TokenStream>],
        is_in_loop: bool,
    ) -> TokenStream {
        let span = |slots: Range<usize>| match self.plan.spans {
            SpanUse::All => {
                let name = span_name(&slots);
                quote!(#name)
            }
            _ => quote!(__t0.span()),
        };
        let address = number(self.addresses.of_reduction(production));
        let stop = quote!(return __p.fail(__height, #address, __span));
        let site = Site { inputs, span: &span, stop, is_partial: self.is_partial };
        let value = match &reduction.value {
            Some(Value::Push(_, item)) if is_in_loop => {
                self.plan.push(quote!(__so_far), item, &site)
            }
            // A separator leaves the list as it is.
            _ if is_in_loop => TokenStream::new(),
            Some(Value::EmptyList) => quote!(__list),
            // Clippy would blame the user for a block that ends in `()`.
            Some(Value::Tuple(parts)) if parts.is_empty() && !self.is_partial => TokenStream::new(),
            Some(value) if reduction.output.is_some() => self.plan.expression(value, &site),
            Some(value) => {
                let effects = self.plan.expression(value, &site);
                quote!(let _ = #effects;)
            }
            None => TokenStream::new(),
        };
        let preparation = self.plan.prepare(reduction, &site);
        quote!(#preparation #value)
    }
}

impl Variants<'_> {
    /// Closes the spans that end before `slot`, and opens those that start with it. A span that
    /// starts with the left operand was opened by the function that read that.
    fn spans_at(&self, slot: usize) -> TokenStream {
        let mut code = TokenStream::new();
        for range in self.spans.iter().rev().filter(|range| range.end == slot) {
            let name = span_name(range);
            code.extend(if range.is_empty() {
                quote!(let #name = __p.spans().empty();)
            } else if range.start == 0 && self.role.extends_value() {
                quote!(let #name = __p.spans().so_far();)
            } else {
                quote!(let #name = __p.spans().close(#name);)
            });
        }
        for range in self.spans.iter().filter(|range| range.start == slot && !range.is_empty()) {
            let name = span_name(range);
            code.extend(quote!(let #name = __p.spans().open();));
        }
        code
    }
}

fn span_name(slots: &Range<usize>) -> Ident {
    format_ident!("__span{}_{}", slots.start, slots.end)
}
