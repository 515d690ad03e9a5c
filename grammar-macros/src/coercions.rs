//! Checks that an alternative with no action has the type of its rule or group.
//!
//! Only rustc knows whether two types are the same. Its own error would advise editing the items as
//! if they were Rust, as in `NUM.to_string()`. So the value passes through a trait that only equal
//! types implement, and the trait gives the error its words.

use crate::context::Context;
use grammar_core::bnf::{Coercion, Type};
use grammar_core::check;
use grammar_core::model::{Alternative, Grammar, ItemKind, Place, Rule};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// Types that rustc turns into no other, and no other into.
const PLAIN_TYPES: [&str; 20] = [
    "Option", "Result", "String", "Vec", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64",
    "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
];

/// The function `name`, which makes the coercion. `None` if the two types are spelled alike.
pub fn define(context: &Context, name: &Ident, coercion: &Coercion) -> Option<TokenStream> {
    let (from, to) = (context.rust_type(&coercion.from), context.rust_type(&coercion.to));
    if from.to_string() == to.to_string() {
        return None;
    }
    // An expression that starts and ends where the alternative does.
    let (_, last) = context.source.spans(coercion.place);
    let (tuple, mut field) =
        (Ident::new("__value", context.span_at(coercion.place)), Literal::usize_unsuffixed(0));
    field.set_span(Span::call_site().located_at(last));
    let mut value = quote_spanned!(tuple.span()=> #tuple.#field);
    // Between pointers, rustc's own coercions must go on working.
    let is_raw_pointer = to.to_string().starts_with('*');
    if (is_plain(&coercion.from, &from) || is_plain(&coercion.to, &to)) && !is_raw_pointer {
        let Wording { message, notes } = wording(context.grammar, coercion.place);
        let call = quote_spanned!(tuple.span()=> SameType::<#to>::same(#value));
        value = quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "this gives `{Self}`" #(, note = #notes)*)]
            trait SameType<T> { fn same(self) -> T; }
            impl<T> SameType<T> for T { fn same(self) -> T { self } }
            #call
        };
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

/// The texts of an error. In them, `{Self}` is the type that was found, and `{T}` the one expected.
struct Wording {
    message: String,
    notes: Vec<String>,
}

fn wording(grammar: &Grammar, place: Place) -> Wording {
    let holder = |rule: &'_ Rule| rule.alternatives.iter().position(|it| it.place == place);
    let Some((rule, index)) = grammar.rules.iter().find_map(|rule| Some((rule, holder(rule)?)))
    else {
        let message = "this alternative gives `{Self}`, but the first one of its group gives `{T}`"
            .to_owned();
        let note = "make the group a rule, and give each alternative an action".to_owned();
        return Wording { message, notes: vec![note] };
    };
    let (name, alternative) = (escaped(&rule.name), &rule.alternatives[index]);
    if rule.leading_bar == Some(place) {
        let message =
            format!("this `|` gives `{name}` an empty alternative, which has no `{{T}}` to give");
        return Wording {
            message,
            notes: vec!["remove it: a `|` stands only between alternatives".to_owned()],
        };
    }
    let message =
        format!("this alternative needs an action: `{name}` has the type `{{T}}`, not `{{Self}}`");
    let notes = match check::shared_action(grammar, rule, index) {
        Some(advice) => vec![advice],
        None => advice(grammar, alternative),
    };
    Wording { message, notes: notes.iter().map(|note| escaped(note)).collect() }
}

fn advice(grammar: &Grammar, alternative: &Alternative) -> Vec<String> {
    let counted: Vec<_> = alternative.items.iter().filter(|item| alternative.uses(item)).collect();
    match counted[..] {
        [] => vec!["add `=> { … }`, with its value in the braces".to_owned()],
        [only] => {
            let example =
                if matches!(only.kind, ItemKind::Token(_)) { "x.to_string()" } else { "…" };
            vec![format!(
                "bind the item and convert it, as in `x:{} => {{ {example} }}`",
                grammar.show_item(only)
            )]
        }
        _ => {
            let shown: Vec<_> =
                counted.iter().map(|item| format!("`{}`", grammar.show_item(item))).collect();
            vec![
                format!("with no action, these count towards its value: {}", shown.join(", ")),
                "bind the items that you want, as in `name:item`, or add `=> { … }`".to_owned(),
            ]
        }
    }
}

fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
