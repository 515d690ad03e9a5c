//! The Rust types of values, and the stacks that table-driven parsers keep them on.

use crate::context::Context;
use grammar_core::bnf::{Bnf, Type};
use grammar_core::model::{RuleId, TokenId};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::collections::HashMap;

impl Context<'_> {
    pub fn rust_type(&self, ty: &Type) -> TokenStream {
        let wrapped = |path: TokenStream, inner| {
            let inner = self.rust_type(inner);
            quote!(#path<#inner>)
        };
        let runtime = &self.runtime;
        match ty {
            Type::Text => {
                let input = self.input_type();
                quote!(&'input #input)
            }
            Type::Payload(token) => self.payload_type(*token),
            Type::Rule(rule) => self.rule_type(*rule),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.rust_type(part));
                quote!((#(#parts,)*))
            }
            Type::Option(inner) => wrapped(quote!(__g::Option), inner),
            Type::List(inner) => wrapped(quote!(__g::Vec), inner),
            Type::Spanned(inner) => wrapped(quote!(#runtime::Spanned), inner),
        }
    }

    pub fn rule_type(&self, rule: RuleId) -> TokenStream {
        let rule = &self.grammar.rules[rule];
        let Some(written) = rule.ty else { return quote!(()) };
        let written = self.source.code(written).clone();
        if rule.arguments.is_empty() {
            return written;
        }
        let argument = |name: &Ident| {
            let (_, item) = rule.arguments.iter().find(|(parameter, _)| name == parameter)?;
            Some(self.rust_type(&Type::of_item(self.grammar, item)))
        };
        substitute(written, &argument)
    }

    /// The text of `token` if a rule writes it as a bare literal, which is then known in advance.
    pub fn bare_literal(&self, token: TokenId) -> Option<&str> {
        let token = &self.grammar.tokens[token];
        token.literal.as_deref().filter(|_| token.name.starts_with('"'))
    }
}

/// Replaces each name that is no later segment of a path.
fn substitute(
    tokens: TokenStream,
    argument: &dyn Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let (mut after_path_or_quote, mut after_colon) = (false, false);
    let replace = |token: TokenTree| {
        let is_free = !after_path_or_quote;
        let is = |mark| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == mark);
        (after_path_or_quote, after_colon) = (is('\'') || (after_colon && is(':')), is(':'));
        match token {
            TokenTree::Ident(name) => match argument(&name).filter(|_| is_free) {
                Some(ty) => Group::new(Delimiter::None, ty).into(),
                None => name.into(),
            },
            TokenTree::Group(group) => {
                let mut replaced =
                    Group::new(group.delimiter(), substitute(group.stream(), argument));
                replaced.set_span(group.span());
                replaced.into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(replace).collect()
}

/// One `Vec` for each type, so that values need no tags. Types that are spelled alike share one.
pub struct Stacks {
    by_type: HashMap<Type, usize>,
    types: Vec<TokenStream>,
    /// The struct that holds them.
    name: Ident,
    /// Whether a value can be missing, as after recovery. Then the stacks hold `Option`s.
    pub partial: bool,
}

impl Stacks {
    pub fn new(context: &Context, bnf: &Bnf, partial: bool) -> Self {
        let name = format_ident!("__Values");
        let mut stacks = Stacks { by_type: HashMap::new(), types: Vec::new(), name, partial };
        let mut by_spelling = HashMap::new();
        let slots = bnf.reductions.iter().flat_map(|r| r.inputs.iter().chain([&r.output]));
        for ty in slots.flatten() {
            if !stacks.by_type.contains_key(ty) {
                let rust = context.rust_type(ty);
                let index = *by_spelling.entry(rust.to_string()).or_insert(stacks.types.len());
                stacks.types.extend((index == stacks.types.len()).then_some(rust));
                stacks.by_type.insert(ty.clone(), index);
            }
        }
        stacks
    }

    pub fn named(self, name: &str) -> Self {
        Stacks { name: format_ident!("{name}"), ..self }
    }

    pub fn index(&self, ty: &Type) -> usize {
        self.by_type[ty]
    }

    /// The stack for `ty`, in a variable `__values`.
    pub fn of(&self, ty: &Type) -> TokenStream {
        let field = format_ident!("s{}", self.index(ty));
        quote!(__values.#field)
    }

    /// The result of a finished parse, as an `Option`, for a nonterminal of type `ty`.
    pub fn result(&self, ty: Option<&Type>) -> TokenStream {
        match ty.map(|ty| self.of(ty)) {
            None => quote!(__g::Some(())),
            Some(stack) if self.partial => quote!(#stack.pop().flatten()),
            Some(stack) => quote!(#stack.pop()),
        }
    }

    pub fn definition(&self, context: &Context) -> TokenStream {
        let Context { generics, where_clause, markers, .. } = context;
        let (name, fields, types) = (&self.name, self.fields(), &self.types);
        let (open, close) =
            if self.partial { (quote!(__g::Option<), quote!(>)) } else { Default::default() };
        quote! {
            struct #name #generics #where_clause {
                #(#fields: __g::Vec<#open #types #close>,)*
                _generics: __g::PhantomData<(&'input (), #markers)>,
            }
        }
    }

    pub fn empty(&self) -> TokenStream {
        let (name, fields) = (&self.name, self.fields());
        quote!(#name { #(#fields: __g::Vec::new(),)* _generics: __g::PhantomData })
    }

    fn fields(&self) -> Vec<Ident> {
        (0..self.types.len()).map(|index| format_ident!("s{index}")).collect()
    }
}
