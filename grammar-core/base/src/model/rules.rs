//! Rules, their alternatives and the EBNF items in them.

use super::{Code, LevelId, Place, RuleId, TokenId, TypeId};

#[derive(Clone, Debug)]
pub struct Rule {
    /// As messages show it: `stmt_list`, `type` for `r#type`, or `pair!(ID, NUM)`.
    pub name: String,
    /// The name in the rule's head.
    pub place: Place,
    pub docs: Vec<String>,
    /// `None` for a rule without `-> Type`.
    pub ty: Option<Code>,
    /// If `ty` is `struct Name` or `enum Name`.
    pub declares: Option<TypeId>,
    /// Whether `|=` or `#[cfg]` has made its alternatives other than its own statement shows.
    pub is_spread: bool,
    /// For an instance of a template, its parameters with the items that were passed. In `ty`, a
    /// parameter's name stands for the type of its item.
    pub arguments: Vec<(String, Item)>,
    pub entry: Option<Entry>,
    /// The `#[operators]` attribute.
    pub operators: Option<Place>,
    /// The `#[inline]` attribute.
    pub inline: Option<Place>,
    /// What syntax errors call it, in place of its first tokens.
    pub label: Option<String>,
    /// A `|` right after `::=`. It is also the place of the empty alternative that it ends.
    pub leading_bar: Option<Place>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct DeclaredType {
    pub name: String,
    /// The name, where it is first declared.
    pub word: Code,
    pub place: Place,
    pub is_enum: bool,
    pub docs: Vec<String>,
    /// The path of each trait.
    pub derives: Vec<Code>,
}

/// What a public rule generates.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// `None` for a first rule that is public because no other is.
    pub visibility: Option<Code>,
    pub recover: bool,
    pub tree: bool,
    pub prefix: bool,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// The items, without attributes or action. For an empty one, the `::=` or `|` before it.
    pub place: Place,
    pub items: Vec<Item>,
    pub docs: Vec<String>,
    pub prec: Option<Prec>,
    /// A `#[greedy]` in front, unless the first item is optional or repeated and so takes it.
    pub greedy: Option<Place>,
    /// A `#[fork]` in front.
    pub fork: Option<Place>,
    pub action: Option<Action>,
}

fn marks(greedy: Option<Place>, fork: Option<Place>) -> String {
    [greedy.map_or("", |_| "#[greedy] "), fork.map_or("", |_| "#[fork] ")].concat()
}

impl Alternative {
    /// Its attributes, as written in front of it.
    pub fn marks(&self) -> String {
        let prec = self.prec.as_ref().map(|prec| format!("#[prec({})] ", prec.name));
        prec.unwrap_or_default() + &marks(self.greedy, self.fork)
    }

    pub fn new(place: Place, items: Vec<Item>) -> Self {
        Alternative {
            place,
            items,
            docs: Vec::new(),
            prec: None,
            greedy: None,
            fork: None,
            action: None,
        }
    }

    /// Whether `item`, one of this alternative's, is an argument of the action or, with no action,
    /// a part of the value.
    pub fn uses(&self, item: &Item) -> bool {
        let form = self.action.as_ref().map(|action| &action.form);
        if form == Some(&ActionForm::Block) || self.items.iter().any(|item| item.binding.is_some())
        {
            return item.binding.is_some();
        }
        let is_lone_token = self.items.len() == 1 && matches!(item.kind, ItemKind::Token(_));
        !item.silent || is_lone_token && form.is_none()
    }

    /// The items that are fields of the struct or variant that it builds.
    pub fn fields(&self) -> Vec<&Item> {
        let is_dropped =
            |item: &Item| item.binding.as_ref().is_some_and(|it| matches!(&*it.name, "_" | ""));
        self.items.iter().filter(|item| self.uses(item) && !is_dropped(item)).collect()
    }
}

/// `#[prec(NAME)]`, or `#[prec()]` with no name and no level.
#[derive(Clone, Debug, Default)]
pub struct Prec {
    pub name: String,
    pub level: Option<LevelId>,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub form: ActionForm,
    /// The block with its braces, or the name of the variant or struct.
    pub code: Code,
    /// The name in `|span|`.
    pub span: Option<Code>,
    /// The second name in `|span, text|`.
    pub text: Option<Code>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ActionForm {
    /// `=> { … }`.
    Block,
    /// `=> Name`.
    Variant(String),
    /// Nothing is written: the alternative builds the struct that its rule declares.
    Struct,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// The item with its suffix, without its binding.
    pub place: Place,
    pub kind: ItemKind,
    pub binding: Option<Binding>,
    /// Written as a bare literal, an untyped rule or `error`, and so left out of default values.
    /// A template's parameter never is, whatever was passed for it.
    pub silent: bool,
    pub greedy: Option<Place>,
    pub fork: Option<Place>,
}

impl Item {
    pub fn new(place: Place, kind: ItemKind) -> Self {
        Item { place, kind, binding: None, silent: false, greedy: None, fork: None }
    }

    /// Its attributes, as written in front of it.
    pub fn marks(&self) -> String {
        marks(self.greedy, self.fork)
    }

    pub fn without_marks(&self) -> Item {
        Item { greedy: None, fork: None, ..self.clone() }
    }

    pub fn is_rule(&self, rule: RuleId) -> bool {
        matches!(self.kind, ItemKind::Rule(mentioned) if mentioned == rule)
    }

    /// Calls `visit` on this item and on every item inside it, outermost first.
    pub fn walk<'g>(&'g self, visit: &mut dyn FnMut(&'g Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(alternatives) => {
                for item in alternatives.iter().flat_map(|a| &a.items) {
                    item.walk(visit);
                }
            }
            ItemKind::Optional(item) => item.walk(visit),
            ItemKind::Repeat(repeat) => {
                repeat.item.walk(visit);
                if let Some(separator) = &repeat.separator {
                    separator.walk(visit);
                }
            }
        }
    }

    /// Calls `visit` on every item inside this one, innermost first, and then on this one.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        match &mut self.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(alternatives) => {
                let items = alternatives.iter_mut().flat_map(|a| &mut a.items);
                for item in items {
                    item.walk_mut(visit);
                }
            }
            ItemKind::Optional(inner) => inner.walk_mut(visit),
            ItemKind::Repeat(repeat) => {
                repeat.item.walk_mut(visit);
                if let Some(separator) = &mut repeat.separator {
                    separator.walk_mut(visit);
                }
            }
        }
        visit(self);
    }
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Token(TokenId),
    Rule(RuleId),
    /// `( a b | c )`. `()` and `ε` are dropped unless bound or passed to a template; then they
    /// are a group of one empty alternative. In a grammar with errors, a group of no alternatives
    /// stands for an item that could not be understood.
    Group(Vec<Alternative>),
    /// `x?`; `[ a b ]` is an optional group.
    Optional(Box<Item>),
    /// `x*`, `x+` and the separated forms; `{ a b }` is a repeated group.
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Item,
    pub at_least_one: bool,
    pub separator: Option<Item>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
}

#[derive(Clone, Debug)]
pub struct Binding {
    /// It is empty for a tuple pattern.
    pub name: String,
    /// The name, with `mut` if that was written, or the tuple pattern.
    pub pattern: Code,
    /// `name:@item`.
    pub spanned: bool,
}

/// `grammar.rules[rule].alternatives[index]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlternativeRef {
    pub rule: RuleId,
    pub index: usize,
}
