//! The source of tokens in generated code: text with its lexer, or `extern` tokens with their payloads.

use crate::context::Context;
use grammar_core::lexer::Lexer;
use grammar_core::model::{Extension, ExternalArm, Guard, TokenId};
use grammar_core::pack;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

impl Context<'_> {
    /// The type of the user's tokens.
    pub fn extern_type(&self) -> Option<&TokenStream> {
        self.grammar.lexicon.external.as_ref().map(|external| self.source.code(external.ty))
    }

    /// The type of the source, for a function's parameter.
    pub fn source_type(&self) -> TokenStream {
        match self.extern_type() {
            Some(ty) => quote!(impl __g::Payloads<#ty>),
            None if self.has_guards() => quote!(__g::Text<'input, __g::Guarded<'_, __Scanner>>),
            None => quote!(__g::Text<'input, __Scanner>),
        }
    }

    pub fn has_guards(&self) -> bool {
        !self.grammar.lexicon.guards.is_empty()
    }

    /// Defines `__guards`, which gives the kind of a token of `input`, if the grammar has any.
    pub fn guards(&self, input: &Ident) -> Option<TokenStream> {
        let arms = self.grammar.lexicon.guards.iter().map(|guard| {
            let base = self.tokens.kind(guard.base);
            let kind = self.tokens.kind(guard.token);
            let holds =
                self.call(&self.guard_name(guard), quote!(&#input[__token.start..__token.end]));
            quote!(#base if #holds => #kind,)
        });
        self.has_guards().then(|| quote! {
            let __guards = |__token: __g::Lexeme| match __token.kind { #(#arms)* __kind => __kind };
        })
    }

    pub fn guard_name(&self, guard: &Guard) -> Ident {
        format_ident!("__is_{}", self.tokens.word(guard.token))
    }

    /// The source for `input`, the parameter of a public function.
    pub fn new_source(&self, input: &Ident) -> TokenStream {
        let Some(ty) = self.extern_type() else {
            let input = self.input(input);
            let reader = if self.has_guards() {
                quote!(__g::Guarded { scanner: __Scanner, kind_of: &__guards })
            } else {
                quote!(__Scanner)
            };
            return quote!(__g::Text::new(&__LEXER, #input, #reader));
        };
        // A guard that fails moves nothing, so the token is matched by value and still survives.
        let arms = self.arms().map(|arm| {
let (pattern, guard) = self.pattern_and_guard(arm);
let kind = self.tokens.kind(arm.token);
            let guard = (!guard.is_empty()).then(|| quote!({ #guard } &&));
            quote! {
                #[allow(unused_variables)]
                #pattern if __kind == __g::Lexeme::INVALID && #guard { __kind = #kind; false } => __g::never(),
            }
        });
        quote! {
            __g::External::new(#input, #[inline(always)] |__token: #ty| {
                let mut __kind = __g::Lexeme::INVALID;
                let __token = match __token { #(#arms)* __token => __token };
                (__kind, __token)
            })
        }
    }

    /// The value of `token`, which has just been taken from `source` as `lexeme`.
    pub fn token_value(&self, token: TokenId, source: &TokenStream, lexeme: &Ident) -> TokenStream {
        let Some(ty) = self.extern_type() else {
            let input = if self.grammar.options.bytes { quote!(input) } else { quote!(text) };
            return quote!(&#source.lexer.#input[#lexeme.start..#lexeme.end]);
        };
        let Some(arm) = self.arm_with_payload(token) else {
            return self.bare_literal(token).map_or(quote!(()), |text| quote!(#text));
        };
        let names =
            one_or_tuple(arm.payload.iter().map(|(name, _)| self.source.code(*name)).collect());
        let (pattern, _) = self.pattern_and_guard(arm);
        quote!(match __g::Payloads::<#ty>::payload(&mut #source) {
            #[allow(unused_variables)]
            __g::Some(#pattern) => #names,
            _ => __g::never(),
        })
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

    fn pattern_and_guard(&self, arm: &ExternalArm) -> (TokenStream, TokenStream) {
        let mut tokens = self.source.code(arm.pattern).clone().into_iter();
        (tokens.by_ref().take_while(|token| token.to_string() != "if").collect(), tokens.collect())
    }

    /// Defines `__LEXER`, with only the features that the grammar uses.
    pub fn lexer_tables(&self, lexer: &Lexer) -> TokenStream {
        let lexicon = &self.grammar.lexicon;
        let bytes = Literal::byte_string(&pack::lexer(self.grammar, lexer));
        let input = if self.grammar.options.bytes { quote!(__bytes) } else { quote!(__text) };
        let extensions: Vec<_> =
            lexicon.matchers.iter().flat_map(|matcher| &matcher.extension).collect();
        let mut scans = Vec::new();
        for extension in &extensions {
            if let Extension::Scan(path) = extension {
                let path = self.source.code(*path);
                scans.push(quote!(|__text, __bytes, __start, __end| #path(&#input[__start..__end], &#input[__end..])));
            }
        }
        let features = [
            (!extensions.is_empty()).then(|| quote!(.with_extensions(&[#(#scans),*]))),
            lexer.depends_on_parser().then(|| quote!(.with_readings())),
            lexicon.indent.is_some().then(|| quote!(.with_indent())),
        ];
        quote!(static __LEXER: __g::LexerTables<'static> = __g::LexerTables::new(#bytes) #(#features)*;)
    }
}

fn one_or_tuple(parts: Vec<&TokenStream>) -> TokenStream {
    if let [only] = parts[..] { only.clone() } else { quote!((#(#parts),*)) }
}
