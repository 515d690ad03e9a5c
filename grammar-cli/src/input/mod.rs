//! Reading files: grammars in any notation, and the text to parse.

pub mod calls;
mod decode;
pub mod helps;
pub mod import;
pub mod imports;

pub use decode::decode;

use crate::console::Stop;
use crate::import::Choices;
use crate::message::{Document, Message};
use import::{Import, Notation};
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

impl File {
    /// `name` is what to call an imported grammar, and `start` is the rule at which it starts.
    pub fn open(path: &Path, name: Option<&str>, start: Option<&str>) -> Result<File, Stop> {
        let (shown, bytes) = read(path, GRAMMAR_LIMIT)?;
        let (stored, legacy) =
            decode::decode_leniently(bytes).map_err(|cause| undecodable(&shown, &cause))?;
        let refusal = legacy.as_ref().map(|legacy| undecodable(&shown, &legacy.cause()));
        let text = decode::as_source(&stored)
            .map_err(|cause| refusal.clone().unwrap_or(undecodable(&shown, &cause)))?;
        let original = Rc::new(Document { name: shown, text });
        let Some(notation) = Notation::of(path, &original)? else {
            let path = (path != "-").then(|| path.to_owned());
            let file = File { rust: original, stored: stored.into(), import: None, path };
            return refusal.map_or(Ok(file), |refusal| Err(refusal.into()));
        };
        let name = name.map_or_else(|| name_after(path), str::to_owned);
        let choices = Choices { name: &name, start };
        let mut import = match (Import::new(notation, original, choices), refusal) {
            (Ok(import), None) => import,
            (Ok(import), Some(_)) if import.ignores_undecodable(choices) => import,
            (Err(Stop::Errors(errors)), Some(_)) if !errors.iter().any(is_at_undecodable) => {
                return Err(Stop::Errors(errors));
            }
            (_, Some(refusal)) => return Err(refusal.into()),
            (Err(stop), None) => return Err(stop),
        };
        import.imported.notes.extend(legacy.map(|legacy| legacy.note()));
        let name = format!("{}, as `grammar import` prints it", import.original.name);
        let file = File::of_rust(name, import.imported.text.clone());
        Ok(File { import: Some(Rc::new(import)), ..file })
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
        let original = self.import.as_ref().and_then(|it| Some((&it.original, it.origin(&range)?)));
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

fn is_at_undecodable(error: &Message) -> bool {
    let at_fault = error.location.as_ref().map(|(file, range)| &file.text[range.clone()]);
    at_fault.is_some_and(|text| text.contains(char::REPLACEMENT_CHARACTER))
}

/// `C11Jourdan` for `c11_jourdan.y`.
fn name_after(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
    if syn::parse_str::<syn::Ident>(&name).is_ok() { name } else { format!("Grammar{name}") }
}
