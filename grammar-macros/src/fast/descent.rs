//! Recursive descent: a function for each nonterminal, with lists and operators as loops.
//!
//! A function returns `None` for any failure. The value that a loop extends is `__so_far`, and
//! where spans are wanted, `__mark0`, `__mark1`… hold the cursor's `(at, end)` between the slots.

use super::FastParser;
use super::calls::{Calls, is_loop};
use super::tokens::{Tokens, kinds};
use crate::context::{inline_always, number};
use crate::types::Stacks;
use crate::values::{Plan, Site};
use grammar_core::bnf::{Nonterminal, NonterminalId, ProductionId, Reduction, Role, Symbol, Value};
use grammar_core::ll::{Decision, Table};
use grammar_core::model::TokenSet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::ops::Range;
use syn::Lifetime;

/// Past this many productions or rows of lookahead, tables build much faster than code.
const MOST_PRODUCTIONS: usize = 3_000;

pub fn generate(
    plan: &Plan,
    table: &Table,
    tokens: &mut Tokens,
    stacks: &Stacks,
) -> Option<FastParser> {
    if plan.bnf.productions.len().max(table.rows()) > MOST_PRODUCTIONS {
        return None;
    }
    let (calls, spans) = (Calls::new(plan.bnf), plan.tracks_spans());
    let mut descent = Descent {
        plan,
        table,
        tokens,
        spans,
        loops: Vec::new(),
        is_guarded: false,
        returns_value: true,
    };
    let (mut items, mut deep) = (TokenStream::new(), Vec::new());
    for &id in &calls.functions {
        items.extend(calls.inlined.contains(id).then(inline_always));
        let ty = plan.bnf.nonterminals[id].ty.as_ref();
        let hand_over = format_ident!("__deep{}", ty.map_or(0, |ty| 1 + stacks.index(ty)));
        items.extend(descent.function(id, calls.guarded.contains(id).then_some(&hand_over)));
        let hands_over = calls.guarded.contains(id) && !plan.context.has_listener;
        if hands_over && !deep.contains(&hand_over) {
            deep.push(hand_over.clone());
            items.extend(descent.hand_over(&hand_over, id, stacks));
        }
    }
    let entries = plan.bnf.starts.iter().map(|&start| match plan.bnf.productions[start].rhs[0] {
        Symbol::Nonterminal(entry) => descent.call(entry, quote!()),
        Symbol::Token(_) => unreachable!("a start names a rule"),
    });
    Some(FastParser { items, entries: entries.collect(), needs_builder: !deep.is_empty() })
}

struct Descent<'d, 'a> {
    plan: &'d Plan<'d>,
    table: &'d Table,
    tokens: &'d mut Tokens<'a>,
    /// Whether any reduction needs a span.
    spans: bool,
    /// The loops around the code being written, and whether each has been continued.
    loops: Vec<(NonterminalId, bool)>,
    /// Of the function being written.
    is_guarded: bool,
    returns_value: bool,
}

impl Descent<'_, '_> {
    fn rust_type(&self, id: NonterminalId) -> TokenStream {
        let ty = self.plan.bnf.nonterminals[id].ty.as_ref();
        ty.map_or(quote!(()), |ty| self.plan.context.rust_type(ty))
    }

    /// Whether the function of `id` fills a list of its caller's. Returning one would copy it just
    /// after its length was stored, which stalls the processor.
    fn fills_list(&self, id: NonterminalId) -> bool {
        let nonterminal = &self.plan.bnf.nonterminals[id];
        nonterminal.role == Role::List && nonterminal.ty.is_some()
    }

