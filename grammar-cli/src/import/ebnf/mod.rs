//! BNF and EBNF as specifications and textbooks print them.
//!
//! There is no one notation. `( E )` is a group in a specification and three symbols in a textbook,
//! and `[eE]` is a character class to the W3C and an option to ISO. So the file is read as a whole
//! to see which conventions it keeps, and each reading that could be wrong is told in a note.
//!
//! | Pass | Makes |
//! |---|---|
//! | `scan`, `characters` | lexemes |
//! | `heads` | lines, each with the head of a rule if it has one |
//! | `layout` | the lexemes of each rule, without titles, prose and page footers |
//! | `style` | the conventions of the file |
//! | `body`, `brackets` | an `Expr` for each alternative |
//! | `patterns`, `tokens`, `overlaps` | tokens, from the rules that are about characters |
//! | `write`, `levels` | the Rust |

mod body;
mod brackets;
mod characters;
mod heads;
mod layout;
mod levels;
mod notes;
mod overlaps;
mod patterns;
mod scan;
mod start;
mod style;
mod tokens;
mod write;

pub use scan::{outlines, plain_primes};

use super::{Choices, ImportError, Imported, error};
use notes::Notes;
use std::collections::BTreeMap;
use std::ops::Range;
use tokens::Tokens;

/// What the file's name promises. It matters only where the text itself leaves doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Bnf,
    Ebnf,
}

pub fn import(
    text: &str,
    choices: Choices,
    dialect: Dialect,
) -> Result<Imported, Vec<ImportError>> {
    let (mut notes, mut errors) = (Notes::default(), Vec::new());
    let lexemes = scan::scan(text, dialect, &mut errors);
    let layout = layout::layout(text, &heads::lines(text, &lexemes), &mut notes, &mut errors);
    let mut rules = body::parse(text, &layout.definitions, dialect, &mut notes, &mut errors);
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.range.start);
        return Err(errors);
    }
    let levels = levels::parse(text, &layout.levels, &rules)?;
    let start = start::choose(&mut rules, choices.start, &mut notes);
    let mut tokens = Tokens::of(&mut rules, &mut notes)?;
    let write =
        |tokens: &Tokens, notes| write::write(choices.name, &rules, start, tokens, &levels, notes);
    let draft = write(&tokens, notes.clone());
    tokens.inclusions = overlaps::inclusions(&draft, &tokens);
    Ok(if tokens.inclusions.is_empty() { draft } else { write(&tokens, notes) }.imported)
}

/// An index into [`Rules::list`].
type RuleIndex = usize;

/// The rules in the order of their first definitions.
#[derive(Default)]
struct Rules {
    list: Vec<Rule>,
    by_name: BTreeMap<String, RuleIndex>,
}

#[derive(Default)]
struct Rule {
    name: String,
    /// The name in its first head, as it was typed.
    typed: String,
    range: Range<usize>,
    alternatives: Vec<Expr>,
    section: Section,
    /// Whether it is left out, since the start that the user has chosen does not lead to it.
    is_dropped: bool,
}

/// The part of the file in which a rule stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Rules,
    /// After the line `@terminals`.
    Terminals,
    /// `@pass …` says what to skip between tokens.
    Pass,
}

#[derive(Clone)]
struct Expr {
    kind: Kind,
    range: Range<usize>,
}

#[derive(Clone)]
enum Kind {
    Literal(String),
    /// One character, as a class in the `regex` crate's syntax.
    Class(String),
    /// Whitespace, as a pattern. It matters only inside a token, since it is skipped between them.
    Blank(&'static str),
    Rule(RuleIndex),
    /// A terminal that the file describes in prose, or not at all.
    Opaque(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// With `?`, `*` or `+`.
    Suffixed(Box<Expr>, char),
    Except(Box<Expr>, Box<Expr>),
}

impl Rule {
    /// The rules that it mentions, once for each mention.
    fn mentions(&self) -> Vec<RuleIndex> {
        let mut rules = Vec::new();
        for alternative in &self.alternatives {
            alternative.walk(&mut |expr| {
                if let Kind::Rule(rule) = expr.kind {
                    rules.push(rule);
                }
            });
        }
        rules
    }
}

impl Rules {
    /// For each rule, whether one of `roots` leads to it. Only rules that pass `is_open` are looked into.
    fn reached(&self, mut roots: Vec<RuleIndex>, is_open: impl Fn(RuleIndex) -> bool) -> Vec<bool> {
        let mut reached = vec![false; self.list.len()];
        while let Some(rule) = roots.pop() {
            if !std::mem::replace(&mut reached[rule], true) && is_open(rule) {
                roots.extend(self.list[rule].mentions());
            }
        }
        reached
    }
}

impl Expr {
    /// Without the sequences that hold nothing else.
    fn inner(&self) -> &Expr {
        match &self.kind {
            Kind::Sequence(items) if items.len() == 1 => items[0].inner(),
            _ => self,
        }
    }

    fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) => parts.iter().collect(),
            Kind::Suffixed(inner, _) => vec![inner],
            Kind::Except(kept, removed) => vec![kept, removed],
            _ => Vec::new(),
        }
    }

    fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }
}
