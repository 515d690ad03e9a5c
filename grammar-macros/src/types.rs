//! The Rust types of values.

use crate::context::Context;
use grammar_core::bnf::Type;
use grammar_core::model::{RuleId, TokenId};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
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
