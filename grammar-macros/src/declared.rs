//! The structs and enums that rules declare.
//!
//! Two things about them follow from all their fields together. Take `enum E` with the variants
//! `Name(&'input str)` and `Call { head: E, arguments: Vec<E> }`. `E` has the parameter `'input`,
//! since a field mentions it. And `head` is boxed, since it holds an `E` directly, but `arguments` is
//! not.

use crate::context::{Context, argument};
use crate::diagnostics::lint_attributes;
use grammar_core::bitset::BitSet;
use grammar_core::bnf::Type;
use grammar_core::digraph;
use grammar_core::ids::{Id, IdVec};
use grammar_core::model::{Alternative, Grammar, Item, ItemKind, TypeId};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::HashSet;
use syn::GenericParam;

/// Types that keep their contents on the heap.
const INDIRECT: [&str; 9] =
    ["Arc", "BTreeMap", "BTreeSet", "Box", "HashMap", "HashSet", "Rc", "Vec", "VecDeque"];

#[derive(Clone, Default)]
pub struct DeclaredTypes {
    /// For each type, `<'input, T>` or nothing. It is empty while they are being found.
    arguments: IdVec<TypeId, TokenStream>,
    parameters: IdVec<TypeId, TokenStream>,
    /// For each type, the declared ones that are stored inside it, however deep.
    holds: IdVec<TypeId, BitSet<TypeId>>,
}

/// The names in a type.
#[derive(Default)]
struct Mentions {
    /// Lifetimes keep their quote.
    all: Vec<String>,
    /// Those that are behind no pointer.
    direct: Vec<String>,
}

impl Mentions {
    fn of(ty: TokenStream) -> Self {
        let mut mentions = Mentions::default();
        let mut pending = vec![(ty, false)];
        while let Some((ty, is_indirect)) = pending.pop() {
            // For the whole and for each open `<`, whether it is behind a pointer.
            let mut levels = vec![is_indirect];
            let mut previous = String::new();
            let mut is_reference = false;
            for tree in ty {
                let is_indirect = is_reference || levels.contains(&true);
                let text =
                    if let TokenTree::Group(_) = tree { String::new() } else { tree.to_string() };
                match (tree, &*text) {
                    (TokenTree::Group(group), _) => pending.push((group.stream(), is_indirect)),
                    (TokenTree::Ident(_), _) if previous == "'" => {
                        mentions.all.push(format!("'{text}"));
                    }
                    (TokenTree::Ident(_), _) => {
                        mentions.all.push(text.clone());
                        if !is_indirect {
                            mentions.direct.push(text.clone());
                        }
                    }
                    (_, "<") => levels.push(is_indirect || INDIRECT.contains(&&*previous)),
                    (_, ">") if previous != "-" && levels.len() > 1 => {
                        levels.pop();
                    }
                    (_, "&" | "*") => is_reference = true,
                    (_, ",") => is_reference = false,
                    _ => {}
                }
                previous = text;
            }
        }
        mentions
    }
}

