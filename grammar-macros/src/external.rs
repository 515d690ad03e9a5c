//! `extern` tokens: their kinds and payloads.

use crate::context::{Context, number};
use grammar_core::model::{ExternalArm, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

impl Context<'_> {
    /// The type of the user's tokens.
    pub fn extern_type(&self) -> Option<&TokenStream> {
        self.grammar.lexicon.external.as_ref().map(|external| self.source.code(external.ty))
    }

    /// What the machine reads from.
    pub fn source_type(&self) -> TokenStream {
        match self.extern_type() {
            Some(ty) => quote!(__g::External<'_, #ty>),
            None => quote!(__g::TextSource<'_>),
        }
    }

    fn arms(&self) -> impl Iterator<Item = &ExternalArm> {
        self.grammar.lexicon.external.iter().flat_map(|external| &external.arms)
    }

    fn arm_with_payload(&self, token: TokenId) -> Option<&ExternalArm> {
        self.arms().find(|arm| arm.token == token && !arm.payload.is_empty())
    }

    pub fn has_payload(&self, token: TokenId) -> bool {
        self.arm_with_payload(token).is_some()
    }

    /// With no payload, a literal has its text as its value, and any other token `()`.
    pub fn payload_type(&self, token: TokenId) -> TokenStream {
        match self.arm_with_payload(token) {
            Some(arm) => {
                one_or_tuple(arm.payload.iter().map(|(_, ty)| self.source.code(*ty)).collect())
            }
            None if self.bare_literal(token).is_some() => quote!(&'input ::core::primitive::str),
            None => quote!(()),
        }
    }

    /// The value of the `token` that has just been shifted.
    pub fn payload(&self, token: TokenId) -> TokenStream {
        let Some(arm) = self.arm_with_payload(token) else {
            return self.bare_literal(token).map_or(quote!(()), |text| quote!(#text));
        };
        let names =
            one_or_tuple(arm.payload.iter().map(|(name, _)| self.source.code(*name)).collect());
        let (pattern, _) = self.pattern_and_guard(arm);
        quote!(match __source.take() {
            #[allow(unused_variables)]
            __g::Some(#pattern) => #names,
            _ => __g::never(),
        })
    }

    /// Statements that make `__source` from `input`, an iterator of the user's tokens.
    pub fn external_source(&self, input: &proc_macro2::Ident) -> TokenStream {
        // A guard that fails moves nothing, so the token is matched by value and still survives.
        let arms = self.arms().map(|arm| {
            let ((pattern, guard), kind) = (self.pattern_and_guard(arm), number(arm.token.0));
            let guard = (!guard.is_empty()).then(|| quote!({ #guard } &&));
            quote! {
                #[allow(unused_variables)]
                #pattern if __kind.is_none() && #guard { __kind = __g::Some(#kind); false } => __g::never(),
            }
        });
        let ty = self.extern_type();
        quote! {
            let mut __pull = __g::puller::<#ty, _>(#input);
            let __source = &mut __g::External::new(&mut __pull, |__token: #ty| {
                let mut __kind = __g::None;
                let __token = match __token { #(#arms)* __token => __token };
                (__kind, __token)
            });
        }
    }

    fn pattern_and_guard(&self, arm: &ExternalArm) -> (TokenStream, TokenStream) {
        let mut tokens = self.source.code(arm.pattern).clone().into_iter();
        (tokens.by_ref().take_while(|token| token.to_string() != "if").collect(), tokens.collect())
    }
}

fn one_or_tuple(parts: Vec<&TokenStream>) -> TokenStream {
    if let [only] = parts[..] { only.clone() } else { quote!((#(#parts),*)) }
}
