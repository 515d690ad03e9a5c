//! Recursive descent: a function for each nonterminal, with lists and operators as loops.
//!
//! `pair -> (K, V) ::= KEY ":" value` becomes, with the addresses of its LL program:
//!
//! ```text
//! fn __parse_pair(__p, __height) -> Option<(K, V)> {
//!     let __next = __p.look(__height, 17);
//!     if __next.kind != __TOKEN_KEY { return __p.refuse(__height, 17, __next); }
//!     __p.take(__next);
//!     let __v0 = the text of __next;
//!     the same for ":"
//!     let __v2 = __parse_value(__p, __p.call(__height, 20))?;
//!     return Some((__v0, __v2));
//! }
//! ```
//!
//! `None` is any failure, and `__p` then holds the error. The value that a loop extends is `__so_far`.

mod calls;
mod production;

use crate::builder::{Builder, Use};
use crate::context::inline_always;
use crate::names::{self, number};
use crate::scanner::{Scanners, scan_likely};
use crate::values::{Plan, SpanUse};
use calls::Calls;
use grammar_core::bnf::{Bnf, Nonterminal, NonterminalId, ProductionId, Role, Sets, Symbol, Type};
use grammar_core::ll::{Decision, Table};
use grammar_core::model::TokenSet;
use grammar_core::pack::Addresses;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// Past this many productions, tables build much faster than recursive descent.
const MAX_PRODUCTIONS: usize = 3_000;
/// In a debug build, a frame has room for the values of all its branches. So with more alternatives
/// than this, each gets a frame of its own.
const MAX_ALTERNATIVES_IN_FRAME: usize = 4;

pub struct Descent<'d, 'a> {
    plan: &'d Plan<'d>,
    table: &'d Table,
    /// `None` for `extern` tokens.
    scanners: Option<&'d mut Scanners<'a>>,
    addresses: Addresses,
    sets: Sets,
    /// Whether values are `Option`s, so that the parse can go on after a failed action.
    is_partial: bool,
    function: Function,
    /// Whether any function hands over to the table-driven parser.
    pub hands_over: bool,
}

/// The function that is being written.
#[derive(Default)]
struct Function {
    /// Statements that must come before it returns.
    epilogue: TokenStream,
    fills_list: bool,
    /// Whether `__next` is the next token, in the code being written.
    has_looked: bool,
    /// The loops around the code being written, and whether each has been continued.
    loops: Vec<(NonterminalId, bool)>,
}

/// The tokens that choose a production.
struct Branch {
    tokens: TokenSet,
    production: ProductionId,
}

impl<'d, 'a> Descent<'d, 'a> {
    /// A function has the slots of one production as variables, so it cannot go on in another.
    pub fn takes(bnf: &Bnf) -> bool {
        bnf.productions.len() <= MAX_PRODUCTIONS
            && !bnf.nonterminals.iter().any(|it| matches!(it.role, Role::Rest { .. }))
    }

    pub fn new(
        plan: &'d Plan<'d>,
        table: &'d Table,
        scanners: Option<&'d mut Scanners<'a>>,
        is_partial: bool,
    ) -> Self {
        let addresses = Addresses::new(plan.context.grammar, plan.bnf);
        let sets = Sets::new(plan.bnf);
        Descent {
            plan,
            table,
            scanners,
            addresses,
            sets,
            is_partial,
            function: Function::default(),
            hands_over: false,
        }
    }

    /// All functions. Without a `builder` they tell a listener what they read, and build nothing.
    pub fn items(&mut self, builder: Option<&Builder>) -> TokenStream {
        let calls = Calls::new(self.plan.bnf);
        let mut items = TokenStream::new();
        for &id in &calls.functions {
            let is_guarded = calls.guarded.contains(id);
            let hand_over = is_guarded.then(|| self.hand_over(id, builder));
            if calls.inlined.contains(id) {
                items.extend(inline_always());
            }
            items.extend(self.function(id, hand_over));
            self.hands_over |= is_guarded;
        }
        if let Some(builder) = builder
            && self.hands_over
        {
            items.extend(self.hand_over_function(builder));
        }
        items
    }