impl DeclaredTypes {
    pub fn new(context: &Context) -> Self {
        let grammar = context.grammar;
        let generics = context.all_generics();
        let mut needs = Vec::new();
        let mut mentioned = Vec::new();
        let mut holds = Vec::new();
        let mut holds_directly = Vec::new();
        for id in grammar.types.ids() {
            let constructors = defining_alternatives(grammar, id);
            let fields = constructors.iter().flat_map(|(_, alternative)| alternative.fields());
            let types = fields.map(|item| context.rust_type(&Type::of_binding(grammar, item)));
            let Mentions { all, direct } = Mentions::of(quote!(#((#types))*));
            let is_needed = |index: &usize| all.contains(&argument(&generics[*index]).to_string());
            needs.push(BitSet::from_iter((0..generics.len()).filter(is_needed).map(Generic::new)));
            mentioned.push(context.types_among(&all).map(|it| it.0).collect());
            holds.push(context.types_among(&direct).collect());
            holds_directly.push(context.types_among(&direct).map(|it| it.0).collect());
        }
        digraph::close(&mut needs, &mentioned);
        digraph::close(&mut holds, &holds_directly);
        let list = |show: fn(&GenericParam) -> TokenStream| {
            let of_type = |needs: &BitSet<Generic>| {
                let shown = needs.iter().map(|it| show(&generics[it.index()]));
                if needs.is_empty() { quote!() } else { quote!(<#(#shown),*>) }
            };
            needs.iter().map(of_type).collect()
        };
        DeclaredTypes {
            arguments: list(argument),
            parameters: list(ToTokens::to_token_stream),
            holds: holds.into(),
        }
    }
}

grammar_core::define_ids! {
    /// An index into [`Context::all_generics`].
    struct Generic;
}

/// A field of a struct or a variant.
struct Field<'a> {
    item: &'a Item,
    name: Option<TokenTree>,
    ty: TokenStream,
    /// If it is boxed: inside how many `Option`s.
    boxed: Option<usize>,
}

impl<'a> Context<'a> {
    /// `'input` and the header's generics.
    fn all_generics(&self) -> Vec<GenericParam> {
        let generics: syn::Generics = syn::parse2(self.generics.clone()).unwrap_or_default();
        generics.params.into_iter().collect()
    }

    fn types_among(&self, names: &[String]) -> impl Iterator<Item = TypeId> {
        self.grammar.types.ids().filter(move |&id| names.contains(&self.grammar.types[id].name))
    }

    /// The declared type `id`, under the name `word`.
    pub fn declared_type(&self, id: TypeId, word: &TokenStream) -> TokenStream {
        let arguments = self.declared.arguments.get(id.index());
        quote!(#word #arguments)
    }

    fn fields(&self, owner: TypeId, alternative: &'a Alternative) -> Vec<Field<'a>> {
        let field = |item: &'a Item| {
            let pattern =
                item.binding.as_ref().map(|binding| self.source.code(binding.pattern).clone());
            let name = pattern.and_then(|pattern| pattern.into_iter().last());
            let ty = self.item_type(item);
            let Mentions { direct, .. } = Mentions::of(ty.clone());
            let mut inside = self.types_among(&direct);
            if !inside.any(|it| it == owner || self.declared.holds[it].contains(owner)) {
                return Field { item, name, ty, boxed: None };
            }
            let mut inner = ty;
            let mut options = 0;
            while let Some(contents) = option_of(&inner) {
                inner = contents;
                options += 1;
            }
            let ty = (0..options).fold(quote!(__g::Box<#inner>), |ty, _| quote!(__g::Option<#ty>));
            Field { item, name, ty, boxed: Some(options) }
        };
        alternative.fields().into_iter().map(field).collect()
    }

    /// The parameters and the body of the function that builds `owner` from `alternative`.
    pub fn constructor(
        &self,
        owner: TypeId,
        alternative: &'a Alternative,
        variant: Option<&TokenStream>,
    ) -> (TokenStream, TokenStream) {
        let passed = |item: &Item| {
            let index = alternative.items.iter().position(|it| std::ptr::eq(it, item));
            format_ident!("__v{}", index.unwrap_or(0), span = self.span_at(item.place))
        };
        let used = alternative.items.iter().filter(|item| alternative.uses(item));
        let parameters = used.map(|item| {
            let name = passed(item);
            let ty = self.item_type(item);
            quote!(#name: #ty,)
        });
        if self.unknown_type.is_some() {
            return (quote!(), quote!(__g::never()));
        }
        let fields = self.fields(owner, alternative);
        let values = fields.iter().map(|field| {
            let name = field.name.iter();
            let value = passed(field.item).into_token_stream();
            let value = field.boxed.map_or(value.clone(), |options| boxed(value, options));
            quote!(#(#name:)* #value)
        });
        let mut name = self.source.code(self.grammar.types[owner].word).clone();
        let variant = variant.into_iter();
        name = respanned(name, self.span_at(alternative.place));
        let values = enclosed(&fields, values.collect());
        (parameters.collect(), quote!(#name #(::#variant)* #values))
    }

    /// The definitions of all the declared types.
    pub fn declared_types(&self) -> TokenStream {
        let definitions: TokenStream =
            self.grammar.types.ids().map(|id| self.definition(id)).collect();
        with_runtime_path(definitions, &self.runtime)
    }

    fn definition(&self, id: TypeId) -> TokenStream {
        let grammar = self.grammar;
        let declared = &self.grammar.types[id];
        let name = self.source.code(declared.word);
        let generics = &self.declared.parameters[id];
        let constructors = defining_alternatives(grammar, id);
        // rustc's advice to add a derive then points at the rule, where it can be followed.
        let rules = grammar.rules.ids().filter(|&rule| grammar.rules[rule].declares == Some(id));
        let rules: Vec<_> = rules.collect();
        let span = self.source.spans(grammar.rules[rules[0]].place).0;
        let body = if declared.is_enum {
            let variants =
                constructors.iter().map(|(name, alternative)| self.variant(id, name, alternative));
            quote_spanned!(span=> enum #name #generics { #(#variants),* })
        } else {
            let fields =
                constructors.first().map_or(Vec::new(), |(_, first)| self.fields(id, first));
            let end =
                fields.iter().all(|field| field.name.is_none()).then(|| quote_spanned!(span=> ;));
            let fields = respanned(self.field_list(&fields, &quote!(pub)), span);
            quote_spanned!(span=> struct #name #generics #fields #end)
        };
        let mut derives: Vec<_> = declared.derives.iter().map(|&it| self.source.code(it)).collect();
        let mut seen = HashSet::new();
        derives.retain(|path| seen.insert(path.to_string()));
        let text = Vec::from_iter(rules.iter().map(|&rule| grammar.show_rule(rule))).join("\n");
        let summary =
            declared.docs.is_empty().then(|| format!("A value of the grammar `{}`.", grammar.name));
        let docs = declared
            .docs
            .iter()
            .cloned()
            .chain(summary)
            .chain([String::new(), format!("`````text\n{text}\n`````")]);
        let lints = lint_attributes(self.source.lints.at(declared.place));
        let visibility = respanned(self.header.visibility.clone(), span);
        quote!(#(#[doc = #docs])* #lints #[derive(#(#derives),*)] #visibility #body)
    }

    fn variant(&self, owner: TypeId, name: &str, alternative: &'a Alternative) -> TokenStream {
        let twins = self.grammar.constructors(owner).into_iter().filter(|it| it.0 == name);
        let docs = twins.map(|(_, twin)| twin.docs.clone()).find(|docs| !docs.is_empty());
        let docs =
            docs.unwrap_or_else(|| vec![code_span(&self.grammar.show_alternative(alternative))]);
        let name = alternative.action.as_ref().map(|action| self.source.code(action.code));
        let fields = self.field_list(&self.fields(owner, alternative), &quote!());
        quote!(#(#[doc = #docs])* #name #fields)
    }

    fn field_list(&self, fields: &[Field], visibility: &TokenStream) -> TokenStream {
        let shown = fields.iter().map(|Field { item, name, ty, .. }| {
            let doc = code_span(&self.grammar.show_item(item));
            let name = name.iter();
            quote!(#[doc = #doc] #visibility #(#name:)* #ty)
        });
        enclosed(fields, shown.collect())
    }

    /// The type of what `item` gives its alternative. An empty group stands for an undefined name.
    pub fn item_type(&self, item: &Item) -> TokenStream {
        match (&item.kind, &self.unknown_type) {
            (ItemKind::Group(alternatives), Some(ty)) if alternatives.is_empty() => ty.clone(),
            _ => self.rust_type(&Type::of_binding(self.grammar, item)),
        }
    }
}

/// The first alternative for each variant of `id`, which is the one that gives it its fields.
fn defining_alternatives(grammar: &Grammar, id: TypeId) -> Vec<(&str, &Alternative)> {
    let mut constructors = grammar.constructors(id);
    let mut seen = HashSet::new();
    constructors.retain(|(name, _)| seen.insert(*name));
    constructors
}

fn code_span(text: &str) -> String {
    if text.contains('`') { format!("````` {text} `````") } else { format!("`{text}`") }
}

/// `parts` in the brackets that `fields` call for.
fn enclosed(fields: &[Field], parts: Vec<TokenStream>) -> TokenStream {
    match fields.first() {
        None => quote!(),
        Some(Field { name: Some(_), .. }) => quote!({ #(#parts),* }),
        Some(_) => quote!((#(#parts),*)),
    }
}

fn boxed(value: TokenStream, options: usize) -> TokenStream {
    match options {
        0 => quote!(__g::Box::new(#value)),
        1 => quote!(#value.map(__g::Box::new)),
        _ => {
            let inner = boxed(quote!(__inner), options - 1);
            quote!(#value.map(|__inner| #inner))
        }
    }
}

/// `T`, if `ty` is `Option<T>` under any path.
fn option_of(ty: &TokenStream) -> Option<TokenStream> {
    let trees: Vec<_> = ty.clone().into_iter().collect();
    if let [TokenTree::Group(fragment)] = &trees[..] {
        return option_of(&fragment.stream()).filter(|_| fragment.delimiter() == Delimiter::None);
    }
    let open = trees
        .iter()
        .position(|tree| matches!(tree, TokenTree::Punct(it) if it.as_char() == '<'))?;
    let is_option =
        matches!(trees[..open].last(), Some(TokenTree::Ident(name)) if name == "Option");
    is_option.then(|| trees[open + 1..trees.len() - 1].iter().cloned().collect())
}

fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(respan).collect()
}

/// The types stand in the user's scope, where `__g` means nothing.
fn with_runtime_path(tokens: TokenStream, runtime: &TokenStream) -> TokenStream {
    let replace = |tree| match tree {
        TokenTree::Ident(name) if name == "__g" => quote!(#runtime::__private),
        TokenTree::Group(group) => {
            let mut inner =
                Group::new(group.delimiter(), with_runtime_path(group.stream(), runtime));
            inner.set_span(group.span());
            inner.into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}
