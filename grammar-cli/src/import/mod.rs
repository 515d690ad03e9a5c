//! Grammars in other notations, converted to a Rust file with one `grammar!` call.

pub mod ebnf;
pub mod foreign;
pub mod yacc;

use grammar_core::model::ConflictCounts;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Imported {
    /// The Rust file.
    pub text: String,
    /// What was dropped or changed, a line each.
    pub notes: Vec<String>,
    /// Where pieces of `text` came from, so that diagnostics can point into the user's own file.
    /// They may nest (a symbol in an alternative in a rule): the smallest that fits is used.
    pub origins: Vec<Origin>,
    /// The name of the rule at which parsing starts, as the original has it.
    pub start: String,
    /// The symbols that `text` does not spell as the original does.
    pub spellings: Vec<Spelling>,
    /// What a yacc file says with `%expect` and `%expect-rr`, and where.
    pub expected: Option<(ConflictCounts, Range<usize>)>,
}

/// Two ranges of bytes that say the same thing.
#[derive(Clone, Debug)]
pub struct Origin {
    pub converted: Range<usize>,
    pub original: Range<usize>,
}

/// Two ways to write one symbol.
#[derive(Clone, Debug)]
pub struct Spelling {
    pub converted: String,
    pub original: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportError {
    /// In bytes of the original text.
    pub range: Range<usize>,
    /// One line, lower case, with no full stop.
    pub message: String,
}

/// What the user has chosen on the command line.
#[derive(Clone, Copy)]
pub struct Choices<'a> {
    /// What to call the grammar.
    pub name: &'a str,
    /// The rule to start at. If the file has none of that name, the choice is ignored.
    pub start: Option<&'a str>,
}

impl Choices<'_> {
    pub fn named(name: &str) -> Choices<'_> {
        Choices { name, start: None }
    }
}

/// Whether `chosen` names a rule that its file calls `name`: `<if stmt>`, `if stmt` and `if_stmt` all do.
pub fn is_chosen(name: &str, chosen: &str) -> bool {
    let words = |name: &str| {
        let name = ebnf::plain_primes(name).replace('\'', "_prime");
        let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        words.map(str::to_owned).collect::<Vec<_>>()
    };
    words(name) == words(chosen)
}

fn error<T>(range: Range<usize>, message: impl Into<String>) -> Result<T, ImportError> {
    Err(ImportError { range, message: message.into() })
}