    fn define(
        &self,
        name: &Ident,
        more: TokenStream,
        ty: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let (failures, _) = self.plan.failures();
        let parameters = quote!(__c: &mut __g::Cursor<'input>, #failures #more);
        self.plan.context.function(name, parameters, quote!(__g::Option<#ty>), body)
    }

    fn call_named(&self, name: &Ident, more: TokenStream) -> TokenStream {
        let (_, failures) = self.plan.failures();
        self.plan.context.call(name, quote!(__c, #failures #more))
    }

    fn call(&self, id: NonterminalId, more: TokenStream) -> TokenStream {
        self.call_named(&format_ident!("__rule{}", id.0), more)
    }

    /// With `hand_over`, the function counts its depth, and calls that when it is too great.
    fn function(&mut self, id: NonterminalId, hand_over: Option<&Ident>) -> TokenStream {
        let fills_list = self.fills_list(id);
        (self.is_guarded, self.returns_value) = (hand_over.is_some(), !fills_list);
        let guard = hand_over.map(|name| {
            let call = self.call_named(name, number(id.0).into_token_stream());
            let result = match (self.plan.context.has_listener, fills_list) {
                (true, _) => quote!(__g::None),
                (_, true) => quote!({ *__list = #call?; __g::Some(()) }),
                _ => call,
            };
            quote!(if !__c.descend() { return #result; })
        });
        let (ty, body) = (self.rust_type(id), self.choice(id));
        let mark = self.spans.then(|| quote!(__mark0: (__g::usize, __g::usize)));
        let (more, ty) = match self.plan.bnf.nonterminals[id].role {
            Role::Operator => (quote!(__so_far: #ty, #mark), ty),
            _ if fills_list => (quote!(__list: &mut #ty), quote!(())),
            _ => (quote!(), ty),
        };
        self.define(&format_ident!("__rule{}", id.0), more, ty, quote!(#guard #body))
    }

    /// Lets the machine read a nonterminal that has the type of `id`.
    fn hand_over(&self, name: &Ident, id: NonterminalId, stacks: &Stacks) -> TokenStream {
        let (_, failures) = self.plan.failures();
        let build = quote!(&mut __run, &mut __source, __c.input, #failures);
        let build = self.plan.context.call(&format_ident!("__build"), build);
        let value = stacks.result(self.plan.bnf.nonterminals[id].ty.as_ref());
        let body = quote! {
            let (mut __run, mut __source) = __c.hand_over(__id)?;
            let mut __values = #build;
            if __c.take_back(&__run, __source) { #value } else { __g::None }
        };
        let function = self.define(name, quote!(__id: __g::u16), self.rust_type(id), body);
        quote!(#[cold] #[inline(never)] #function)
    }

    /// Chooses a production of `id` and reads it.
    fn choice(&mut self, id: NonterminalId) -> TokenStream {
        let (bnf, decision) = (self.plan.bnf, &self.table.decisions[id]);
        if let [only] = bnf.nonterminals[id].productions[..]
            && bnf.productions[only].not_before.is_empty()
        {
            return self.productions(&[only], &[], false);
        }
        let mut branches: Vec<(TokenSet, ProductionId)> = Vec::new();
        for (tokens, next) in decision.branches() {
            match *next {
                Decision::Choose(production) => {
                    match branches.iter_mut().find(|b| b.1 == production) {
                        Some(branch) => drop(branch.0.union_with(tokens)),
                        None => branches.push((tokens.clone(), production)),
                    }
                }
                Decision::Look(_) => return self.far_choice(decision),
            }
        }
        if self.differ_in_first_token(&branches) {
            let (next, patterns) =
                self.tokens.look(&branches.iter().map(|it| &it.0).collect::<Vec<_>>());
            let ids: Vec<_> = branches.iter().map(|it| it.1).collect();
            if patterns.iter().all(|pattern| !pattern.is_empty()) {
                let code = self.productions(&ids, &patterns, true);
                return quote!(let __which @ (#(#patterns)|*) = #next else { return __g::None }; #code);
            }
        }
        // A production that does not start with a token finds a wrong one by itself, or leaves
        // that to what follows. So the one with the most tokens need not list them.
        let checks_later =
            |p: ProductionId| !matches!(bnf.productions[p].rhs.first(), Some(Symbol::Token(_)));
        let open = branches.iter().enumerate().filter(|(_, branch)| checks_later(branch.1));
        let default = open.max_by_key(|(_, branch)| branch.0.len()).map(|(index, _)| index);
        let default = default.map(|index| branches.remove(index).1);
        let mut arms: Vec<_> = branches
            .iter()
            .map(|(tokens, p)| (tokens.clone(), self.productions(&[*p], &[], true)))
            .collect();
        let Some(default) = default else {
            return self.tokens.choose(&arms, quote!(return __g::None));
        };
        let mut forbidden = bnf.productions[default].not_before.clone();
        branches.iter().for_each(|(tokens, _)| forbidden.subtract(tokens));
        arms.push((forbidden, quote!(return __g::None)));
        let default = self.productions(&[default], &[], false);
        self.tokens.choose(&arms, default)
    }

    /// Whether these are operators such as `"+" e` and `"-" e`, which can share the code for their
    /// operand. That leaves the processor one branch fewer to guess.
    fn differ_in_first_token(&self, branches: &[(TokenSet, ProductionId)]) -> bool {
        let bnf = self.plan.bnf;
        let rest = |&(_, id): &(_, ProductionId)| match &bnf.productions[id].rhs[..] {
            [Symbol::Token(_), rest @ ..] => Some(rest),
            _ => None,
        };
        let [first, _, ..] = branches else { return false };
        bnf.nonterminals[bnf.productions[first.1].lhs].role == Role::Operator
            && branches.iter().all(|branch| rest(branch).is_some() && rest(branch) == rest(first))
    }

    /// A choice that may look several tokens ahead.
    fn far_choice(&mut self, decision: &Decision) -> TokenStream {
        let arms: Vec<_> = decision
            .branches()
            .iter()
            .map(|(tokens, next)| (tokens.clone(), look(next, 1)))
            .collect();
        let chosen = self.tokens.choose(&arms, quote!(return __g::None));
        let productions = decision.productions().into_iter().map(|production| {
            let (number, code) = (number(production.0), self.productions(&[production], &[], true));
            quote!(#number => { #code })
        });
        let productions: Vec<_> = productions.collect();
        quote!(match #chosen { #(#productions)* _ => return __g::None })
    }

    /// Reads the one of `ids` whose pattern `__which` matches; they differ at most in their first token, which
    /// has been seen if they are `chosen`. The code ends by returning or by continuing a loop.
    fn productions(
        &mut self,
        ids: &[ProductionId],
        patterns: &[TokenStream],
        chosen: bool,
    ) -> TokenStream {
        let (bnf, member) = (self.plan.bnf, self.plan.context.input_member());
        let production = &bnf.productions[ids[0]];
        let Nonterminal { role, ref ty, .. } = bnf.nonterminals[production.lhs];
        let reductions = ids.iter().flat_map(|&id| &bnf.productions[id].reductions);
        let reductions: Vec<_> = reductions.map(|&(_, id)| &bnf.reductions[id]).collect();
        let has_marks = reductions.iter().any(|reduction| self.plan.needs_span(reduction));
        let starts_loop = self.spans && role == Role::Rule && reductions.is_empty();
        let mut slots: Vec<Option<TokenStream>> = Vec::new();
        let mut code = TokenStream::new();
        if role.extends_value() {
            slots.push(Some(quote!(__so_far)));
        }
        for read in 0..=production.rhs.len() {
            let (slot, value) = (slots.len(), format_ident!("__v{}", slots.len()));
            if has_marks || (starts_loop && read == 0) {
                let mark = format_ident!("__mark{slot}");
                code.extend(quote!(let #mark = (__c.at, __c.end);));
            }
            if production.reductions.iter().any(|(at, _)| *at == read) {
                let each = reductions.iter().map(|it| self.reduce(it, &slots, is_loop(role)));
                let computed = by_which(patterns, each.collect());
                code.extend(if is_loop(role) {
                    computed
                } else {
                    quote!(let __so_far = #computed;)
                });
                code.extend(self.plan.tell(reductions[0]));
                slots = vec![ty.as_ref().map(|_| quote!(__so_far))];
            }
            match production.rhs.get(read) {
                Some(Symbol::Token(_)) => {
                    let each = ids.iter().map(|&id| match bnf.productions[id].rhs[read] {
                        Symbol::Token(token) => self.tokens.take(token, chosen && read == 0),
                        Symbol::Nonterminal(_) => unreachable!("they differ only in a token"),
                    });
                    let take = by_which(patterns, each.collect());
                    let mut values = reductions.iter().flat_map(|reduction| &reduction.value);
                    let is_used =
                        values.any(|value| value.any(&|part| *part == Value::Input(slot)));
                    code.extend(match is_used {
                        true => {
                            quote!(let __start = __c.at; #take let #value = __c.#member(__start);)
                        }
                        false => take,
                    });
                    slots.push(Some(quote!(#value)));
                }
                Some(&Symbol::Nonterminal(tail)) if is_loop(bnf.nonterminals[tail].role) => {
                    if !is_loop(role) {
                        let value = slots.pop().flatten().unwrap_or(quote!(()));
                        code.extend(quote!(let mut __so_far = #value;));
                    }
                    code.extend(self.enter_loop(tail));
                    return code;
                }
                Some(&Symbol::Nonterminal(callee))
                    if bnf.nonterminals[callee].role == Role::Operator =>
                {
                    let mark = self.spans.then(|| quote!(__mark0));
                    let call = self.call(callee, quote!(__so_far, #mark));
                    code.extend(quote!(__so_far = #call?;));
                }
                Some(&Symbol::Nonterminal(callee)) => {
                    let fills_list = self.fills_list(callee);
                    let call =
                        self.call(callee, if fills_list { quote!(&mut #value) } else { quote!() });
                    code.extend(match fills_list {
                        true => quote!(let mut #value = __g::Vec::new(); #call?;),
                        false => quote!(let #value = #call?;),
                    });
                    slots.push(Some(quote!(#value)));
                }
                None => {}
            }
        }
        let value = slots.pop().flatten().filter(|_| self.returns_value).unwrap_or(quote!(()));
        let ascend = self.is_guarded.then(|| quote!(__c.ascend();));
        quote!(#code #ascend return __g::Some(#value);)
    }

    /// The value of `reduction` or, in a loop, statements that change `__so_far` into it.
    fn reduce(
        &self,
        reduction: &Reduction,
        inputs: &[Option<TokenStream>],
        in_loop: bool,
    ) -> TokenStream {
        let span = |slots: Range<usize>| {
            let [from, to] = [slots.start, slots.end].map(|slot| format_ident!("__mark{slot}"));
            quote!(__g::span(#from.0, #to.1))
        };
        let whole = span(0..inputs.len());
        let on_failure = quote!(__c.fail_action(#whole); return __g::None);
        let site = Site { inputs, span: &span, on_failure, partial: false };
        match &reduction.value {
            Some(Value::Push(_, item)) if in_loop => self.plan.push(quote!(__so_far), item, &site),
            // A separator leaves the list as it is.
            _ if in_loop => TokenStream::new(),
            Some(Value::EmptyList) => quote!(__list),
            Some(value) => self.plan.expression(value, &site),
            None => quote!(()),
        }
    }

    fn enter_loop(&mut self, id: NonterminalId) -> TokenStream {
        let label = Lifetime::new(&format!("'__loop{}", id.0), Span::call_site());
        if let Some((_, is_continued)) = self.loops.iter_mut().find(|(open, _)| *open == id) {
            *is_continued = true;
            return quote!(continue #label;);
        }
        self.loops.push((id, false));
        let body = self.choice(id);
        let is_continued = self.loops.pop().is_some_and(|(_, is_continued)| is_continued);
        if is_continued { quote!(#label: loop { #body }) } else { body }
    }
}

/// The piece of `code` whose pattern `__which` matches.
fn by_which(patterns: &[TokenStream], mut code: Vec<TokenStream>) -> TokenStream {
    let last = code.pop().unwrap_or_default();
    if code.iter().all(|code| code.to_string() == last.to_string()) {
        return last;
    }
    let patterns = &patterns[..code.len()];
    quote!(match __which { #(#patterns => { #code })* _ => { #last } })
}

/// The number of the production that `decision` chooses, with `seen` tokens behind it.
fn look(decision: &Decision, seen: usize) -> TokenStream {
    if let Decision::Choose(production) = decision {
        let number = number(production.0);
        return quote!(#number);
    }
    let arms = decision.branches().iter().map(|(tokens, next)| {
        let tokens = kinds(tokens);
        let next = look(next, seen + 1);
        quote!(#tokens => #next,)
    });
    let seen = number(seen);
    quote!(match __c.kind_ahead(#seen) { #(#arms)* _ => return __g::None })
}
