//! The Rust types of values.

use crate::context::Context;
use grammar_core::bnf::Type;
use grammar_core::model::{RuleId, TokenId};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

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
        if let Some(id) = rule.declares {
            return self.declared_type(id, &written.into_iter().skip(1).collect());
        }
        if rule.arguments.is_empty() {
            return written;
        }
        let argument = |name: &Ident| {
            let (_, item) = rule.arguments.iter().find(|(parameter, _)| name == parameter)?;
            Some(self.rust_type(&Type::of_item(self.grammar, item)))
        };
        substitute(written, &argument)
    }

    /// Aliases for the parameters of the template `rule` that the action `block` uses as types. A name
    /// that it uses as a path or a constructor is left to mean what it does around the grammar.
    pub fn template_types(&self, rule: RuleId, block: &TokenStream) -> TokenStream {
        let mut aliases = TokenStream::new();
        let generics = &self.header.generics;
        for (parameter, item) in &self.grammar.rules[rule].arguments {
            let uses = uses_of(parameter, block.clone());
            let Some((name, _)) = uses.first().filter(|_| uses.iter().all(|(_, is_bare)| *is_bare))
            else {
                continue;
            };
            // An alias cannot mention the type parameters of the function around it.
            let ty = self.rust_type(&Type::of_item(self.grammar, item));
            let is_needed = |it: &syn::TypeParam| {
                it.ident == parameter || !uses_of(&it.ident.to_string(), ty.clone()).is_empty()
            };
            if !generics.type_params().any(is_needed) && generics.const_params().next().is_none() {
                let lifetimes =
                    generics.lifetimes().map(|it| &it.lifetime).filter(|it| it.ident != "input");
                let name = Ident::new_raw(parameter, name.span().resolved_at(Span::call_site()));
                aliases.extend(quote! {
                    #[allow(dead_code, non_camel_case_types, unused_lifetimes)]
                    type #name<'input #(, #lifetimes)*> = #ty;
                });
            }
        }
        aliases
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
    let mut after_path_or_quote = false;
    let mut after_colon = false;
    let replace = |token: TokenTree| {
        let is_free = !after_path_or_quote;
        let is = |mark| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == mark);
        after_path_or_quote = is('\'') || (after_colon && is(':'));
        after_colon = is(':');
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

/// Each mention of `name` in `code`, with whether it stands alone as a type does.
fn uses_of(name: &str, code: TokenStream) -> Vec<(Ident, bool)> {
    let mut uses = Vec::new();
    let mut pending = vec![code];
    while let Some(code) = pending.pop() {
        let mut trees = code.into_iter().peekable();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if word == name => {
                    let goes_on = trees.peek().is_some_and(|next| match next {
                        TokenTree::Punct(sign) => sign.as_char() == ':',
                        next => matches!(next, TokenTree::Group(_)),
                    });
                    uses.push((word, !goes_on));
                }
                _ => {}
            }
        }
    }
    uses
}
