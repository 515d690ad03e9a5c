//! The stacks on which LR and table-driven parsers keep their values.

use crate::context::Context;
use crate::values::{Plan, Site, SpanUse};
use grammar_core::bnf::{Bnf, Reduction, Type, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;
use std::ops::Range;

/// One `Vec` for each type, so that values need no tags. Types that are spelled alike share one.
/// Generated code has them in a variable `__values`.
pub struct Stacks {
    by_type: HashMap<Type, usize>,
    types: Vec<TokenStream>,
    /// The struct that holds them.
    pub name: Ident,
    /// Whether a value can be missing, as after recovery. Then the stacks hold `Option`s.
    pub is_partial: bool,
}

/// The code of a reduction.
pub struct Reduced {
    pub code: TokenStream,
    /// The type of the result, if that is left in a variable and not on its stack.
    pub local: Option<Type>,
}

impl Stacks {
    pub fn new(context: &Context, bnf: &Bnf, name: &str, is_partial: bool) -> Self {
        let name = format_ident!("{name}");
        let mut stacks = Stacks { by_type: HashMap::new(), types: Vec::new(), name, is_partial };
        let mut by_spelling = HashMap::new();
        let slots = bnf.reductions.iter().flat_map(|r| r.inputs.iter().chain([&r.output]));
        for ty in slots.flatten() {
            if !stacks.by_type.contains_key(ty) {
                let rust = context.rust_type(ty);
                let index = *by_spelling.entry(rust.to_string()).or_insert(stacks.types.len());
                if index == stacks.types.len() {
                    stacks.types.push(rust);
                }
                stacks.by_type.insert(ty.clone(), index);
            }
        }
        stacks
    }

    /// The stack for `ty`.
    pub fn of(&self, ty: &Type) -> TokenStream {
        let field = format_ident!("s{}", self.by_type[ty]);
        quote!(__values.#field)
    }

    pub fn push(&self, ty: &Type, value: &TokenStream) -> TokenStream {
        let stack = self.of(ty);
        quote!(__g::push(&mut #stack, #value);)
    }

    /// The value of a finished nonterminal of type `ty`, as an `Option`.
    pub fn result(&self, ty: Option<&Type>) -> TokenStream {
        match ty.map(|ty| self.of(ty)) {
            None => quote!(__g::Some(())),
            Some(stack) if self.is_partial => quote!(#stack.pop().flatten()),
            Some(stack) => quote!(#stack.pop()),
        }
    }

    /// The struct, which also holds what `plan` needs for spans.
    pub fn definition(&self, plan: &Plan) -> TokenStream {
        let Context { generics, where_clause, markers, runtime, .. } = plan.context;
        let name = &self.name;
        let fields = self.fields();
        let types = self
            .types
            .iter()
            .map(|ty| if self.is_partial { quote!(__g::Option<#ty>) } else { ty.clone() });
        let spans = match plan.spans {
            SpanUse::None => quote!(),
            SpanUse::LastToken => quote!(last_token: #runtime::Span,),
            SpanUse::All => quote!(spans: __g::Spans,),
        };
        quote! {
            struct #name #generics #where_clause {
                #(#fields: __g::Vec<#types>,)* #spans
                _generics: __g::PhantomData<(&'input (), #markers)>,
            }
        }
    }

    /// The struct for a parse that starts at `offset`.
    pub fn empty(&self, plan: &Plan, offset: &TokenStream) -> TokenStream {
        let name = &self.name;
        let fields = self.fields();
        let runtime = &plan.context.runtime;
        let spans = match plan.spans {
            SpanUse::None => quote!(),
            SpanUse::LastToken => quote!(last_token: #runtime::Span { start: 0, end: 0 },),
            SpanUse::All => quote!(spans: __g::Spans::starting_at(#offset),),
        };
        quote!(#name { #(#fields: __g::Vec::new(),)* #spans _generics: __g::PhantomData })
    }

    fn fields(&self) -> Vec<Ident> {
        (0..self.types.len()).map(|index| format_ident!("s{index}")).collect()
    }

    /// Computes `reduction` into the variable `name`. Those of its last inputs that have a variable
    /// in `locals` are there, and all others are on their stacks. `stop` is as in [`Site`].
    pub fn reduce(
        &self,
        plan: &Plan,
        reduction: &Reduction,
        locals: &[Option<Ident>],
        stop: TokenStream,
        name: &Ident,
    ) -> Reduced {
        let first_local = reduction.inputs.len() - locals.len();
        let local = |index: usize| locals.get(index.checked_sub(first_local)?)?.as_ref();
        let kept = self.kept_input(plan, reduction).filter(|&(index, _)| local(index).is_none());
        let mut code = TokenStream::new();
        let mut inputs = vec![None; reduction.inputs.len()];
        for (index, ty) in reduction.inputs.iter().enumerate().rev() {
            let Some(ty) = ty.as_ref().filter(|_| kept.is_none_or(|(kept, _)| kept != index))
            else {
                continue;
            };
            let input = local(index).cloned().unwrap_or_else(|| {
                let input = format_ident!("{name}_{index}");
                let stack = self.of(ty);
                code.extend(quote!(let #input = #stack.pop().unwrap();));
                input
            });
            inputs[index] = Some(quote!(#input));
        }
        let span = |slots: Range<usize>| plan.span_on_stack(reduction, slots);
        let site = Site { inputs: &inputs, span: &span, stop, is_partial: self.is_partial };
        code.extend(plan.prepare(reduction, &site));
        match (kept, &reduction.value, &reduction.output) {
            (Some((_, Some(item))), _, Some(list)) => {
                let stack = self.of(list);
                code.extend(plan.push(quote!((*#stack.last_mut().unwrap())), item, &site));
            }
            (None, Some(value), output) => {
                let value = plan.expression(value, &site);
                return Reduced { code: quote!(#code let #name = #value;), local: output.clone() };
            }
            _ => {}
        }
        Reduced { code, local: None }
    }

    /// The input that can stay on its stack as the result of `reduction`, and the item to add to it.
    fn kept_input<'r>(
        &self,
        plan: &Plan,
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
        let stack = |ty: &Option<Type>| ty.as_ref().map(|ty| self.by_type[ty]);
        let lowest = reduction.inputs.iter().position(|ty| stack(ty) == stack(&reduction.output));
        (reduction.output.is_some() && lowest == Some(index)).then_some((index, item))
    }
}
