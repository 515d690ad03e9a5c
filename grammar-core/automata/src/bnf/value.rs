//! How values are computed, for every back end alike.

use grammar_base::model::{
    Alternative, AlternativeRef, Grammar, Item, ItemKind, Place, RuleId, TokenId,
};
use std::ops::Range;

/// A step that replaces the last few slots of a parse by one. Each token fills one slot.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// For each slot that it takes, the type of the value there, if there is one.
    pub inputs: Vec<Option<Type>>,
    /// The `#[inline]` rules that were written out in it, inner ones first and from left to right.
    pub inlined: Vec<Inlined>,
    /// What to compute, if anything.
    pub value: Option<Value>,
    /// The type of the value that it leaves. With `None`, `value` is computed only for its effects.
    pub output: Option<Type>,
    /// The rule that it finishes, which makes a node of a tree.
    pub node: Option<RuleId>,
    /// Whether it adds an item to a list.
    pub ends_item: bool,
    pub place: Place,
}

impl Reduction {
    /// All that it computes, in order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value> {
        self.inlined.iter().flat_map(|inlined| &inlined.action).chain(&self.value)
    }

    /// Whether `test` holds for any value that it computes on the way.
    pub fn any_value(&self, test: &dyn Fn(&Value) -> bool) -> bool {
        self.values().any(|value| value.any(test))
    }
}

/// A match of an `#[inline]` rule. It is finished late, by the reduction of what it stands in.
#[derive(Clone, Debug)]
pub struct Inlined {
    pub alternative: AlternativeRef,
    /// The reduction's inputs that it covers.
    pub slots: Range<usize>,
    /// How many parts it has, if each inlined rule inside it counts as one.
    pub parts: usize,
    /// The call of its action, which runs whether or not the value is used.
    pub action: Option<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Input(usize),
    /// What the action of one of [`Reduction::inlined`] gave.
    Inlined(usize),
    /// A part of an input that is a tuple.
    Field(usize, usize),
    /// The empty one is `()`.
    Tuple(Vec<Value>),
    None,
    Some(Box<Value>),
    EmptyList,
    /// A list, then an item to add to it.
    Push(Box<Value>, Box<Value>),
    /// A list that must have an item, which only recovery could fail to give it.
    Filled(Box<Value>),
    /// The value of an alternative, as the type of its rule or group.
    Coerce(Box<Value>, Box<Coercion>),
    /// A value with the span of these slots.
    Spanned(Box<Value>, Range<usize>),
    /// The action of an alternative, on the values of its bound items. It covers these slots.
    Action(AlternativeRef, Vec<Value>, Range<usize>),
}

impl Value {
    /// The values that it is computed from.
    pub fn parts(&self) -> Vec<&Value> {
        match self {
            Value::Input(_) | Value::Inlined(_) | Value::Field(..) => Vec::new(),
            Value::None | Value::EmptyList => Vec::new(),
            Value::Tuple(parts) | Value::Action(_, parts, _) => parts.iter().collect(),
            Value::Push(list, item) => vec![list, item],
            Value::Some(part) | Value::Filled(part) => vec![part],
            Value::Coerce(part, _) | Value::Spanned(part, _) => vec![part],
        }
    }

    /// Whether `test` holds for it or for any value that it is computed from.
    pub fn any(&self, test: &dyn Fn(&Value) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }
}

/// Only rustc can tell whether two types are the same. If not, its error belongs at `place`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coercion {
    pub from: Type,
    pub to: Type,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A slice of the input.
    Text,
    /// What an `extern` token carries.
    Payload(TokenId),
    /// The declared type of a rule.
    Rule(RuleId),
    /// The empty one is `()`.
    Tuple(Vec<Type>),
    Option(Box<Type>),
    List(Box<Type>),
    Spanned(Box<Type>),
}

impl Type {
    pub const UNIT: Type = Type::Tuple(Vec::new());

    pub fn of_token(grammar: &Grammar, token: TokenId) -> Type {
        match &grammar.lexicon.external {
            Some(_) => Type::Payload(token),
            None => Type::Text,
        }
    }

    /// The type of `item`'s value, leaving its binding aside.
    pub fn of_item(grammar: &Grammar, item: &Item) -> Type {
        match &item.kind {
            ItemKind::Token(token) => Type::of_token(grammar, *token),
            ItemKind::Rule(rule) if grammar.rules[*rule].ty.is_some() => Type::Rule(*rule),
            ItemKind::Rule(_) => Type::UNIT,
            ItemKind::Group(alternatives) => {
                alternatives.first().map_or(Type::UNIT, |first| Type::of_items(grammar, first))
            }
            ItemKind::Optional(item) => Type::Option(Box::new(Type::of_item(grammar, item))),
            ItemKind::Repeat(repeat) => Type::List(Box::new(Type::of_item(grammar, &repeat.item))),
        }
    }

    /// The type that `alternative` has with no action.
    pub fn of_items(grammar: &Grammar, alternative: &Alternative) -> Type {
        let used = alternative.items.iter().filter(|item| alternative.uses(item));
        let mut parts: Vec<Type> = used.map(|item| Type::of_binding(grammar, item)).collect();
        if parts.len() == 1 { parts.remove(0) } else { Type::Tuple(parts) }
    }

    /// The type of what `item`'s binding receives.
    pub fn of_binding(grammar: &Grammar, item: &Item) -> Type {
        let ty = Type::of_item(grammar, item);
        let spanned = item.binding.as_ref().is_some_and(|binding| binding.spanned);
        if spanned { Type::Spanned(Box::new(ty)) } else { ty }
    }
}
