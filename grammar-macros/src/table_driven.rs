//! The values of a table-driven parse: `__build` runs the machine and acts on each of its events.

use crate::context::{inline_always, number};
use crate::types::Stacks;
use crate::values::{Plan, Popped, Site, in_place};
use grammar_core::bnf::{Reduction, Symbol, Type};
use grammar_core::ids::IdVec;
use grammar_core::model::TokenId;
use grammar_core::pack;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// Arms in one function. In a debug build each adds to its frame, and rustc is slow on long ones.
const ARMS: usize = 128;

/// Defines `__build(PARAMS, run, source, input, failures) -> __Values`.
pub fn builder(plan: &Plan, stacks: &Stacks) -> TokenStream {
    let context = plan.context;
    let tokens = valued_tokens(plan);
    let shifts = tokens
        .entries()
        .filter_map(|(id, ty)| Some((id.0 as u16, shift(plan, stacks, id, ty.as_ref()?))));
    let reductions = plan.bnf.reductions.entries();
    let reductions =
        reductions.map(|(id, it)| (pack::event(plan.bnf, id), reduce(plan, stacks, it)));
    let arms: Vec<_> = shifts.chain(reductions).filter(|(_, code)| !code.is_empty()).collect();
    let discards = stacks.partial && plan.bnf.mentions(TokenId::ERROR);
    let discard = discards.then(|| discard(plan, stacks, &tokens));

    let (arguments, (failures, pass_failures)) = (&context.generic_arguments, plan.failures());
    let source = context.source_type();
    let shared = quote!(__run: &mut __g::Run<'_>, __source: &mut #source, __input: __g::Input<'input>, #failures);
    let (mut steps, mut dispatch) = (TokenStream::new(), TokenStream::new());
    for (index, chunk) in arms.chunks(ARMS).enumerate() {
        let (name, last) = (format_ident!("__step{index}"), number(chunk[chunk.len() - 1].0));
        let chunk = chunk.iter().map(|(event, code)| (number(*event), code));
        let chunk = chunk.map(|(event, code)| quote!(#event => { #code }));
        let parameters = quote!(__values: &mut __Values #arguments, __event: __g::u16, #shared);
        let body = quote!(match __event { #(#chunk)* _ => {} });
        steps.extend((arms.len() <= ARMS).then(inline_always));
        steps.extend(context.function(&name, parameters, quote!(()), body));
        let call = quote!(&mut __values, __event, __run, __source, __input, #pass_failures);
        let call = context.call(&name, call);
        dispatch.extend(quote!(if __event <= #last { #call; continue; }));
    }
    let track = (discards || plan.tracks_spans()).then(|| quote!(__run.track_slots();));
    let (start_trace, trace) = context.grammar.options.trace.then(trace).unzip();
    let let_go = context
        .grammar
        .lexicon
        .external
        .as_ref()
        .map(|_| quote!(__source.let_go(__run.consumed());));
    let empty = stacks.empty();
    let body = quote! {
        let mut __values = #empty;
        #track #start_trace
        while let __g::Some(__event) = __run.next(__source) { #trace #let_go #dispatch #discard }
        __values
    };
    let build =
        context.function(&format_ident!("__build"), shared, quote!(__Values #arguments), body);
    quote!(#steps #build)
}

/// The type of each token whose value some reduction takes.
pub fn valued_tokens(plan: &Plan) -> IdVec<TokenId, Option<Type>> {
    let mut tokens = IdVec::filled(None, plan.bnf.token_count);
    for production in plan.bnf.productions.iter() {
        for &(read, reduction) in &production.reductions {
            // The first input may be a value from before the production.
            let inputs = plan.bnf.reductions[reduction].inputs.iter().rev();
            for (symbol, ty) in production.rhs[..read].iter().rev().zip(inputs) {
                if let (Symbol::Token(token), Some(ty)) = (symbol, ty) {
                    tokens[*token] = Some(ty.clone());
                }
            }
        }
    }
    tokens
}

fn shift(plan: &Plan, stacks: &Stacks, token: TokenId, ty: &Type) -> TokenStream {
    let (context, stack) = (plan.context, stacks.of(ty));
    let member = context.input_member();
    let value = match ty {
        Type::Payload(_) => context.payload(token),
        _ => quote!(&__input.#member[__run.token()]),
    };
    if !stacks.partial {
        return quote!(#stack.push(#value););
    }
    let made_up = match context.bare_literal(token) {
        _ if token == TokenId::ERROR => return quote!(#stack.push(__g::Some(#value));),
        Some(text) if context.grammar.options.bytes => {
            let bytes = Literal::byte_string(text.as_bytes());
            quote!(__g::Some(#bytes))
        }
        Some(text) if !context.has_payload(token) => quote!(__g::Some(#text)),
        _ => quote!(__g::None),
    };
    quote!(#stack.push(if __run.is_made_up() { #made_up } else { __g::Some(#value) });)
}

fn reduce(plan: &Plan, stacks: &Stacks, reduction: &Reduction) -> TokenStream {
    let kept = in_place(plan, stacks, reduction);
    let popped = Popped::new(stacks, reduction, reduction.inputs.len(), kept.map(|kept| kept.0), 0);
    let span = |slots: Range<usize>| {
        let (from, to) = (number(slots.start), number(slots.end));
        quote!(__run.span(#from, #to))
    };
    let give_up = if stacks.partial { quote!(__g::None) } else { quote!(return) };
    let on_failure = quote!(__run.fail_action(__source); #give_up);
    let site = Site { inputs: &popped.inputs, span: &span, on_failure, partial: stacks.partial };
    let stack = reduction.output.as_ref().map(|ty| stacks.of(ty));
    let result = match (kept, &reduction.value) {
        (Some((_, None)), _) | (_, None) => TokenStream::new(),
        (Some((_, Some(item))), _) => plan.push(quote!((*#stack.last_mut().unwrap())), item, &site),
        (None, Some(value)) => {
            let value = plan.expression(value, &site);
            match stack {
                Some(stack) => quote!(let __value = #value; #stack.push(__value);),
                None => quote!(let _ = #value;),
            }
        }
    };
    let pops = popped.statements;
    quote!(#pops #result)
}

/// Drops the value of a slot that an `error` alternative gives up.
fn discard(plan: &Plan, stacks: &Stacks, tokens: &IdVec<TokenId, Option<Type>>) -> TokenStream {
    let outputs = plan.bnf.reductions.entries();
    let outputs =
        outputs.filter_map(|(id, it)| Some((pack::event(plan.bnf, id), it.output.as_ref()?)));
    let tokens = tokens.entries().filter_map(|(id, ty)| Some((id.0 as u16, ty.as_ref()?)));
    let arms = tokens.chain(outputs).map(|(event, ty)| (number(event), stacks.of(ty)));
    let arms = arms.map(|(event, stack)| quote!(#event => { #stack.pop(); }));
    quote!(if __event == __g::DISCARD { match __run.discarded() { #(#arms)* _ => {} } })
}

/// What starts a trace, and what prints an event's line.
fn trace() -> (TokenStream, TokenStream) {
    let print = quote! {
        if let __g::Some(__line) = __trace.line(__run, __source, __event) {
            __std::eprintln!("{}", __line);
        }
    };
    (quote!(extern crate std as __std; let mut __trace = __g::Trace::new();), print)
}
