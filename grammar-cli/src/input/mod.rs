//! Reading files: grammars in any notation, and the text to parse.

pub mod calls;
mod decode;
pub mod imports;

pub use decode::decode;

use crate::import::{self, Imported, ebnf::Dialect};
use crate::message::{Document, Message};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const MEBIBYTE: u64 = 1 << 20;
const GRAMMAR_LIMIT: u64 = 8 * MEBIBYTE;
const INPUT_LIMIT: u64 = 64 * MEBIBYTE;

/// A grammar file, with the Rust that stands for it.
#[derive(Clone)]
pub struct File {
    pub rust: Rc<Document>,
    /// The same Rust with its own line ends and byte-order mark.
    pub stored: Rc<str>,
    /// For a file in another notation.
    pub import: Option<Rc<Import>>,
    /// Where its `use` lines are followed from.
    pub path: Option<PathBuf>,
}

pub struct Import {
    original: Rc<Document>,
    origins: Vec<import::Origin>,
    pub notes: Vec<String>,
    pub is_yacc: bool,
}

enum Notation {
    Rust,
    Yacc,
    Ebnf(Dialect),
}

impl File {
    /// `name` is what to call an imported grammar.
    pub fn open(path: &Path, name: Option<&str>) -> Result<File, Message> {
        let (shown, bytes) = read(path, GRAMMAR_LIMIT)?;
        let stored = decode(bytes).map_err(|cause| undecodable(&shown, &cause))?;
        let text = decode::as_source(&stored).map_err(|cause| undecodable(&shown, &cause))?;
        let original = Rc::new(Document { name: shown, text });
        let name = name.map_or_else(|| name_after(path), str::to_owned);
        let notation = notation(path, &original.text);
        let imported = match notation {
            Notation::Rust => {
                let path = (path != "-").then(|| path.to_owned());
                return Ok(File { rust: original, stored: stored.into(), import: None, path });
            }
            _ if syn::parse_str::<syn::Ident>(&name).is_err() => {
                let text = format!("`{name}` cannot be the name of a grammar");
                return Err(Message::error("bad-name", text).help("give `--name` an identifier"));
            }
            Notation::Yacc => import::yacc::import(&original.text, &name),
            Notation::Ebnf(dialect) => import::ebnf::import(&original.text, &name, dialect),
        };
        let Imported { text, notes, origins } = imported
            .map_err(|error| Message::error("import", error.message).at(&original, error.range))?;
        let name = format!("{}, as `grammar import` prints it", original.name);
        let is_yacc = matches!(notation, Notation::Yacc);
        let import = Some(Rc::new(Import { original, origins, notes, is_yacc }));
        Ok(File { import, ..File::of_rust(name, text) })
    }

    fn of_rust(name: String, stored: String) -> File {
        let text = decode::as_source(&stored).unwrap_or_else(|_| stored.clone());
        File {
            rust: Rc::new(Document { name, text }),
            stored: stored.into(),
            import: None,
            path: None,
        }
    }

    /// Other Rust that stands where this file does.
    pub fn edited(&self, name: String, stored: String) -> File {
        File { path: self.path.clone(), ..File::of_rust(name, stored) }
    }

    /// Where `offset` of the Rust is in the text as it is stored.
    pub fn stored_offset(&self, offset: usize) -> usize {
        let stored = self.stored.as_bytes();
        let mut at = stored.len() - self.stored.trim_start_matches('\u{FEFF}').len();
        for _ in 0..offset {
            at += if stored.get(at..at + 2) == Some(b"\r\n") { 2 } else { 1 };
        }
        at.min(stored.len())
    }

    pub fn name(&self) -> &str {
        &self.import.as_ref().map_or(&self.rust, |import| &import.original).name
    }

    /// Where the user wrote `range` of the Rust, or else that range itself.
    pub fn locate(&self, range: Range<usize>) -> (&Rc<Document>, Range<usize>) {
        let original = self.import.as_ref().and_then(|import| {
            let around = import.origins.iter().filter(|origin| {
                origin.converted.start <= range.start && range.end <= origin.converted.end
            });
            let nearest = around.min_by_key(|origin| origin.converted.len())?;
            Some((&import.original, nearest.original.clone()))
        });
        original.unwrap_or((&self.rust, range))
    }
}

/// The name and the bytes of the text to parse.
pub fn read_input(path: Option<&Path>) -> Result<(String, Vec<u8>), Message> {
    read(path.unwrap_or(Path::new("-")), INPUT_LIMIT)
}

pub fn undecodable(name: &str, cause: &str) -> Message {
    Message::error("encoding", format!("cannot read {name}: {cause}"))
}

fn read(path: &Path, limit: u64) -> Result<(String, Vec<u8>), Message> {
    let mut bytes = Vec::new();
    let (name, result) = if path == "-" {
        ("<stdin>".to_owned(), io::stdin().take(limit + 1).read_to_end(&mut bytes))
    } else {
        let file = std::fs::File::open(path);
        (path.display().to_string(), file.and_then(|f| f.take(limit + 1).read_to_end(&mut bytes)))
    };
    let cause = match result {
        Ok(len) if len as u64 <= limit => return Ok((name, bytes)),
        Ok(_) => format!("it is larger than {} MiB", limit / MEBIBYTE),
        Err(error) => error.to_string(),
    };
    Err(Message::error("unreadable", format!("cannot read {name}: {cause}")))
}

fn notation(path: &Path, text: &str) -> Notation {
    let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
    match extension.as_ref().and_then(|extension| extension.to_str()) {
        Some("rs") => Notation::Rust,
        Some("y" | "yy" | "ypp" | "yxx" | "yacc" | "bison") => Notation::Yacc,
        Some("bnf") => Notation::Ebnf(Dialect::Bnf),
        Some("ebnf") => Notation::Ebnf(Dialect::Ebnf),
        _ if text.contains("grammar!") => Notation::Rust,
        _ if text.lines().any(|line| line.starts_with("%%")) => Notation::Yacc,
        _ => Notation::Ebnf(Dialect::Bnf),
    }
}

/// `C11Jourdan` for `c11_jourdan.y`.
fn name_after(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
    if syn::parse_str::<syn::Ident>(&name).is_ok() { name } else { format!("Grammar{name}") }
}
