//! Edits to the text of a Rust file, which leave all else as it was written.

use crate::input::calls::{is_braced, is_mark};
use crate::subject::Subject;
use grammar_core::model::Grammar;
use proc_macro2::TokenTree;
use std::ops::Range;

/// The Rust file with the class of `--class` in the grammar's header.
pub fn with_class(subject: &Subject) -> String {
    apply(&subject.file.rust.text, for_method(subject))
}

/// A range of the Rust, and what to put there.
pub type Edit = (Range<usize>, String);

pub fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        out = out + &text[copied..range.start] + &replacement;
        copied = range.end;
    }
    out + &text[copied..]
}

/// The edits for `--class`.
pub fn for_method(subject: &Subject) -> Vec<Edit> {
    if subject.method.is_some() { for_class(subject, subject.grammar()) } else { Vec::new() }
}

/// The edits that give the header the class of `grammar`, and only the attributes that fit it.
pub fn for_class(subject: &Subject, grammar: &Grammar) -> Vec<Edit> {
    let trees: Vec<_> = subject.call.clone().into_iter().collect();
    let header = statement(&trees, subject.range(grammar.place).start);
    let inside = || trees.iter().filter(|tree| header.contains(&tree.span().byte_range().start));
    let mut edits = Vec::new();
    let mut is_marked_canonical = false;
    for (hash, attribute) in inside().zip(inside().skip(1)).filter(|(hash, _)| is_mark(hash, '#')) {
        let TokenTree::Group(group) = attribute else { continue };
        let fits = match group.stream().into_iter().next().map(|name| name.to_string()).as_deref() {
            Some("table") => grammar.options.table,
            Some("conflicts") => grammar.options.conflicts.is_some(),
            Some("canonical") => {
                is_marked_canonical = true;
                grammar.options.canonical
            }
            _ => true,
        };
        if !fits {
            let rest = subject.file.rust.text[group.span().byte_range().end..].trim_start();
            let end = subject.file.rust.text.len() - rest.len();
            edits.push((hash.span().byte_range().start..end, String::new()));
        }
    }
    if grammar.options.canonical && !is_marked_canonical {
        edits.insert(0, (header.start..header.start, "#[canonical] ".to_owned()));
    }
    if grammar.class_place != grammar.place {
        edits.push((subject.range(grammar.class_place), grammar.class.to_string()));
    } else {
        let clause =
            inside().find(|tree| matches!(tree, TokenTree::Ident(word) if word == "where"));
        let end = clause.map_or(header.end - 1, |word| word.span().byte_range().start);
        let at = subject.file.rust.text[..end].trim_end().len();
        edits.push((at..at, format!(": {}", grammar.class)));
    }
    edits
}

/// The statement around `offset`, with its attributes and its `;`.
pub fn statement(trees: &[TokenTree], offset: usize) -> Range<usize> {
    let at = trees.partition_point(|tree| tree.span().byte_range().end <= offset);
    let first =
        trees[..at].iter().rposition(|t| is_mark(t, ';') || is_braced(t)).map_or(0, |i| i + 1);
    let last = trees[at..].iter().position(|t| is_mark(t, ';')).map_or(trees.len() - 1, |i| at + i);
    trees[first].span().byte_range().start..trees[last].span().byte_range().end
}

/// Where the line that holds `offset` starts, and its indentation.
pub fn line_at(text: &str, offset: usize) -> (usize, &str) {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let line = &text[start..];
    (start, &line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
}
