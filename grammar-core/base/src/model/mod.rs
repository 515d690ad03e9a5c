//! The resolved grammar: EBNF as the user wrote it, with names turned into ids and templates
//! expanded. It holds no spans and no Rust code, only [`Place`]s and [`Code`]s that lead to them.

mod print;
mod rules;
mod tokens;

pub use rules::*;
pub use tokens::*;

use crate::bitset::BitSet;
use crate::ids::IdVec;
use std::fmt;

crate::define_ids! {
    /// A range of the user's text.
    pub struct Place;
    /// A piece of the user's Rust: a type, a name, a pattern or a block.
    pub struct Code;
    pub struct RuleId;
    pub struct TokenId;
    /// A precedence line. A higher id binds tighter.
    pub struct LevelId;
    pub struct TypeId;
    pub struct ModeId;
    pub struct MatcherId;
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub name: String,
    /// The name in the header.
    pub place: Place,
    pub docs: Vec<String>,
    pub class: Class,
    /// The class in the header, or else the name.
    pub class_place: Place,
    pub options: Options,
    /// [`TokenId::END`] and [`TokenId::ERROR`], then the others in order of first appearance.
    pub tokens: IdVec<TokenId, Token>,
    /// In the order written, then the instances of templates.
    pub rules: IdVec<RuleId, Rule>,
    pub levels: IdVec<LevelId, Level>,
    pub types: IdVec<TypeId, DeclaredType>,
    pub lexicon: Lexicon,
}

impl Grammar {
    /// The rules that parsing can start at, in the order written.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.rules.entries().filter(|(_, rule)| rule.entry.is_some()).map(|(id, _)| id)
    }

    /// The alternatives that stand in place of `item`: a group's, or those of an `#[inline]` rule.
    pub fn choices<'g>(&'g self, item: &'g Item) -> Option<&'g [Alternative]> {
        match &item.kind {
            ItemKind::Group(alternatives) => Some(alternatives),
            &ItemKind::Rule(rule) if self.rules[rule].inline.is_some() => {
                Some(&self.rules[rule].alternatives)
            }
            _ => None,
        }
    }

    /// Whether `rule` is the first item of `alternative`, or of one of the choices that come first.
    pub fn starts_with(&self, alternative: &Alternative, rule: RuleId) -> bool {
        let Some(first) = alternative.items.first() else { return false };
        match self.choices(first) {
            Some(choices) => choices.iter().any(|choice| self.starts_with(choice, rule)),
            None => first.is_rule(rule),
        }
    }

    /// Whether `item` has a way to be left out, whatever the rules that it calls can match.
    pub fn can_be_omitted(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::Optional(_) => true,
            ItemKind::Repeat(repeat) => !repeat.at_least_one,
            _ => {
                let mut choices = self.choices(item).into_iter().flatten();
                choices.any(|choice| choice.items.iter().all(|item| self.can_be_omitted(item)))
            }
        }
    }

    /// The alternatives that build the type `id` from their fields, each with the name of what it builds.
    pub fn constructors(&self, id: TypeId) -> Vec<(&str, &Alternative)> {
        let rules = self.rules.iter().filter(|rule| rule.declares == Some(id));
        let mut constructors = Vec::new();
        for alternative in rules.flat_map(|rule| &rule.alternatives) {
            match alternative.action.as_ref().map(|action| &action.form) {
                Some(ActionForm::Variant(name)) => constructors.push((&**name, alternative)),
                Some(ActionForm::Struct) => constructors.push((&*self.types[id].name, alternative)),
                Some(ActionForm::Block) | None => {}
            }
        }
        constructors
    }

    /// The places of one kind of attribute, on alternatives and on items, in order.
    pub fn marks(
        &self,
        of_alternative: fn(&Alternative) -> Option<Place>,
        of_item: fn(&Item) -> Option<Place>,
    ) -> Vec<Place> {
        let mut marks = BitSet::new();
        for alternative in self.rules.iter().flat_map(|rule| &rule.alternatives) {
            marks.extend(of_alternative(alternative));
            for item in &alternative.items {
                item.walk(&mut |item| {
                    marks.extend(of_item(item));
                    if let ItemKind::Group(inner) = &item.kind {
                        marks.extend(inner.iter().filter_map(of_alternative));
                    }
                });
            }
        }
        marks.iter().collect()
    }

    /// `stem`, with a number if a rule, token or precedence name has it already.
    pub fn fresh_name(&self, stem: &str) -> String {
        let is_free = |name: &String| {
            self.rules.iter().all(|rule| rule.name != *name)
                && self.tokens.iter().all(|token| token.name != *name)
                && self.levels.iter().all(|level| !level.markers.contains(name))
        };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// `rule` and, if it is an instance of a template, the template's other instances.
    pub fn instances(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + Clone {
        self.rules.ids().filter(move |&other| self.rules[other].place == self.rules[rule].place)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Ll(u8),
    Lr(LrClass),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LrClass {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    /// `LALR(1)`, with a fork at every conflict.
    Glr,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::Ll(k) => write!(f, "LL({k})"),
            Class::Lr(LrClass::Lr0) => f.write_str("LR(0)"),
            Class::Lr(LrClass::Slr1) => f.write_str("SLR(1)"),
            Class::Lr(LrClass::Lalr1) => f.write_str("LALR(1)"),
            Class::Lr(LrClass::Lr1) => f.write_str("LR(1)"),
            Class::Lr(LrClass::Glr) => f.write_str("GLR"),
        }
    }
}

/// The attributes of the header.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub table: bool,
    pub canonical: bool,
    pub max_depth: Option<u32>,
    /// In bytes.
    pub max_stack: Option<u32>,
    pub ignore_case: bool,
    pub bytes: bool,
    pub trace: bool,
    pub conflicts: Option<(ConflictCounts, Place)>,
}

/// LR conflicts that are left after precedence, counted per state and token as Bison does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// A `left`, `right`, `nonassoc` or `precedence` line.
#[derive(Clone, Debug)]
pub struct Level {
    pub place: Place,
    pub associativity: Associativity,
    /// The names on the line that are no tokens, such as `NEG`.
    pub markers: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    NonAssoc,
    /// A `precedence` line: it settles nothing between its own members.
    Unspecified,
}

impl Associativity {
    pub fn keyword(self) -> &'static str {
        match self {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
            Associativity::Unspecified => "precedence",
        }
    }
}

/// How precedence settles "finish this alternative, or take that token?".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    Error,
}

impl Grammar {
    /// Yacc's rule for an alternative at `level` that could end before `token` or go on with it.
    pub fn verdict(&self, level: Option<LevelId>, token: TokenId) -> Option<Verdict> {
        let level = level?;
        let next = self.tokens[token].level?;
        match (next.cmp(&level), self.levels[level].associativity) {
            (std::cmp::Ordering::Greater, _) => Some(Verdict::Shift),
            (std::cmp::Ordering::Less, _) => Some(Verdict::Reduce),
            (_, Associativity::Left) => Some(Verdict::Reduce),
            (_, Associativity::Right) => Some(Verdict::Shift),
            (_, Associativity::NonAssoc) => Some(Verdict::Error),
            (_, Associativity::Unspecified) => None,
        }
    }
}
