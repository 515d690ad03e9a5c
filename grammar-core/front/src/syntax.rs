//! The grammar as written, before names mean anything.

use grammar_base::ids::IdVec;
use grammar_base::model::{
    Action, Associativity, Binding, Class, Code, DeclaredType, Extension, Options, Place, Text,
};
use std::collections::HashSet;

grammar_base::define_ids! {
    /// Atoms are numbered in order of first appearance.
    pub struct AtomId;
}

/// A name, literal or pattern. Equal ones share an id.
pub struct Atom {
    /// As messages show it: `expr`, `"+"` or `r"[0-9]+"`.
    pub shown: String,
    /// `None` for a name.
    pub text: Option<Text>,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub atom: AtomId,
    pub place: Place,
}

pub struct File {
    pub head: Head,
    pub atoms: IdVec<AtomId, Atom>,
    pub rules: Vec<Rule>,
    pub levels: Vec<Level>,
    pub matchers: Vec<Matcher>,
    pub modes: Vec<Mode>,
    pub parts: Vec<Part>,
    pub guards: Vec<Guard>,
    pub soft: Vec<Mention>,
    pub split: Vec<Mention>,
    /// `NEWLINE`, `INDENT` and `DEDENT`, each placed at the word `indent`.
    pub indent: Option<[Mention; 3]>,
    pub external: Option<External>,
    /// Whether `main` has a `skip` other than `nested`, which could not stand for whitespace.
    pub declares_skip: bool,
    /// What only makes sense with the built-in lexer, as a message names it.
    pub needs_lexer: Vec<(Place, &'static str)>,
    /// Names in text that was skipped after an error. They may not really be undefined.
    pub unread: HashSet<AtomId>,
}

impl File {
    /// Every `token` line, guard and arm of `extern`.
    pub fn declarations(&self) -> Vec<&TokenDeclaration> {
        let lines = self.matchers.iter().filter_map(|matcher| matcher.token.as_ref());
        let guards = self.guards.iter().map(|guard| &guard.token);
        let arms = self.external.iter().flat_map(|external| &external.arms);
        lines.chain(guards).chain(arms.map(|arm| &arm.token)).collect()
    }
}

pub struct Head {
    pub name: String,
    pub place: Place,
    pub docs: Vec<String>,
    pub class: Class,
    pub class_place: Place,
    pub options: Options,
}

pub struct Rule {
    pub name: Mention,
    pub docs: Vec<String>,
    pub visibility: Option<Code>,
    /// `Some` for a template.
    pub parameters: Option<Vec<Mention>>,
    pub ty: Option<Code>,
    pub declares: Option<DeclaredType>,
    pub is_spread: bool,
    pub operators: Option<Place>,
    pub inline: Option<Place>,
    pub label: Option<String>,
    pub recover: Option<Place>,
    pub tree: Option<Place>,
    pub prefix: Option<Place>,
    /// A `|` right after `::=`.
    pub leading_bar: Option<Place>,
    pub alternatives: Vec<Alternative>,
    pub state: HeadState,
}

/// How much of a rule's head could be read. Anything but `Whole` has been reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeadState {
    Whole,
    /// Its type or parameters are unknown, so the values of its users are too.
    Damaged,
    /// A statement that only starts with a name, and so may be no rule at all.
    Doubtful,
}

/// What stands in `#[prec(…)]`.
#[derive(Clone, Copy)]
pub enum Prec {
    Nothing,
    Name(Mention),
}

pub struct Alternative {
    pub place: Place,
    pub items: Vec<Item>,
    pub docs: Vec<String>,
    /// Whether `#[cfg]` leaves it out.
    pub is_off: bool,
    pub prec: Option<Prec>,
    /// Only on an alternative with no items. Otherwise the first item holds it.
    pub greedy: Option<Place>,
    pub fork: Option<Place>,
    pub action: Option<Action>,
    /// The name in `=> Variant`.
    pub variant: Option<Place>,
    /// It has an error, so it is only searched for more errors.
    pub broken: bool,
}

pub struct Item {
    pub place: Place,
    pub kind: ItemKind,
    pub binding: Option<Binding>,
    pub greedy: Option<Place>,
    pub fork: Option<Place>,
}

pub enum ItemKind {
    Atom(AtomId),
    Call(Mention, Vec<Item>),
    Group(Vec<Alternative>),
    /// `{ a b }`, which might be an action that lacks its `=>`.
    Braces(Vec<Alternative>),
    Optional(Box<Item>),
    Repeat {
        item: Box<Item>,
        at_least_one: bool,
        separator: Option<Box<Item>>,
        trailing: bool,
    },
}

impl Item {
    pub fn new(place: Place, kind: ItemKind) -> Self {
        Item { place, kind, binding: None, greedy: None, fork: None }
    }

    /// Calls `visit` on this item and on every item inside it, outermost first.
    pub fn walk<'f>(&'f self, visit: &mut dyn FnMut(&'f Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Atom(_) => {}
            ItemKind::Call(_, arguments) => {
                for item in arguments {
                    item.walk(visit);
                }
            }
            ItemKind::Group(alternatives) | ItemKind::Braces(alternatives) => {
                for alternative in alternatives {
                    alternative.walk(visit);
                }
            }
            ItemKind::Optional(item) => item.walk(visit),
            ItemKind::Repeat { item, separator, .. } => {
                item.walk(visit);
                if let Some(separator) = separator {
                    separator.walk(visit);
                }
            }
        }
    }
}

impl Alternative {
    pub fn walk<'f>(&'f self, visit: &mut dyn FnMut(&'f Item)) {
        for item in &self.items {
            item.walk(visit);
        }
    }
}

pub struct Level {
    pub place: Place,
    pub associativity: Associativity,
    pub members: Vec<Mention>,
}

pub struct Mode {
    pub name: Mention,
    /// The mode that it extends.
    pub base: Option<Mention>,
}

/// `pattern NAME = r"…";`.
pub struct Part {
    pub name: Mention,
    pub text: Mention,
}

/// `token TYPE = NAME if |text| { … };`.
pub struct Guard {
    pub token: TokenDeclaration,
    pub base: Mention,
    pub name: Code,
    pub block: Code,
}

/// What both a `token` line and an arm of `extern` say about a token.
pub struct TokenDeclaration {
    /// Its name, or its string if it has no name.
    pub key: Mention,
    pub docs: Vec<String>,
    pub label: Option<String>,
}

/// A `token` or `skip` line.
pub struct Matcher {
    /// `None` for `skip`.
    pub token: Option<TokenDeclaration>,
    /// The name of the enclosing `mode`.
    pub mode: Option<AtomId>,
    /// `None` if it could not be read.
    pub text: Option<Mention>,
    /// Whether it is `token NAME;`, so that `text` is only the name.
    pub is_bare: bool,
    pub priority: i32,
    pub extension: Option<Extension>,
    pub mode_change: Option<ModeChange>,
}

#[derive(Clone, Copy)]
pub enum ModeChange {
    Push(Mention),
    Pop,
    Switch(Mention),
}

pub struct External {
    pub place: Place,
    /// `None` if it could not be read.
    pub ty: Option<Code>,
    pub arms: Vec<ExternalArm>,
}

pub struct ExternalArm {
    pub token: TokenDeclaration,
    pub payload: Vec<(Code, Code)>,
    /// `None` if the arm could not be read.
    pub pattern: Option<Code>,
}
