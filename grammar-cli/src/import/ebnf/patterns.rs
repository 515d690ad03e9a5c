//! The regular expression for each rule that is not recursive, and what it says about that rule.

use super::characters::class_member;
use super::{Expr, Kind, Rule, RuleIndex, Rules};
use grammar_core::digraph;

/// Rules that refer to each other can double a pattern at each step.
pub const MAX_PATTERN_BYTES: usize = 4000;

#[derive(Clone)]
pub struct Pattern {
    whole: String,
    /// For the same strings but the empty one, which no token may match.
    pub solid: String,
    pub nullable: bool,
    shape: Shape,
    /// Whether it mentions a class itself, or through rules for single characters.
    pub spells: bool,
    /// Whether a class is one of its alternatives, as in the character of a string with escapes.
    /// A repetition of it spells something too.
    pub is_letter: bool,
    /// Whether a class such as `[^"]` can match its first character, and whether one can match its last.
    /// As a token it would then swallow whatever stands beside it.
    pub starts_open: bool,
    pub ends_open: bool,
    /// Whether it mentions a rule that is open at both ends, as the inside of a string is.
    pub holds_text: bool,
    /// Whether a string in it was made to end at its first closing quote.
    pub is_narrowed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// One character, and valid inside `[ ]`.
    Character,
    Group,
    Sequence,
}

/// For each rule.
pub struct Patterns(pub Vec<Option<Pattern>>);

/// The rules, each after those that it mentions, apart from cycles.
pub fn inner_first(rules: &Rules) -> Vec<RuleIndex> {
    let mentions = |rule: &Rule| rule.mentions().into_iter().map(|it| it as u32).collect();
    let successors: Vec<Vec<u32>> = rules.list.iter().map(mentions).collect();
    digraph::components(&successors).into_iter().flatten().map(|it| it as usize).collect()
}

impl Patterns {
    pub fn of(rules: &Rules) -> Patterns {
        let mut patterns = Patterns(vec![None; rules.list.len()]);
        for index in inner_first(rules) {
            let rule = &rules.list[index];
            patterns.0[index] = patterns.choice(&rule.alternatives).map(|pattern| Pattern {
                is_letter: pattern.is_letter || lists_letters(rule, &pattern),
                ..pattern
            });
        }
        patterns
    }

    /// Whether `rule` stands for a single letter, as `digit = "0" | "1" | …` does.
    pub fn is_one_letter(&self, rule: RuleIndex) -> bool {
        self.0[rule].as_ref().is_some_and(|it| it.is_letter && it.is_character())
    }

    pub fn of_expr(&self, expr: &Expr) -> Option<Pattern> {
        let class = |text: String, is_open| Pattern {
            spells: true,
            is_letter: true,
            starts_open: is_open,
            ends_open: is_open,
            ..Pattern::plain(text, Shape::Character)
        };
        match &expr.kind {
            Kind::Literal(text) => {
                let shape =
                    if text.chars().count() == 1 { Shape::Character } else { Shape::Sequence };
                Pattern::plain(text.chars().map(class_member).collect(), shape).bounded()
            }
            Kind::Blank(pattern) => Some(Pattern::plain((*pattern).to_owned(), Shape::Sequence)),
            Kind::Class(text) => Some(class(text.clone(), text.starts_with("[^"))),
            Kind::Rule(rule) => self.0[*rule].clone().map(|pattern| Pattern {
                spells: pattern.spells && pattern.shape == Shape::Character,
                holds_text: pattern.starts_open && pattern.ends_open,
                ..pattern
            }),
            Kind::Opaque(_) => None,
            Kind::Sequence(items) => self.sequence(items),
            Kind::Choice(alternatives) => self.choice(alternatives),
            Kind::Suffixed(inner, suffix) => Some(self.of_expr(inner)?.suffixed(*suffix)),
            Kind::Except(kept, removed) => {
                let character = |e| self.of_expr(e).filter(|p| p.shape == Shape::Character);
                let (kept, removed) = (character(kept)?, character(removed)?);
                class(format!("[{}--{}]", kept.whole, removed.whole), kept.starts_open).bounded()
            }
        }
    }

    pub fn sequence(&self, items: &[Expr]) -> Option<Pattern> {
        let mut parts = items.iter().rev().map(|item| self.of_expr(item));
        let mut tail = parts.next()??;
        for part in parts {
            tail = part?.before(tail).bounded()?;
        }
        match items {
            [
                Expr { kind: Kind::Literal(open), .. },
                ..,
                Expr { kind: Kind::Literal(close), .. },
            ] if open == close && matches!(&**open, "'" | "\"") => Some(tail.ending_at(open)),
            _ => Some(tail),
        }
    }

