//! Checks that an alternative with no action has the type of its rule or group.
//!
//! Only rustc knows whether two types are the same. Its own error would advise editing the items as
//! if they were Rust, as in `NUM.to_string()`. So the value passes through a trait that only equal
//! types implement, and the trait gives the error its words. The traits are in the runtime, because
//! under `no_implicit_prelude` generated code could not name `#[diagnostic]`.

use crate::context::Context;
use grammar_core::bnf::{Coercion, Type};
use grammar_core::check;
use grammar_core::model::{Grammar, Place, Rule};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// Types that rustc turns into no other, and no other into.
const PLAIN_TYPES: [&str; 20] = [
    "Option", "Result", "String", "Vec", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64",
    "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
];

/// The function `name`, which makes the coercion. `None` if the two types are spelled alike.
pub fn define(context: &Context, name: &Ident, coercion: &Coercion) -> Option<TokenStream> {
    let from = context.rust_type(&coercion.from);
    let to = context.rust_type(&coercion.to);
    if from.to_string() == to.to_string() {
        return None;
    }
    // An expression that starts and ends where the alternative does.
    let (_, last) = context.source.spans(coercion.place);
    let tuple = Ident::new("__value", context.span_at(coercion.place));
    let mut field = Literal::usize_unsuffixed(0);
    field.set_span(Span::call_site().located_at(last));
    let mut value = quote_spanned!(tuple.span()=> #tuple.#field);
    // Between pointers, rustc's own coercions must go on working.
    let is_raw_pointer = to.to_string().starts_with('*');
    if (is_plain(&coercion.from, &from) || is_plain(&coercion.to, &to)) && !is_raw_pointer {
        let check = Ident::new(trait_for(context.grammar, coercion.place), tuple.span());
        value = quote_spanned!(tuple.span()=> __g::#check::<#to>::same(#value));
    }
    let function =
        context.function(name, quote!(#tuple: #from), to, quote!(let #tuple = (#tuple,); #value));
    Some(quote!(#[inline] #function))
}

fn is_plain(ty: &Type, spelled: &TokenStream) -> bool {
    match (ty, spelled.clone().into_iter().next()) {
        (Type::Rule(_) | Type::Payload(_), Some(TokenTree::Ident(first))) => {
            PLAIN_TYPES.iter().any(|name| first == name)
        }
        (Type::Rule(_) | Type::Payload(_), Some(TokenTree::Group(first))) => {
            first.delimiter() == Delimiter::Parenthesis
                && first.stream().into_iter().any(|it| it.to_string() == ",")
        }
        (Type::Rule(_) | Type::Payload(_), _) => false,
        _ => true,
    }
}

/// The one of the runtime's traits whose advice fits the alternative at `place`.
fn trait_for(grammar: &Grammar, place: Place) -> &'static str {
    let holder = |rule: &'_ Rule| rule.alternatives.iter().position(|it| it.place == place);
    let Some((rule, index)) = grammar.rules.iter().find_map(|rule| Some((rule, holder(rule)?)))
    else {
        return "TypeOfGroup";
    };
    let alternative = &rule.alternatives[index];
    match alternative.items.iter().filter(|item| alternative.uses(item)).count() {
        _ if rule.leading_bar == Some(place) => "TypeAfterBar",
        _ if check::shared_action(grammar, rule, index).is_some() => "TypeOfLiteral",
        0 => "TypeOfNothing",
        1 => "TypeOfItem",
        _ => "TypeOfItems",
    }
}
