//! What every part of the expansion needs: the grammar, and the pieces of signatures.
//!
//! Generated items live in a `const _` block, where the user's types and actions see the scope
//! around the call. They see generated items too, so those have names that start with `__`.

use crate::declared::DeclaredTypes;
use crate::names::TokenNames;
use grammar_core::front::{Header, Source};
use grammar_core::model::{Grammar, Place};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::GenericParam;

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Source,
    pub header: &'a Header,
    pub tokens: TokenNames,
    /// The path of `grammar-runtime`.
    pub runtime: TokenStream,
    /// `<'input, …>` with the header's generics.
    pub generics: TokenStream,
    /// The same without bounds, to follow the name of a type.
    pub generic_arguments: TokenStream,
    /// Types that between them mention all of the header's generics.
    pub markers: TokenStream,
    /// `::<…>`, to follow the name of a function.
    pub turbofish: TokenStream,
    pub where_clause: TokenStream,
    /// The header's parameters under generated names, each with a comma after it.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    /// Statements that fail to compile if a parameter can be passed on only once. Every function has
    /// them, so that rustc gives their one error in place of a moved value in each.
    pub parameter_checks: TokenStream,
    /// What actions fail with.
    pub error: TokenStream,
    pub has_listener: bool,
    /// Whether some action has `|span, text|`. Then the last of the parameters is `__input`.
    pub takes_text: bool,
    pub declared: DeclaredTypes,
    /// If the grammar has errors, the type of whatever they leave unknown.
    pub unknown_type: Option<TokenStream>,
}