    fn choice(&self, alternatives: &[Expr]) -> Option<Pattern> {
        let is_empty = |e: &Expr| matches!(&e.kind, Kind::Sequence(items) if items.is_empty());
        let (mut parts, mut bytes) = (Vec::new(), 0);
        for alternative in alternatives.iter().filter(|e| !is_empty(e)) {
            let part = self.of_expr(alternative).filter(|_| bytes <= MAX_PATTERN_BYTES)?;
            bytes += part.solid.len();
            parts.push(part);
        }
        let pattern = if parts.len() <= 1 { parts.pop()? } else { Pattern::any_of(&parts) };
        if alternatives.iter().any(is_empty) { pattern.suffixed('?') } else { pattern }.bounded()
    }
}

/// Whether `rule` is a class that is written out, as in `digit = "0" | "1" | …`. A few letters could as
/// well be the terminals of a small grammar, unless the rule's name says otherwise.
fn lists_letters(rule: &Rule, pattern: &Pattern) -> bool {
    const FEWEST: usize = 8;
    const NAMES: [&str; 7] = ["alpha", "bit", "char", "cipher", "digit", "hex", "letter"];
    let name = rule.name.to_lowercase();
    let letters = pattern.whole.chars().filter(|c| c.is_alphanumeric()).count();
    pattern.shape == Shape::Character
        && (letters >= FEWEST || letters >= 2 && NAMES.iter().any(|word| name.contains(word)))
}

impl Pattern {
    fn plain(text: String, shape: Shape) -> Pattern {
        Pattern {
            whole: text.clone(),
            solid: text,
            nullable: false,
            shape,
            spells: false,
            is_letter: false,
            starts_open: false,
            ends_open: false,
            holds_text: false,
            is_narrowed: false,
        }
    }

    pub fn is_character(&self) -> bool {
        self.shape == Shape::Character
    }

    fn any_of(parts: &[Pattern]) -> Pattern {
        let any = |test: fn(&Pattern) -> bool| parts.iter().any(test);
        let solids: Vec<_> = parts.iter().map(|part| part.solid.as_str()).collect();
        let plain = match parts.iter().all(Pattern::is_character) {
            true => Pattern::plain(
                format!("[{}]", solids.into_iter().map(members).collect::<String>()),
                Shape::Character,
            ),
            false => Pattern::plain(format!("({})", solids.join("|")), Shape::Group),
        };
        let all = Pattern {
            spells: any(|it| it.spells),
            is_letter: any(|it| it.is_letter),
            starts_open: any(|it| it.starts_open),
            ends_open: any(|it| it.ends_open),
            holds_text: any(|it| it.holds_text),
            is_narrowed: any(|it| it.is_narrowed),
            ..plain
        };
        if any(|it| it.nullable) { all.suffixed('?') } else { all }
    }

    fn before(self, tail: Pattern) -> Pattern {
        let (whole, nullable) = (self.whole + &tail.whole, self.nullable && tail.nullable);
        let solid = if nullable {
            format!("({}{}|{})", self.solid, tail.whole, tail.solid)
        } else {
            whole.clone()
        };
        Pattern {
            whole,
            solid,
            nullable,
            shape: Shape::Sequence,
            spells: self.spells || tail.spells,
            is_letter: false,
            starts_open: self.starts_open || self.nullable && tail.starts_open,
            ends_open: tail.ends_open || tail.nullable && self.ends_open,
            holds_text: self.holds_text || tail.holds_text,
            is_narrowed: self.is_narrowed || tail.is_narrowed,
        }
    }

    fn suffixed(self, suffix: char) -> Pattern {
        let operand = match self.shape {
            Shape::Sequence => format!("({})", self.solid),
            _ => self.solid.clone(),
        };
        let nullable = self.nullable || suffix != '+';
        let (whole, solid) = match suffix {
            '?' => (operand + "?", self.solid),
            _ => (format!("{operand}{}", if nullable { '*' } else { '+' }), operand + "+"),
        };
        let spells = self.spells || (self.is_letter && suffix != '?');
        Pattern { whole, solid, nullable, shape: Shape::Sequence, spells, is_letter: false, ..self }
    }

    /// A specification may let any character stand in a string. The longest match would then run on to
    /// the last `quote` of the line, so the quote is taken out of each class such as `[^\n]`.
    fn ending_at(mut self, quote: &str) -> Pattern {
        let lacks_quote =
            |class: &str| class.split(']').next().is_some_and(|it| !it.contains(quote));
        if self.whole.split("[^").skip(1).any(lacks_quote) {
            self.whole = self.whole.replace("[^", &format!("[^{quote}"));
            (self.solid, self.is_narrowed) = (self.whole.clone(), true);
        }
        self
    }

    fn bounded(self) -> Option<Pattern> {
        (self.whole.len().max(self.solid.len()) <= MAX_PATTERN_BYTES).then_some(self)
    }
}

/// A class without its brackets, where that means the same inside another.
fn members(class: &str) -> &str {
    let inner = class.strip_prefix('[').and_then(|inner| inner.strip_suffix(']'));
    inner.filter(|inner| !inner.starts_with('^') && !inner.contains("--")).unwrap_or(class)
}