    /// Statements that parse the public rule number `entry` with the parser `__p`. They end in a
    /// `Result` with the value as an `Option`.
    pub fn entry(&self, entry: usize) -> TokenStream {
        let start = self.plan.bnf.starts[entry];
        let Symbol::Nonterminal(rule) = self.plan.bnf.productions[start].rhs[0] else {
            unreachable!("a start names a rule")
        };
        let call = self.call(rule, quote!());
        let accept = number(self.addresses.of_symbol(start, 1));
        let as_option = (!self.can_be_missing(rule)).then(|| quote!(.map(__g::Some)));
        quote! {
            let __below = __p.call(0, #accept);
            let __value = #call;
            __p.finish(#accept, __value) #as_option
        }
    }

    fn can_be_missing(&self, id: NonterminalId) -> bool {
        self.is_partial && self.plan.bnf.nonterminals[id].ty.is_some()
    }

    fn rust_type(&self, id: NonterminalId) -> TokenStream {
        let ty = self.plan.bnf.nonterminals[id].ty.as_ref();
        let ty = ty.map_or(quote!(()), |ty| self.plan.context.rust_type(ty));
        if self.can_be_missing(id) { quote!(__g::Option<#ty>) } else { ty }
    }

    /// Whether the function of `id` fills a list of its caller's. Returning one would copy it just
    /// after its length was stored, which stalls the processor.
    fn fills_list(&self, id: NonterminalId) -> bool {
        let nonterminal = &self.plan.bnf.nonterminals[id];
        nonterminal.role == Role::List && nonterminal.ty.is_some()
    }

    /// The parameter in which a failed action leaves its error, and the argument for it.
    fn failure(&self) -> (TokenStream, TokenStream) {
        let error = &self.plan.context.error;
        if self.plan.actions.any_can_fail() {
            (quote!(__failures: &mut __g::Failures<#error>,), quote!(__failures,))
        } else {
            Default::default()
        }
    }

    fn define(
        &self,
        name: &Ident,
        more: TokenStream,
        ty: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let source = self.plan.context.source_type();
        let (failure, _) = self.failure();
        let parameters =
            quote!(__p: &mut __g::Descent<'static, #source>, #failure __height: __g::usize, #more);
        self.plan.context.function(name, parameters, quote!(__g::Option<#ty>), body)
    }

    /// A call of the function for `id`, at the height `__below`.
    fn call(&self, id: NonterminalId, more: TokenStream) -> TokenStream {
        let context = self.plan.context;
        let (_, failure) = self.failure();
        context.call(
            &names::nonterminal(context.grammar, self.plan.bnf, id),
            quote!(__p, #failure __below, #more),
        )
    }

    fn function(&mut self, id: NonterminalId, hand_over: Option<TokenStream>) -> TokenStream {
        let bnf = self.plan.bnf;
        let fills_list = self.fills_list(id);
        let mut prologue = TokenStream::new();
        let mut epilogue = TokenStream::new();
        if let Some(hand_over) = hand_over {
            prologue.extend(quote!(if !__p.descend(__height) { #hand_over }));
            epilogue.extend(quote!(__p.ascend();));
        }
        // The span of an operator starts with that of its leftmost operand.
        let climbs = |&production: &ProductionId| bnf.productions[production].reductions.is_empty();
        let nonterminal = &bnf.nonterminals[id];
        if self.plan.spans == SpanUse::All
            && nonterminal.role == Role::Rule
            && nonterminal.productions.iter().all(climbs)
        {
            prologue.extend(quote!(let __operands = __p.spans().open();));
            epilogue.extend(quote!(__p.spans().close(__operands);));
        }
        self.function = Function {
            epilogue,
            fills_list,
            has_looked: nonterminal.role == Role::Operator,
            loops: Vec::new(),
        };
        let ty = self.rust_type(id);
        let body = self.choice(id);
        let (more, ty) = match nonterminal.role {
            // As one argument, the token would be passed in memory.
            Role::Operator => {
                prologue.extend(
                    quote!(let __next = __g::Lexeme { kind: __kind, start: __start, end: __end };),
                );
                (
                    quote!(__so_far: #ty, __kind: __g::u16, __start: __g::usize, __end: __g::usize),
                    ty,
                )
            }
            _ if fills_list => (quote!(__list: &mut #ty), quote!(())),
            _ => (quote!(), ty),
        };
        self.define(
            &names::nonterminal(self.plan.context.grammar, bnf, id),
            more,
            ty,
            quote!(#prologue #body),
        )
    }

    /// Statements that let the table-driven parser read `id`, and return.
    fn hand_over(&self, id: NonterminalId, builder: Option<&Builder>) -> TokenStream {
        let nonterminal = number(id.0);
        let (_, failure) = self.failure();
        let Some(builder) = builder else {
            return quote!(return __p.hand_over(__height, #nonterminal, __listener););
        };
        let context = self.plan.context;
        let result = builder.stacks.result(self.plan.bnf.nonterminals[id].ty.as_ref());
        let arguments =
            quote!(__p, #failure __height, #nonterminal, &mut |__values| __result = #result);
        let call = context.call(&format_ident!("__hand_over"), arguments);
        let value = if self.can_be_missing(id) { quote!(__result) } else { quote!(__result?) };
        let finish = if self.fills_list(id) {
            quote!(*__list = #value; return __g::Some(());)
        } else if self.can_be_missing(id) {
            quote!(return __g::Some(__result);)
        } else {
            quote!(return __result;)
        };
        quote!(let mut __result = __g::None; #call?; #finish)
    }

    /// Defines `__hand_over`. It gives its stacks to a function, so that they are in no caller's frame.
    fn hand_over_function(&self, builder: &Builder) -> TokenStream {
        let context = self.plan.context;
        let listener = builder.listener(Use::Cold, &quote!(__p.spans().so_far().end));
        let error = &context.error;
        let failures = (!self.plan.actions.any_can_fail())
            .then(|| quote!(let __failures = &mut __g::Failures::<#error>::stopping();));
        let body = quote! {
            #failures
            let mut __builder = #listener;
            __p.hand_over(__height, __nonterminal, &mut __builder)?;
            __take(&mut __builder.values);
            __g::Some(())
        };
        let arguments = &context.generic_arguments;
        let more = quote!(__nonterminal: __g::u16, __take: &mut dyn ::core::ops::FnMut(&mut __Values #arguments));
        let function = self.define(&format_ident!("__hand_over"), more, quote!(()), body);
        quote!(#[cold] #[inline(never)] #function)
    }

    /// The next token, which is likely one of `tokens`.
    fn look(&mut self, tokens: &TokenSet, address: u32) -> TokenStream {
        if self.function.has_looked {
            return quote!(__next);
        }
        let address = number(address);
        match scan_likely(self.scanners.as_deref_mut(), tokens) {
            Some(scan) => quote!(__p.look_with(__height, #address, #scan)),
            None => quote!(__p.look(__height, #address)),
        }
    }

    /// Chooses a production of `id` and reads it.
    fn choice(&mut self, id: NonterminalId) -> TokenStream {
        let bnf = self.plan.bnf;
        let decision = &self.table.decisions[id];
        if let Some(only) = bnf.only_production(id) {
            return self.productions(&[only], &[], false);
        }
        let mut likely = TokenSet::new();
        for (tokens, _) in decision.branches() {
            likely.union_with(tokens);
        }
        let look = self.look(&likely, id.0);
        let choice = match branches(decision) {
            Some(branches) => self.near_choice(id, branches),
            None => self.far_choice(id),
        };
        quote!(let __next = #look; #choice)
    }

    /// A choice by the token `__next` alone.
    fn near_choice(&mut self, id: NonterminalId, mut branches: Vec<Branch>) -> TokenStream {
        let bnf = self.plan.bnf;
        let nonterminal = number(id.0);
        let names = &self.plan.context.tokens;
        let refuse = quote!(return __p.refuse(__height, #nonterminal, __next));
        if self.differ_in_first_token(&branches) {
            let patterns: Vec<_> =
                branches.iter().map(|branch| names.pattern(&branch.tokens)).collect();
            let ids: Vec<_> = branches.iter().map(|branch| branch.production).collect();
            let code = self.productions(&ids, &patterns, true);
            return quote!(let __which @ (#(#patterns)|*) = __next.kind else { #refuse }; #code);
        }

        // A production that can be empty leaves a wrong token to what follows, and so need not list
        // the right ones.
        let can_be_empty =
            |branch: &Branch| self.sets.is_nullable(&bnf.productions[branch.production].rhs);
        let default =
            branches.iter().position(can_be_empty).map(|index| branches.remove(index).production);
        let mut arms = TokenStream::new();
        for Branch { tokens, production } in &branches {
            let pattern = names.pattern(tokens);
            let code = self.alternative(*production, true);
            let hold = (!self.starts_with_token(*production)).then(|| quote!(__p.hold(__next);));
            arms.extend(quote!(#pattern => { #hold #code }));
        }
        let Some(default) = default else {
            return quote!(match __next.kind { #arms _ => #refuse });
        };
        let mut forbidden = bnf.productions[default].not_before.clone();
        for branch in &branches {
            forbidden.subtract(&branch.tokens);
        }
        if !forbidden.is_empty() {
            let pattern = names.pattern(&forbidden);
            arms.extend(quote!(#pattern => #refuse,));
        }
        let code = self.alternative(default, false);
        quote!(match __next.kind { #arms _ => { __p.hold(__next); __p.pass(__height, #nonterminal)?; #code } })
    }

    /// Whether `production` takes `__next`, or hands it to an operator that does.
    fn starts_with_token(&self, production: ProductionId) -> bool {
        let bnf = self.plan.bnf;
        match bnf.productions[production].rhs.first() {
            Some(&Symbol::Nonterminal(first)) => {
                let Nonterminal { role, productions, .. } = &bnf.nonterminals[first];
                *role == Role::Operator && productions.iter().all(|&it| self.starts_with_token(it))
            }
            first => first.is_some(),
        }
    }

    /// Whether these are operators such as `"+" e` and `"-" e`, which can share the code for their
    /// operand. That leaves the processor one branch fewer to guess.
    fn differ_in_first_token(&self, branches: &[Branch]) -> bool {
        let bnf = self.plan.bnf;
        // The values of `extern` tokens differ in how they are got, and may in their types.
        let has_payload = |branch: &Branch| {
            let reductions = bnf.productions[branch.production].reductions.iter();
            let mut types = reductions.map(|&(_, id)| bnf.reductions[id].inputs.get(1));
            types.any(|ty| matches!(ty, Some(Some(Type::Payload(_)))))
        };
        let rest = |branch: &Branch| match &bnf.productions[branch.production].rhs[..] {
            [Symbol::Token(_), rest @ ..] if !has_payload(branch) => Some(rest),
            _ => None,
        };
        let [first, _, ..] = branches else { return false };
        bnf.nonterminals[bnf.productions[first.production].lhs].role == Role::Operator
            && branches.iter().all(|branch| rest(branch).is_some() && rest(branch) == rest(first))
    }

    /// A choice that may look several tokens ahead. The runtime makes it, by the tables.
    fn far_choice(&mut self, id: NonterminalId) -> TokenStream {
        let mut arms = TokenStream::new();
        for production in self.table.decisions[id].productions() {
            let number = number(production.0);
            let code = self.alternative(production, true);
            arms.extend(quote!(#number => { #code }));
        }
        let id = number(id.0);
        quote!(__p.hold(__next); match __p.choose(__height, #id)? { #arms _ => __g::never() })
    }

    /// Reads one of several productions.
    fn alternative(&mut self, production: ProductionId, is_chosen: bool) -> TokenStream {
        self.function.has_looked = true;
        let code = self.productions(&[production], &[], is_chosen);
        let lhs = &self.plan.bnf.nonterminals[self.plan.bnf.productions[production].lhs];
        if lhs.productions.len() <= MAX_ALTERNATIVES_IN_FRAME
            || lhs.role.is_loop()
            || self.plan.context.has_listener
        {
            return code;
        }
        let inline = inline_always();
        quote!(return __g::in_own_frame(#inline || { #code });)
    }

    fn enter_loop(&mut self, id: NonterminalId) -> TokenStream {
        let label = Lifetime::new(&format!("'__loop{}", id.0), Span::call_site());
        if let Some((_, is_continued)) =
            self.function.loops.iter_mut().find(|(open, _)| *open == id)
        {
            *is_continued = true;
            return quote!(continue #label;);
        }
        // The loop may be continued from a place that has not looked.
        self.function.has_looked = false;
        self.function.loops.push((id, false));
        let body = self.choice(id);
        let is_continued = self.function.loops.pop().is_some_and(|(_, is_continued)| is_continued);
        if is_continued { quote!(#label: loop { #body }) } else { body }
    }
}

/// `None` if the decision may need more than one token.
fn branches(decision: &Decision) -> Option<Vec<Branch>> {
    let mut branches: Vec<Branch> = Vec::new();
    for (tokens, next) in decision.branches() {
        let Decision::Choose(production) = *next else { return None };
        match branches.iter_mut().find(|branch| branch.production == production) {
            Some(branch) => {
                branch.tokens.union_with(tokens);
            }
            None => branches.push(Branch { tokens: tokens.clone(), production }),
        }
    }
    Some(branches)
}