impl<'a> Context<'a> {
    pub fn new(
        grammar: &'a Grammar,
        source: &'a Source,
        header: &'a Header,
        runtime: TokenStream,
        unknown_type: Option<TokenStream>,
    ) -> Self {
        let is_input = |parameter: &&GenericParam| matches!(parameter, GenericParam::Lifetime(it) if it.lifetime.ident == "input");
        let declared = &header.generics.params;
        let input = declared.iter().find(is_input).is_none().then(|| quote!('input,));
        let mut names = Vec::new();
        let mut non_lifetimes = Vec::new();
        for parameter in declared {
            let name = argument(parameter);
            if !matches!(parameter, GenericParam::Lifetime(_)) {
                non_lifetimes.push(name.clone());
            }
            names.push(name);
        }
        let passed: Vec<_> =
            (0..header.parameters.len()).map(|n| format_ident!("__p{n}")).collect();
        let types = header.parameters.iter().map(|(_, ty)| passed_type(grammar, ty));
        let lifetimes = header.generics.lifetimes().map(|it| &it.lifetime);
        let type_parameters = header.generics.type_params().map(|it| &it.ident);
        let mut actions =
            grammar.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.action);
        let takes_text = actions.any(|action| action.text.is_some());
        let mut context = Context {
            markers: quote!(#(&#lifetimes (),)* #(*const #type_parameters,)*),
            grammar,
            source,
            header,
            tokens: TokenNames::new(grammar),
            generics: quote!(<#input #declared>),
            generic_arguments: quote!(<#input #(#names),*>),
            turbofish: if non_lifetimes.is_empty() {
                quote!()
            } else {
                quote!(::<#(#non_lifetimes),*>)
            },
            where_clause: header.generics.where_clause.to_token_stream(),
            parameters: quote!(#(#passed: #types,)*),
            arguments: quote!(#(#passed,)*),
            parameter_checks: header
                .parameters
                .iter()
                .filter_map(|(_, ty)| parameter_check(ty))
                .collect(),
            error: source.error_type.clone().unwrap_or_else(|| quote!(#runtime::BoxError)),
            runtime,
            has_listener: false,
            takes_text,
            declared: DeclaredTypes::default(),
            unknown_type,
        };
        context.declared = DeclaredTypes::new(&context);
        if takes_text {
            let text = context.input_type();
            context.parameters.extend(quote!(__input: &'input #text,));
            context.arguments.extend(quote!(__input,));
        }
        context
    }

    /// The context of code that runs no actions, and tells a `Listener` what it reads.
    pub fn for_listener(&self) -> Self {
        Context {
            generics: quote!(<'input, __L: __g::Listener<__g::Text<'input, __Scanner>>>),
            generic_arguments: quote!(<'input, __L>),
            markers: quote!(__L,),
            turbofish: quote!(),
            where_clause: quote!(),
            parameters: quote!(__listener: &mut __L,),
            arguments: quote!(__listener,),
            parameter_checks: quote!(),
            error: quote!(()),
            tokens: TokenNames::new(self.grammar),
            runtime: self.runtime.clone(),
            has_listener: true,
            declared: self.declared.clone(),
            unknown_type: None,
            ..*self
        }
    }

    /// A function with the header's generics, whose first parameters are the header's.
    pub fn function(
        &self,
        name: &Ident,
        more: TokenStream,
        result: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let Context { generics, parameters, where_clause, parameter_checks, .. } = self;
        quote!(fn #name #generics(#parameters #more) -> #result #where_clause { #parameter_checks #body })
    }

    /// Guards are called from inside the lexer, so they share each `&mut` parameter with the actions
    /// through a `RefCell`. No two of them run at once.
    fn is_shared(&self, ty: &TokenStream) -> bool {
        self.has_guards() && as_mutable_reference(ty).is_some()
    }

    /// Statements that give the header's parameters the names under which they are passed on.
    pub fn pack_parameters(&self) -> TokenStream {
        let mut code = self.parameter_checks.clone();
        for (index, (name, ty)) in self.header.parameters.iter().enumerate() {
            let passed = format_ident!("__p{index}");
            code.extend(if self.is_shared(ty) {
                quote!(let #passed = &__g::RefCell::new(#name);)
            } else {
                quote!(let #passed = #name;)
            });
        }
        code
    }

    /// Like [`Self::function`], for the user's code. Its parameters have only names that the user wrote,
    /// so an editor offers no others.
    pub fn function_for_user(
        &self,
        name: &Ident,
        code: UserCode,
        result: TokenStream,
    ) -> TokenStream {
        let UserCode { parameters: more, shadowed, text, origin, body } = code;
        let mut parameters = TokenStream::new();
        let mut borrows = TokenStream::new();
        for (name, ty) in &self.header.parameters {
            let mut name = name.clone();
            // Imported rules have passed through a `macro_rules!`, whose names are kept apart from ours.
            name.set_span(origin.map_or(name.span(), |origin| name.span().resolved_at(origin)));
            let passed = passed_type(self.grammar, ty);
            if shadowed.contains(&name.to_string()) {
                parameters.extend(quote!(_: #passed,));
                continue;
            }
            parameters.extend(quote!(#name: #passed,));
            if self.is_shared(ty) {
                borrows
                    .extend(quote!(let mut #name = #name.borrow_mut(); let #name = &mut **#name;));
            }
            borrows.extend(quote!(let _ = &#name;));
        }
        if self.takes_text {
            let text = text.unwrap_or_else(|| quote!(_));
            let ty = self.input_type();
            parameters.extend(quote!(#text: &'input #ty,));
        }
        let Context { generics, where_clause, parameter_checks, .. } = self;
        quote!(fn #name #generics(#parameters #more) -> #result #where_clause { #parameter_checks #borrows #body })
    }

    /// A call of a function that [`Self::function`] has made.
    pub fn call(&self, name: &Ident, more: TokenStream) -> TokenStream {
        let Context { turbofish, arguments, .. } = self;
        quote!(#name #turbofish(#arguments #more))
    }

    /// A call of a function that has only the header's generics.
    pub fn call_without_parameters(&self, name: &Ident, arguments: TokenStream) -> TokenStream {
        let turbofish = &self.turbofish;
        quote!(#name #turbofish(#arguments))
    }

    /// `str`, or `[u8]`.
    pub fn input_type(&self) -> TokenStream {
        if self.grammar.options.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }

    /// The runtime's `Input` for `text`, a reference to the input type.
    pub fn input(&self, text: &Ident) -> TokenStream {
        if self.grammar.options.bytes {
            quote!(__g::Input::from_bytes(#text))
        } else {
            quote!(__g::Input::from_text(#text))
        }
    }

    /// Generated code that rustc reports at the start of `place`.
    pub fn span_at(&self, place: Place) -> Span {
        Span::call_site().located_at(self.source.spans(place).0)
    }
}

/// An action or a guard.
#[derive(Default)]
pub struct UserCode {
    /// Those after the header's.
    pub parameters: TokenStream,
    /// The names in them, which hide the header's.
    pub shadowed: Vec<String>,
    /// A name for the whole input.
    pub text: Option<TokenStream>,
    /// A token of it, if it came with a `use`.
    pub origin: Option<Span>,
    pub body: TokenStream,
}

/// The argument that passes `parameter` on: `T` for `T: Clone`.
pub fn argument(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(it) => it.lifetime.to_token_stream(),
        GenericParam::Type(it) => it.ident.to_token_stream(),
        GenericParam::Const(it) => it.ident.to_token_stream(),
    }
}

/// The type in which a parameter of the header is passed on.
fn passed_type(grammar: &Grammar, ty: &TokenStream) -> TokenStream {
    match as_mutable_reference(ty) {
        Some(ty) if !grammar.lexicon.guards.is_empty() => quote!(&__g::RefCell<#ty>),
        Some(ty) => ty,
        None => ty.clone(),
    }
}

fn parameter_check(ty: &TokenStream) -> Option<TokenStream> {
    let first = ty.clone().into_iter().next()?;
    // The type of `impl Trait` cannot be named.
    if first.to_string().starts_with('&') || ty.to_string().contains("impl ") {
        return None;
    }
    Some(
        quote_spanned!(Span::call_site().located_at(first.span())=> __g::Parameter::<#ty>::NEW.check();),
    )
}

/// `&mut T` for `&mut T` or `&'a mut T`. With its whole lifetime, that could be passed on only once.
fn as_mutable_reference(ty: &TokenStream) -> Option<TokenStream> {
    use TokenTree::{Group, Ident, Punct};
    match &ty.clone().into_iter().collect::<Vec<_>>()[..] {
        [Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            as_mutable_reference(&fragment.stream())
        }
        [Punct(and), Punct(_), Ident(_), Ident(word), rest @ ..]
        | [Punct(and), Ident(word), rest @ ..]
            if and.as_char() == '&' && word == "mut" =>
        {
            Some(quote!(#and #word #(#rest)*))
        }
        _ => None,
    }
}

/// Inlining that a debug build, with its larger frames and slower compiles, goes without.
pub fn inline_always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
