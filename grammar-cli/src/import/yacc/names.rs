//! What each symbol is called in the notation, and which text each token matches.

use super::parse::Spelling;
use super::resolve::{ERROR, Kind, SymbolId, Yacc};
use grammar_core::ids::IdVec;
use std::collections::HashSet;

#[derive(Clone, Default)]
pub struct Name {
    /// A Rust identifier, or a string.
    pub written: String,
    /// For a token that has an identifier, what it matches.
    pub text: Option<String>,
}

/// No two symbols get one name, and no two tokens one text. Names that need no change come first,
/// so that they keep theirs.
pub fn assign(yacc: &Yacc, notes: &mut Vec<String>) -> IdVec<SymbolId, Name> {
    let mut names = IdVec::filled(Name::default(), yacc.symbols.len());
    let (mut identifiers, mut texts) = (HashSet::new(), HashSet::new());
    for (id, symbol) in yacc.symbols.entries() {
        let Spelling::Name(name) = &symbol.spelling else { continue };
        if symbol.kind == Kind::Token && symbol.is_used && id != ERROR {
            texts.insert(name.clone());
            names[id].text = Some(name.clone());
        }
        if identifier(name) == *name {
            identifiers.insert(name.clone());
            names[id].written = name.clone();
        }
    }
    let mut characters_first: Vec<_> = yacc.symbols.entries().collect();
    characters_first.sort_by_key(|(_, symbol)| !matches!(symbol.spelling, Spelling::Character(_)));
    for (id, symbol) in characters_first {
        name_literal(&symbol.spelling, &mut names[id], &mut texts);
    }
    let mut renamed = Vec::new();
    for (id, symbol) in yacc.symbols.entries() {
        if !names[id].written.is_empty() {
            continue;
        }
        let (stem, needs_text) = match &symbol.spelling {
            Spelling::Name(name) => (identifier(name), false),
            Spelling::MidRule(_) => (yacc.show(id), false),
            Spelling::Character(' ') => ("SPACE".to_owned(), true),
            Spelling::Character(c) => (format!("CHAR_{}", identifier(&c.to_string())), true),
            Spelling::Text(text) => (format!("TEXT_{}", identifier(text)), true),
        };
        let mut candidates =
            (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}_{n}") });
        let is_free = |name: &String| !identifiers.contains(name) && !texts.contains(name);
        let name = candidates.find(is_free).unwrap_or_default();
        if symbol.is_used && !matches!(symbol.spelling, Spelling::MidRule(_)) {
            renamed.push(format!("{} to {name}", yacc.show(id)));
        }
        if needs_text && symbol.is_used {
            names[id].text = Some(name.clone());
        }
        identifiers.insert(name.clone());
        names[id].written = name;
    }
    notes.extend(super::list(renamed).map(|renamed| format!("renamed {renamed}")));
    names
}

/// A character or string stands for itself, unless another token has that text, or the text could
/// be taken for several tokens or for a pattern.
fn name_literal(spelling: &Spelling, name: &mut Name, texts: &mut HashSet<String>) {
    let text = match spelling {
        Spelling::Character(c) => c.to_string(),
        Spelling::Text(text) => text.clone(),
        Spelling::Name(_) | Spelling::MidRule(_) => return,
    };
    let is_odd =
        text.is_empty() || text.contains(' ') || text.len() > 2 && text.contains(['[', '\\']);
    if !is_odd && texts.insert(text.clone()) {
        name.written = format!("{text:?}");
    }
}

/// `name` with `_` for what Rust does not allow. Keywords are fine inside a macro.
fn identifier(name: &str) -> String {
    let replace = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    match name.chars().map(replace).collect::<String>() {
        blank if blank.trim_matches('_').is_empty() => "symbol".to_owned(),
        identifier => identifier,
    }
}
