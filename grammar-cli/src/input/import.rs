//! A grammar file in another notation: which one it is in, and what is kept of it after the import.

use super::decode;
use crate::console::Stop;
use crate::import::{self, Choices, ImportError, Imported, ebnf::Dialect, foreign};
use crate::message::{Document, Message, Severity};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// The most errors that are shown for one file. The rest are counted.
const ERRORS_SHOWN: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Yacc,
    Ebnf(Dialect),
}

pub struct Import {
    pub notation: Notation,
    pub original: Rc<Document>,
    pub imported: Imported,
}

impl Notation {
    /// `None` for Rust. A notation that is not read is refused by its name.
    pub fn of(path: &Path, file: &Rc<Document>) -> Result<Option<Notation>, Message> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        if let Some(name) = foreign::by_extension(&extension) {
            return Err(refusal(&file.name, name));
        }
        let (dialect, claims_bnf) = match &*extension {
            "rs" => return Ok(None),
            "y" | "yy" | "ypp" | "yxx" | "yacc" | "bison" => return Ok(Some(Notation::Yacc)),
            "bnf" => (Dialect::Bnf, true),
            "ebnf" => (Dialect::Ebnf, true),
            _ if file.text.contains("grammar!") => return Ok(None),
            _ if file.text.lines().any(|line| line.starts_with("%%")) => {
                return Ok(Some(Notation::Yacc));
            }
            _ => (Dialect::Bnf, false),
        };
        match foreign::by_content(&file.text, claims_bnf) {
            Some((name, line)) => Err(refusal("this", name).at(file, line)),
            None => Ok(Some(Notation::Ebnf(dialect))),
        }
    }

    fn import(self, text: &str, choices: Choices) -> Result<Imported, Vec<ImportError>> {
        match self {
            Notation::Yacc => import::yacc::import(text, choices),
            Notation::Ebnf(dialect) => import::ebnf::import(text, choices, dialect),
        }
    }
}

fn refusal(subject: &str, notation: &str) -> Message {
    let text = format!("{subject} looks like {notation}, and {notation} files are not read");
    let help = "docs/other-tools.md shows how to write its rules in `grammar!`; yacc, BNF and EBNF can be imported";
    Message::error("foreign-notation", text).help(help)
}

impl Import {
    pub fn new(
        notation: Notation,
        original: Rc<Document>,
        choices: Choices,
    ) -> Result<Import, Stop> {
        if syn::parse_str::<syn::Ident>(choices.name).is_err() {
            let text = format!("`{}` cannot be the name of a grammar", choices.name);
            return Err(Message::error("bad-name", text)
                .help("give `--name` an identifier")
                .into());
        }
        let errors = match notation.import(&original.text, choices) {
            Ok(imported) => return Ok(Import { notation, original, imported }),
            Err(errors) => errors,
        };
        let message = |error: &ImportError| {
            Message::error("import", &error.message).at(&original, error.range.clone())
        };
        let mut messages: Vec<_> = errors.iter().take(ERRORS_SHOWN).map(message).collect();
        if errors.len() > ERRORS_SHOWN {
            let text = format!("{} more errors are not shown", errors.len() - ERRORS_SHOWN);
            messages.push(Message::new(Severity::Note, "not-shown", text));
        }
        Err(Stop::Errors(messages))
    }

    /// Whether the grammar is the same whatever the undecodable bytes of its file stand for. It is, if they
    /// are only in comments, code and other text that is dropped.
    pub fn ignores_undecodable(&self, choices: Choices) -> bool {
        let other =
            self.original.text.replace(char::REPLACEMENT_CHARACTER, decode::OTHER_REPLACEMENT);
        self.notation.import(&other, choices).is_ok_and(|other| other.text == self.imported.text)
    }

    /// What the user wrote for `range` of the Rust.
    pub fn origin(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let origins = self.imported.origins.iter();
        let around =
            origins.filter(|it| it.converted.start <= range.start && range.end <= it.converted.end);
        Some(around.min_by_key(|origin| origin.converted.len())?.original.clone())
    }

    pub fn notes(&self) -> impl Iterator<Item = Message> {
        self.imported.notes.iter().map(|note| Message::new(Severity::Note, "import", note))
    }
}
