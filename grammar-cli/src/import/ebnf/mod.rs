//! BNF and EBNF as specifications and textbooks print them.
//!
//! There is no one notation. `( E )` is a group in a specification and three symbols in a textbook,
//! and `[eE]` is a character class to the W3C and an option to ISO. So the file is read as a whole
//! to see which conventions it keeps, and each reading that could be wrong is told in a note.
//!
//! The passes are `scan` (text to lexemes), `heads` (lexemes to rules), `body` (a rule's lexemes to
//! an `Expr`), `lexical` (rules about characters to patterns) and `write`.

mod body;
mod heads;
mod lexical;
mod scan;
mod write;

use super::{ImportError, Imported};
use std::collections::BTreeMap;
use std::ops::Range;

/// What the file's name promises. It matters only where the text itself leaves doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Bnf,
    Ebnf,
}

pub fn import(text: &str, name: &str, dialect: Dialect) -> Result<Imported, ImportError> {
    let mut notes = Notes::default();
    let lexemes = scan::scan(text)?;
    let definitions = heads::split(text, &lexemes)?;
    let rules = body::parse(text, &definitions, dialect, &mut notes)?;
    Ok(write::write(name, &rules, notes))
}

/// The rules in the order of their first definitions.
#[derive(Default)]
struct Rules {
    list: Vec<Rule>,
    by_name: BTreeMap<String, usize>,
}

struct Rule {
    name: String,
    range: Range<usize>,
    alternatives: Vec<Expr>,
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
    Rule(usize),
    /// A terminal that the file describes in prose, or not at all.
    Opaque(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// With `?`, `*` or `+`.
    Suffixed(Box<Expr>, char),
    Except(Box<Expr>, Box<Expr>),
}

impl Expr {
    fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        visit(self);
        match &self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            Kind::Suffixed(inner, _) => inner.walk(visit),
            Kind::Except(kept, removed) => {
                kept.walk(visit);
                removed.walk(visit);
            }
            Kind::Literal(_) | Kind::Class(_) | Kind::Rule(_) | Kind::Opaque(_) => {}
        }
    }
}

/// Remarks for the user, each with the things that it is about.
#[derive(Default)]
struct Notes(Vec<(&'static str, Vec<String>)>);

impl Notes {
    fn add(&mut self, remark: &'static str, subject: &str) {
        let known = self.0.iter().position(|(other, _)| *other == remark);
        let index = known.unwrap_or_else(|| {
            self.0.push((remark, Vec::new()));
            self.0.len() - 1
        });
        let (subjects, subject) = (&mut self.0[index].1, format!("`{subject}`"));
        if subjects.len() <= Self::SHOWN && !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }

    const SHOWN: usize = 12;

    fn lines(self) -> Vec<String> {
        let line = |(remark, mut subjects): (&str, Vec<String>)| {
            if let Some(extra) = subjects.get_mut(Self::SHOWN) {
                *extra = "and more".to_owned();
            }
            format!("{remark}: {}", subjects.join(", "))
        };
        self.0.into_iter().map(line).collect()
    }
}

fn error<T>(range: Range<usize>, message: impl Into<String>) -> Result<T, ImportError> {
    Err(ImportError { range, message: message.into() })
}
