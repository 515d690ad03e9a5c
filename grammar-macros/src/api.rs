//! What the user sees of the expansion: the struct, and the signatures and docs of its functions.

use crate::context::Context;
use grammar_core::front::snake_case;
use grammar_core::model::RuleId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// A generated function. An entry is a public rule, with its number among those.
#[derive(Clone, Copy)]
pub enum Function {
    Parse {
        entry: usize,
    },
    Recover {
        entry: usize,
        rule: RuleId,
    },
    Tree {
        entry: usize,
        rule: RuleId,
    },
    /// Only how much of the input to parse.
    PrefixEnd {
        entry: usize,
    },
    Tokens,
}

/// The name of each function's first parameter. No parameter of the header can clash with it.
pub fn input() -> Ident {
    Ident::new("input", Span::mixed_site())
}

pub fn has_trees(context: &Context) -> bool {
    context.grammar.rules.iter().flat_map(|rule| &rule.entry).any(|entry| entry.tree)
}

pub fn definition(context: &Context) -> TokenStream {
    let header = context.header;
    let (name, visibility, docs) = (&header.name, &header.visibility, &header.docs);
    let summary =
        docs.is_empty().then(|| format!("A parser for an {} grammar.", context.grammar.class));
    let summary = summary.into_iter();
    quote! {
        #docs
        #(#[doc = #summary])*
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[allow(dead_code)]
        #visibility struct #name;
    }
}

/// The `impl` block. `kind` names the enum of a grammar that has trees.
pub fn functions(
    context: &Context,
    kind: Option<&Ident>,
    body: &dyn Fn(Function) -> TokenStream,
) -> TokenStream {
    let Context { grammar, runtime, generics, where_clause, error, header, .. } = context;
    let (input, text) = (input(), context.input_type());
    let input_type = match context.extern_type() {
        Some(ty) => quote!(impl __g::IntoIterator<Item = impl #runtime::ExternItem<#ty>>),
        None => quote!(&'input #text),
    };
    let (names, types): (Vec<_>, Vec<_>) = header.parameters.iter().map(|(n, ty)| (n, ty)).unzip();
    let (packed, text_for_actions) =
        (context.pack_parameters(), context.takes_text.then(|| quote!(let __input = #input;)));
    let pass_on = quote!(#packed #text_for_actions);
    let mut functions = TokenStream::new();
    for (entry, rule) in grammar.entries().enumerate() {
        let (written, value) = (&grammar.rules[rule], context.rule_type(rule));
        let Some(wanted) = &written.entry else { continue };
        let visibility =
            wanted.visibility.map_or(quote!(pub), |code| context.source.code(code).clone());
        let head = |verb: &str, summary: &str, closing: &str| {
            let name = format!("{verb}_{}", snake_case(&written.name));
            let name = Ident::new(&name, context.span_at(written.place));
            let docs = docs(context, rule, summary, closing);
            quote!(#(#[doc = #docs])* #visibility fn #name)
        };
        let with_actions = |head: TokenStream, result: TokenStream, function| {
            let body = body(function);
            quote!(#head #generics(#input: #input_type, #(#names: #types),*) -> #result #where_clause { #pass_on #body })
        };
        let errors = "# Errors\n\nThe first syntax error, or the first action that fails.";
        let result = quote!(::core::result::Result<#value, #runtime::Error<#error>>);
        let parse = head("parse", "Parses all of `input` as", errors);
        functions.extend(with_actions(parse, result, Function::Parse { entry }));
        if wanted.recover {
            let recover = head("recover", "Parses `input`, going on after each error, as", "");
            let result = quote!(#runtime::Recovered<#value, #error>);
            functions.extend(with_actions(
                quote!(#[must_use] #recover),
                result,
                Function::Recover { entry, rule },
            ));
        }
        if wanted.prefix {
            let summary = "Parses the start of `input`, and gives the value and where its last token ends, as";
            let prefix = head("prefix", summary, errors);
            let (end, turbofish) = (body(Function::PrefixEnd { entry }), &context.turbofish);
            let parse = format_ident!("parse_{}", snake_case(&written.name));
            let result =
                quote!(::core::result::Result<(#value, __g::usize), #runtime::Error<#error>>);
            functions.extend(quote! {
                #prefix #generics(#input: #input_type, #(#names: #types),*) -> #result #where_clause {
                    let __end: __g::usize = { #end };
                    Self::#parse #turbofish(&#input[..__end], #(#names),*).map(|__value| (__value, __end))
                }
            });
        }
        if wanted.tree {
            let tree = head("tree", "Builds a lossless tree of `input`, valid or not, as", "");
            let body = body(Function::Tree { entry, rule });
            functions.extend(quote!(#[must_use] #tree(#input: &#text) -> #runtime::Tree<'_, #kind, #text> { #body }));
        }
    }
    if context.extern_type().is_none() {
        let body = body(Function::Tokens);
        functions.extend(quote! {
            /// The tokens of `input`, with their names and spans.
            #[must_use]
            pub fn tokens(#input: &#text) -> #runtime::Tokens<'_, #text> { #body }
        });
    }
    let name = &header.name;
    quote!(#[allow(dead_code)] impl #name { #functions })
}

/// The rule's doc comments, or else a summary; then its definition.
fn docs(context: &Context, rule: RuleId, summary: &str, closing: &str) -> Vec<String> {
    let written = &context.grammar.rules[rule];
    let summary = format!("{summary} `{}`:", written.name);
    let definition = format!("`````text\n{}\n`````", context.grammar.show_rule(rule));
    let own = written.docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line).to_owned());
    let generated = [summary, definition, closing.to_owned()].into_iter().filter(|p| !p.is_empty());
    own.chain(generated.flat_map(|paragraph| [String::new(), paragraph])).collect()
}
