//! Makes the helps of a message fit an imported file. They are written for `grammar!`, and most cannot be
//! followed in yacc or BNF.
//!
//! Precedence lines can, so for yacc `left "+" MINUS;` becomes `%left '+' MINUS`. For any other help, the
//! user is told to import the file first.

use super::import::{Import, Notation};
use grammar_core::diagnostic::Note;

const INDENT: &str = "    ";
const LEVEL_KEYWORDS: [&str; 4] = ["left ", "right ", "nonassoc ", "precedence "];

pub fn adapt(notes: &mut Vec<Note>, import: &Import) {
    let mut needs_import = false;
    for note in notes.iter_mut() {
        let Note::Help(help) = note else { continue };
        match followable(help, import) {
            Some(adapted) => *help = adapted,
            None => needs_import = true,
        }
    }
    if needs_import {
        let file = &import.original.name;
        let text = format!(
            "to follow a help in the notation of `grammar!`, first run\n`grammar import {file}`, and change the Rust that it prints"
        );
        notes.push(Note::Note(text));
    }
}

/// `help` in the file's own notation, if all of its code can be written there.
fn followable(help: &str, import: &Import) -> Option<String> {
    // A long line of code goes on at a deeper indentation.
    let help = help.replace(&format!("\n{INDENT}{INDENT}"), " ");
    let (mut lines, mut has_code) = (Vec::new(), false);
    for line in help.lines() {
        match line.strip_prefix(INDENT) {
            Some(code) if !code.starts_with("//") => {
                has_code = true;
                lines.push(format!("{INDENT}{}", respell(code, import)?));
            }
            _ => lines.push(line.to_owned()),
        }
    }
    let adapted = lines.join("\n").replace("with this attribute", "with this line");
    has_code.then_some(adapted)
}

fn respell(code: &str, import: &Import) -> Option<String> {
    let is_level =
        LEVEL_KEYWORDS.iter().any(|keyword| code.starts_with(keyword)) && !code.contains("::=");
    if import.notation != Notation::Yacc {
        return is_level.then(|| code.to_owned());
    }
    if let Some(counts) = code.strip_prefix("#[conflicts(") {
        let counts = counts.trim_end_matches(")]").replace(", ", " ");
        return Some(
            counts.replace("shift_reduce =", "%expect").replace("reduce_reduce =", "%expect-rr"),
        );
    }
    let original = |word: &str| {
        let spelling = import.imported.spellings.iter().find(|it| it.converted == word);
        spelling.map_or(word, |it| &it.original).to_owned()
    };
    let words: Vec<_> = code.strip_suffix(';')?.split(' ').map(original).collect();
    is_level.then(|| format!("%{}", words.join(" ")))
}
