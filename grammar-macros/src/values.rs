//! A reduction's value, as a Rust expression.

use crate::actions::Actions;
use crate::context::{Context, number};
use crate::types::Stacks;
use grammar_core::bnf::{AlternativeRef, Bnf, Reduction, Type, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// What all back ends generate from.
pub struct Plan<'a> {
    pub context: &'a Context<'a>,
    pub bnf: &'a Bnf,
    pub actions: &'a Actions,
}

/// What differs between the places where a reduction is computed.
pub struct Site<'s> {
    /// The expression for each input that has a value.
    pub inputs: &'s [Option<TokenStream>],
    pub span: &'s dyn Fn(Range<usize>) -> TokenStream,
    /// What to do once a failed action's error is in `__failures`. It diverges, or else gives
    /// `None` where values are partial.
    pub on_failure: TokenStream,
    /// Whether inputs and result are `Option`s: see [`Stacks::partial`].
    pub partial: bool,
}

impl Plan<'_> {
    /// Whether computing `reduction` needs a span, if only for a failure.
    pub fn needs_span(&self, reduction: &Reduction) -> bool {
        let needs = |value: &Value| match value {
            Value::Spanned(..) => true,
            Value::Action(id, _) => self.actions.can_fail(*id) || self.takes_span(*id),
            _ => false,
        };
        reduction.value.as_ref().is_some_and(|value| value.any(&needs))
    }

    pub fn tracks_spans(&self) -> bool {
        self.bnf.reductions.iter().any(|reduction| self.needs_span(reduction))
    }

    /// The parameter through which failed actions report, and the argument for it.
    pub fn failures(&self) -> (TokenStream, TokenStream) {
        let error = &self.context.error;
        match self.actions.any_can_fail() {
            true => (quote!(__failures: &mut __g::Vec<#error>,), quote!(__failures,)),
            false => Default::default(),
        }
    }

    /// A statement that tells the listener of `reduction`, if there is one and it changes anything.
    pub fn tell(&self, reduction: &Reduction) -> Option<TokenStream> {
        let slots = number(reduction.inputs.len());
        match reduction.node.map(|rule| number(rule.0)) {
            Some(rule) => self.context.tell(quote!(finish(#slots, #rule))),
            None => self.context.tell(quote!(join(#slots))).filter(|_| reduction.inputs.len() != 1),
        }
    }

    fn takes_span(&self, id: AlternativeRef) -> bool {
        let action = &self.context.grammar.rules[id.rule].alternatives[id.index].action;
        action.as_ref().is_some_and(|action| action.span.is_some())
    }

    pub fn expression(&self, value: &Value, site: &Site) -> TokenStream {
        let whole = |made: TokenStream| if site.partial { quote!(__g::Some(#made)) } else { made };
        let input = |index: usize| site.inputs[index].clone().expect("a used input has a value");
        match value {
            Value::Input(index) => input(*index),
            Value::Field(index, field) if site.partial => {
                let field = format_ident!("__field{index}_{field}");
                quote!(#field)
            }
            Value::Field(index, field) => {
                let (tuple, field) = (input(*index), number(*field));
                quote!(#tuple.#field)
            }
            Value::None => whole(quote!(__g::None)),
            Value::EmptyList => whole(quote!(__g::Vec::new())),
            // An optional part that could not be built is absent.
            Value::Some(inner) => {
                let inner = self.expression(inner, site);
                quote!(__g::Some(#inner))
            }
            Value::Push(list, item) => {
                let (list, push) =
                    (self.expression(list, site), self.push(quote!(__list), item, site));
                quote!({ let mut __list = #list; #push __list })
            }
            Value::Filled(list) => {
                let list = self.expression(list, site);
                if site.partial { quote!(#list.filter(|__list| !__list.is_empty())) } else { list }
            }
            Value::Coerce(inner, coercion) => match self.actions.coercion(coercion) {
                None => self.expression(inner, site),
                Some(name) => self.with_parts(value, site, &|parts| {
                    whole(self.context.call(name, quote!(#(#parts),*)))
                }),
            },
            Value::Tuple(_) => self.with_parts(value, site, &|parts| whole(quote!((#(#parts,)*)))),
            Value::Spanned(_, slots) => self.with_parts(value, site, &|parts| {
                let (runtime, span) = (&self.context.runtime, (site.span)(slots.clone()));
                whole(quote!(#runtime::Spanned { value: #(#parts)*, span: #span }))
            }),
            Value::Action(id, _) => self.with_parts(value, site, &|parts| {
                let span = self.takes_span(*id).then(|| (site.span)(0..site.inputs.len()));
                let call = self.context.call(&Actions::name(*id), quote!(#(#parts,)* #span));
                if !self.actions.can_fail(*id) {
                    return whole(call);
                }
                let (made, on_failure) = (whole(quote!(__made)), &site.on_failure);
                quote!(match #call {
                    __g::Ok(__made) => #made,
                    __g::Err(__failure) => { __failures.push(__failure); #on_failure }
                })
            }),
        }
    }

    /// A statement that adds `item` to `list`, a place. An item that could not be built is left out.
    pub fn push(&self, list: TokenStream, item: &Value, site: &Site) -> TokenStream {
        let item = self.expression(item, site);
        match site.partial {
            true => quote! {
                if let (__g::Some(__item), __g::Some(__list)) = (#item, &mut #list) {
                    __list.push(__item);
                }
            },
            false => quote!(let __item = #item; __g::push(&mut #list, __item);),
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
        if parts.is_empty() || !site.partial && self.context.parameters.is_empty() {
            return build(&parts);
        }
        let names: Vec<_> = (0..parts.len()).map(|index| format_ident!("__part{index}")).collect();
        let built = build(&names.iter().map(|name| quote!(#name)).collect::<Vec<_>>());
        match site.partial {
            true => {
                quote!(match (#(#parts,)*) { (#(__g::Some(#names),)*) => #built, _ => __g::None })
            }
            false => quote!(match (#(#parts,)*) { (#(#names,)*) => #built }),
        }
    }
}

/// Takes the inputs of a reduction off their stacks.
pub struct Popped {
    pub statements: TokenStream,
    pub inputs: Vec<Option<TokenStream>>,
}

impl Popped {
    /// Pops the first `count` inputs of `reduction`, but for the one to `leave`. Their variables
    /// have `serial` in their names.
    pub fn new(
        stacks: &Stacks,
        reduction: &Reduction,
        count: usize,
        leave: Option<usize>,
        serial: usize,
    ) -> Self {
        let mut popped = Popped { statements: TokenStream::new(), inputs: vec![None; count] };
        for (index, ty) in reduction.inputs[..count].iter().enumerate().rev() {
            let (Some(ty), false) = (ty, leave == Some(index)) else { continue };
            let (name, stack): (Ident, _) = (format_ident!("__in{serial}_{index}"), stacks.of(ty));
            popped.statements.extend(quote!(let #name = #stack.pop().unwrap();));
            popped.inputs[index] = Some(quote!(#name));
            let is_field = |value: &Value| matches!(value, Value::Field(of, _) if *of == index);
            if let (true, Type::Tuple(parts)) = (stacks.partial, ty)
                && reduction.value.as_ref().is_some_and(|value| value.any(&is_field))
            {
                let fields = (0..parts.len()).map(|field| format_ident!("__field{index}_{field}"));
                let (fields, absent): (Vec<_>, Vec<_>) =
                    fields.map(|f| (f, quote!(__g::None))).unzip();
                popped.statements.extend(quote! {
                    let (#(#fields,)*) = match #name {
                        __g::Some((#(#fields,)*)) => (#(__g::Some(#fields),)*),
                        __g::None => (#(#absent,)*),
                    };
                });
            }
        }
        popped
    }
}

/// The input that can stay on its stack as the result of `reduction`, and the item to add to it.
pub fn in_place<'r>(
    plan: &Plan,
    stacks: &Stacks,
    reduction: &'r Reduction,
) -> Option<(usize, Option<&'r Value>)> {
    let mut value = reduction.value.as_ref()?;
    while let Value::Coerce(inner, coercion) = value
        && plan.actions.coercion(coercion).is_none()
    {
        value = inner;
    }
    let (index, item) = match value {
        Value::Input(index) => (*index, None),
        Value::Push(list, item) if **list == Value::Input(0) => (0, Some(&**item)),
        _ => return None,
    };
    let stack = |ty: &Option<Type>| ty.as_ref().map(|ty| stacks.index(ty));
    let lowest = reduction.inputs.iter().position(|ty| stack(ty) == stack(&reduction.output));
    (reduction.output.is_some() && lowest == Some(index)).then_some((index, item))
}
