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
    /// The part of `prefix_…` that finds how much of the input to parse.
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
    let name = &header.name;
    let visibility = &header.visibility;
    let docs = &header.docs;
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

/// Gives the body of each generated function.
type Bodies<'b> = &'b dyn Fn(Function) -> TokenStream;

/// The `impl` block. `kind` names the enum of a grammar that has trees.
pub fn functions(context: &Context, kind: Option<&Ident>, body: Bodies) -> TokenStream {
    let mut functions = TokenStream::new();
    for (entry, rule) in context.grammar.entries().enumerate() {
        let Some(wanted) = &context.grammar.rules[rule].entry else { continue };
        let visibility =
            wanted.visibility.map_or(quote!(pub), |code| context.source.code(code).clone());
        let public = PublicRule { context, body, entry, rule, visibility };
        functions.extend(public.parse());
        if wanted.recover {
            functions.extend(public.recover());
        }
        if wanted.prefix {
            functions.extend(public.prefix());
        }
        if wanted.tree {
            functions.extend(public.tree(kind));
        }
    }
    if context.extern_type().is_none() {
        let input = input();
        let text = context.input_type();
        let runtime = &context.runtime;
        let body = body(Function::Tokens);
        functions.extend(quote! {
            /// The tokens of `input`, with their names and spans.
            #[must_use]
            pub fn tokens(#input: &#text) -> #runtime::Tokens<'_, #text> { #body }
        });
    }
    let name = &context.header.name;
    quote!(#[allow(dead_code)] impl #name { #functions })
}

const ERRORS: &str = "# Errors\n\nThe first syntax error, or the first action that fails.";

/// Writes the functions of one public rule.
struct PublicRule<'p> {
    context: &'p Context<'p>,
    body: Bodies<'p>,
    entry: usize,
    rule: RuleId,
    visibility: TokenStream,
}

impl PublicRule<'_> {
    fn parse(&self) -> TokenStream {
        let Context { runtime, error, .. } = self.context;
        let head = self.head("parse", "Parses all of `input` as", ERRORS);
        let value = self.context.rule_type(self.rule);
        let signature =
            self.signature(quote!(::core::result::Result<#value, #runtime::Error<#error>>));
        let body = self.with_actions(Function::Parse { entry: self.entry });
        quote!(#head #signature { #body })
    }

    fn recover(&self) -> TokenStream {
        let Context { runtime, error, .. } = self.context;
        let head = self.head("recover", "Parses `input`, going on after each error, as", "");
        let value = self.context.rule_type(self.rule);
        let signature = self.signature(quote!(#runtime::Recovered<#value, #error>));
        let body = self.with_actions(Function::Recover { entry: self.entry, rule: self.rule });
        quote!(#[must_use] #head #signature { #body })
    }

    fn prefix(&self) -> TokenStream {
        let Context { runtime, error, turbofish, header, grammar, .. } = self.context;
        let summary =
            "Parses the start of `input`, and gives the value and where its last token ends, as";
        let head = self.head("prefix", summary, ERRORS);
        let value = self.context.rule_type(self.rule);
        let signature = self.signature(
            quote!(::core::result::Result<(#value, __g::usize), #runtime::Error<#error>>),
        );
        let input = input();
        let end = (self.body)(Function::PrefixEnd { entry: self.entry });
        let parse = format_ident!("parse_{}", snake_case(&grammar.rules[self.rule].name));
        let names = header.parameters.iter().map(|(name, _)| name);
        quote! {
            #head #signature {
                let __end: __g::usize = { #end };
                Self::#parse #turbofish(&#input[..__end], #(#names),*).map(|__value| (__value, __end))
            }
        }
    }

    fn tree(&self, kind: Option<&Ident>) -> TokenStream {
        let head = self.head("tree", "Builds a lossless tree of `input`, valid or not, as", "");
        let input = input();
        let text = self.context.input_type();
        let runtime = &self.context.runtime;
        let body = (self.body)(Function::Tree { entry: self.entry, rule: self.rule });
        quote!(#[must_use] #head(#input: &#text) -> #runtime::Tree<'_, #kind, #text> { #body })
    }

    /// The documentation, the visibility and the name.
    fn head(&self, verb: &str, summary: &str, closing: &str) -> TokenStream {
        let written = &self.context.grammar.rules[self.rule];
        let name = format!("{verb}_{}", snake_case(&written.name));
        let name = Ident::new(&name, self.context.span_at(written.place));
        let docs = docs(self.context, self.rule, summary, closing);
        let visibility = &self.visibility;
        quote!(#(#[doc = #docs])* #visibility fn #name)
    }

    /// What follows the name of a function that takes the header's parameters.
    fn signature(&self, result: TokenStream) -> TokenStream {
        let Context { runtime, generics, where_clause, header, .. } = self.context;
        let input = input();
        let text = self.context.input_type();
        let input_type = match self.context.extern_type() {
            Some(ty) => quote!(impl __g::IntoIterator<Item = impl #runtime::ExternItem<#ty>>),
            None => quote!(&'input #text),
        };
        let parameters = header.parameters.iter().map(|(name, ty)| quote!(#name: #ty));
        quote!(#generics(#input: #input_type, #(#parameters),*) -> #result #where_clause)
    }

    /// The body of `function`, after the statements that ready the parameters for the actions.
    fn with_actions(&self, function: Function) -> TokenStream {
        let mut code = self.context.pack_parameters();
        if self.context.takes_text {
            let input = input();
            code.extend(quote!(let __input = #input;));
        }
        code.extend((self.body)(function));
        code
    }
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
