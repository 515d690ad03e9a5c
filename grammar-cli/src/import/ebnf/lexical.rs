//! Rules about characters, turned into patterns.
//!
//! Specifications spell out names and numbers in the grammar itself. As rules, their classes would
//! be tokens that overlap, so a rule that is built on classes and is not recursive becomes a token.

use super::{Expr, Kind, Rules};

/// Rules that refer to each other can double a pattern at each step.
const MAX_PATTERN_BYTES: usize = 4000;

#[derive(Clone)]
pub struct Pattern {
    whole: String,
    /// For the same strings but the empty one, which no token may match.
    pub solid: String,
    pub nullable: bool,
    shape: Shape,
    /// Whether it mentions a class itself, or through rules for single characters.
    spells: bool,
    /// Whether a class is one of its alternatives, as in the character of a string with escapes.
    /// A repetition of it spells something too.
    is_letter: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// One character, and valid inside `[ ]`.
    Character,
    Group,
    Sequence,
}

pub struct Patterns(Vec<Option<Pattern>>);

impl Patterns {
    pub fn of(rules: &Rules) -> Patterns {
        let mut patterns = Patterns(vec![None; rules.list.len()]);
        // Recursive rules never get a pattern. Each round goes both ways, so few are needed.
        for _ in 0..16 {
            for index in (0..rules.list.len()).chain((0..rules.list.len()).rev()) {
                if patterns.0[index].is_none() {
                    patterns.0[index] = patterns.choice(&rules.list[index].alternatives);
                }
            }
        }
        patterns
    }

    /// The pattern of a rule that should be a token.
    pub fn token(&self, rule: usize) -> Option<&Pattern> {
        self.0[rule].as_ref().filter(|pattern| pattern.spells)
    }

    pub fn of_expr(&self, expr: &Expr) -> Option<Pattern> {
        let solid = |text: String, shape, spells| {
            let (whole, is_letter) = (text.clone(), spells);
            Some(Pattern { whole, solid: text, nullable: false, shape, spells, is_letter })
        };
        match &expr.kind {
            Kind::Literal(text) if let Ok(c) = text.parse() => {
                solid(class_member(c), Shape::Character, false)
            }
            Kind::Literal(text) => {
                solid(text.chars().map(class_member).collect(), Shape::Sequence, false)
            }
            Kind::Class(class) => solid(class.clone(), Shape::Character, true),
            Kind::Rule(rule) => self.0[*rule].clone().map(|pattern| Pattern {
                spells: pattern.spells && pattern.shape == Shape::Character,
                ..pattern
            }),
            Kind::Opaque(_) => None,
            Kind::Sequence(items) => self.sequence(items),
            Kind::Choice(alternatives) => self.choice(alternatives),
            Kind::Suffixed(inner, suffix) => Some(self.of_expr(inner)?.suffixed(*suffix)),
            Kind::Except(kept, removed) => {
                let character = |e| self.of_expr(e).filter(|p| p.shape == Shape::Character);
                let (kept, removed) = (character(kept)?.whole, character(removed)?.whole);
                solid(format!("[{kept}--{removed}]"), Shape::Character, true)
            }
        }
    }

    fn sequence(&self, items: &[Expr]) -> Option<Pattern> {
        let mut parts = items.iter().rev().map(|item| self.of_expr(item));
        let mut tail = parts.next()??;
        for part in parts {
            let part = part?;
            let (whole, nullable) = (part.whole + &tail.whole, part.nullable && tail.nullable);
            let solid = if nullable {
                format!("({}{}|{})", part.solid, tail.whole, tail.solid)
            } else {
                whole.clone()
            };
            let spells = part.spells || tail.spells;
            let shape = Shape::Sequence;
            tail = Pattern { whole, solid, nullable, shape, spells, is_letter: false }.bounded()?;
        }
        Some(tail)
    }

    fn choice(&self, alternatives: &[Expr]) -> Option<Pattern> {
        let is_empty = |e: &Expr| matches!(&e.kind, Kind::Sequence(items) if items.is_empty());
        let filled = alternatives.iter().filter(|e| !is_empty(e));
        let mut parts: Vec<_> = filled.map(|e| self.of_expr(e)).collect::<Option<_>>()?;
        let mut pattern = if parts.len() <= 1 {
            parts.pop()?
        } else {
            let solids: Vec<_> = parts.iter().map(|part| part.solid.as_str()).collect();
            let (solid, shape) = if parts.iter().all(|part| part.shape == Shape::Character) {
                (
                    format!("[{}]", solids.into_iter().map(members).collect::<String>()),
                    Shape::Character,
                )
            } else {
                (format!("({})", solids.join("|")), Shape::Group)
            };
            let spells = parts.iter().any(|part| part.spells);
            let (whole, is_letter) = (solid.clone(), parts.iter().any(|part| part.is_letter));
            let all = Pattern { whole, solid, nullable: false, shape, spells, is_letter };
            if parts.iter().any(|part| part.nullable) { all.suffixed('?') } else { all }
        };
        if alternatives.iter().any(is_empty) {
            pattern = pattern.suffixed('?');
        }
        pattern.bounded()
    }
}

impl Pattern {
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
        Pattern { whole, solid, nullable, shape: Shape::Sequence, spells, is_letter: false }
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

/// `c` as a pattern that is the same inside and outside a class.
pub fn class_member(c: char) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        ' '..='~' => regex_syntax::escape(c.encode_utf8(&mut [0; 4])),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
