//! Follows the `use` lines of a grammar to the `rules` calls of its crate.
//!
//! This does not resolve paths as rustc does. It takes the call with the path's last name. If the crate
//! has several, it takes the one whose file and modules end most like the path.

use super::{File, calls};
use crate::message::Message;
use grammar_core::front::{self, Import};
use grammar_core::limits;
use proc_macro2::{Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};

/// The most entries of folders that are looked at.
const MOST_ENTRIES: usize = 20_000;

/// A `rules` call.
#[derive(Clone)]
struct Rules {
    /// The names of its folders, file and modules, and then its own.
    path: Vec<String>,
    tokens: TokenStream,
    file: File,
}

/// The `rules` calls that a file can use.
pub struct Library {
    own: File,
    rules: Vec<Rules>,
    has_read_crate: bool,
    /// Each file that was read, by the name that its spans give.
    pub files: Vec<(String, File)>,
    /// How many `use` lines have been followed.
    followed: usize,
}

impl Library {
    /// `tokens` are those of `file`.
    pub fn new(file: &File, tokens: TokenStream) -> Self {
        let mut library = Library {
            own: file.clone(),
            rules: Vec::new(),
            has_read_crate: false,
            files: Vec::new(),
            followed: 0,
        };
        library.add(file, tokens);
        library
    }

    fn add(&mut self, file: &File, tokens: TokenStream) {
        let folders = file.path.iter().flat_map(|path| {
            path.with_extension("")
                .iter()
                .map(|it| it.to_string_lossy().into_owned())
                .collect::<Vec<_>>()
        });
        let folders: Vec<_> =
            folders.filter(|name| !["mod", "lib", "main"].contains(&&**name)).collect();
        for call in calls::find(tokens) {
            let Some(header) = front::outline(&call.tokens).rules else { continue };
            self.files.push((header.name.span().file(), file.clone()));
            let path = [&folders[..], &call.modules, &[header.name.to_string()]].concat();
            self.rules.push(Rules { path, tokens: call.tokens, file: file.clone() });
        }
    }

    /// Reads the Rust files under the nearest folder that has a crate's root.
    fn read_crate(&mut self) {
        let Some(own) = self.own.path.as_ref().and_then(|path| path.canonicalize().ok()) else {
            return;
        };
        let is_root =
            |folder: &&Path| ["lib.rs", "main.rs"].iter().any(|root| folder.join(root).is_file());
        let in_package =
            own.ancestors().skip(1).take_while(|folder| !folder.join("Cargo.toml").is_file());
        let root = in_package.into_iter().find(is_root).or(own.parent());
        let (mut pending, mut seen) = (Vec::from_iter(root.map(PathBuf::from)), 0);
        while let Some(path) = pending.pop().filter(|_| seen < MOST_ENTRIES) {
            seen += 1;
            if path.is_dir() && !path.is_symlink() && !path.ends_with("target") {
                let mut entries: Vec<_> =
                    path.read_dir().into_iter().flatten().flatten().map(|it| it.path()).collect();
                entries.sort();
                pending.extend(entries.into_iter().rev());
            } else if path != own
                && path.extension().is_some_and(|it| it == "rs")
                && let Ok(file) = File::open(relative(&path), None, None)
                && file.rust.text.contains("rules")
                && let Ok(tokens) = file.rust.text.parse()
            {
                self.add(&file, tokens);
            }
        }
    }

    /// `call` with the rules of each `use` in place.
    pub fn follow(&mut self, call: TokenStream) -> Result<TokenStream, Message> {
        let file = self.own.clone();
        self.follow_from(call, &file, &mut Vec::new())
    }

    /// `open` are the rules whose `use` lines have led here.
    fn follow_from(
        &mut self,
        mut call: TokenStream,
        file: &File,
        open: &mut Vec<usize>,
    ) -> Result<TokenStream, Message> {
        while let Some(Import { path, mut before, after }) =
            front::outline(&call).imports.into_iter().next()
        {
            let spans: Vec<Span> = path.clone().into_iter().map(|tree| tree.span()).collect();
            let range = spans[0].byte_range().start..spans[spans.len() - 1].byte_range().end;
            let error =
                |text: String| Message::error("unknown-rules", text).at(&file.rust, range.clone());
            let names: Vec<_> = path
                .into_iter()
                .filter(|it| matches!(it, TokenTree::Ident(_)))
                .map(|it| it.to_string())
                .collect();
            let name = &names[names.len() - 1];
            let Some(index) = self.find(&names) else {
                let text = format!(
                    "this needs the file that has `rules {name};`, and no file of this crate has it"
                );
                return Err(error(text).help("the command follows `use` only within a crate, and only to the name that the rules declare"));
            };
            if open.contains(&index) {
                return Err(error(format!("this `use` closes a cycle: `{name}` uses itself"))
                    .help("move what the rules share into one that uses none of them"));
            }
            self.followed += 1;
            if self.followed > limits::IMPORTS {
                return Err(error(format!(
                    "following this takes more than {} `use` lines",
                    limits::IMPORTS
                )));
            }
            let Rules { tokens, file, .. } = self.rules[index].clone();
            open.push(index);
            let rules = self.follow_from(tokens, &file, open)?;
            open.pop();
            before.extend([front::fetched(&index.to_string(), rules), after]);
            call = before;
        }
        Ok(call)
    }

    fn find(&mut self, names: &[String]) -> Option<usize> {
        if !std::mem::replace(&mut self.has_read_crate, true) {
            self.read_crate();
        }
        let likeness = |rules: &Rules| {
            rules.path.iter().rev().zip(names.iter().rev()).take_while(|(a, b)| a == b).count()
        };
        // Of equally good ones the first wins, which is in the grammar's own file if any is.
        let best = (0..self.rules.len()).rev().max_by_key(|&index| likeness(&self.rules[index]))?;
        (likeness(&self.rules[best]) > 0).then_some(best)
    }
}

fn relative(path: &Path) -> &Path {
    let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path)
}
