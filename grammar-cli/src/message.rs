//! Errors, warnings and notes, as text in rustc's style or as JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use grammar_core::diagnostic::Note;
use serde_json::{Value, json};
use std::ops::Range;
use std::rc::Rc;

/// In bytes. For longer lines, a message gives only the position.
const LONGEST_EXCERPT: usize = 200_000;

/// Some text, and the name by which the user knows it.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub severity: Severity,
    pub code: &'static str,
    pub text: String,
    pub notes: Vec<Note>,
    pub location: Option<(Rc<Document>, Range<usize>)>,
    /// More keys for the JSON.
    pub details: Vec<(&'static str, Value)>,
}

impl Message {
    pub fn new(severity: Severity, code: &'static str, text: impl Into<String>) -> Self {
        let (text, notes, details) = (text.into(), Vec::new(), Vec::new());
        Message { severity, code, text, notes, location: None, details }
    }

    pub fn error(code: &'static str, text: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, text)
    }

    pub fn warning(code: &'static str, text: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, text)
    }

    pub fn at(mut self, document: &Rc<Document>, range: Range<usize>) -> Self {
        let start = document.text.floor_char_boundary(range.start);
        let end = document.text.ceil_char_boundary(range.end).max(start);
        self.location = Some((document.clone(), start..end));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note::Help(text.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.text));
        if let Some((document, range)) = &self.location {
            group = with_excerpt(group, document, range.clone());
        }
        let notes = self.notes.iter().map(|note| match note {
            Note::Note(text) => Level::NOTE.message(text),
            Note::Help(text) => Level::HELP.message(text),
        });
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes)])
    }

    pub fn json(&self) -> Value {
        let notes = self.notes.iter().map(|note| match note {
            Note::Note(text) => json!({ "kind": "note", "text": text }),
            Note::Help(text) => json!({ "kind": "help", "text": text }),
        });
        let location = self.location.as_ref();
        let start = location.map(|(document, range)| position(&document.text, range.start));
        let end = location.map(|(document, range)| position(&document.text, range.end));
        let mut object = json!({
            "severity": match self.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "note",
            },
            "code": self.code,
            "message": self.text,
            "notes": notes.collect::<Vec<_>>(),
            "file": location.map(|(document, _)| &document.name),
            "line": start.map(|(line, _)| line),
            "column": start.map(|(_, column)| column),
            "end_line": end.map(|(line, _)| line),
            "end_column": end.map(|(_, column)| column),
            "rendered": self.render(false),
        });
        for (key, value) in &self.details {
            object[key] = value.clone();
        }
        object
    }
}

/// Only the lines at fault go to the renderer, which takes much memory for each character that it gets.
fn with_excerpt<'a>(group: Group<'a>, document: &'a Document, range: Range<usize>) -> Group<'a> {
    let text = &document.text;
    // The end of a file is shown on its last line.
    let before = &text[..range.start];
    let before = if range.start == text.len() {
        before.strip_suffix('\n').unwrap_or(before)
    } else {
        before
    };
    let start = before.rfind('\n').map_or(0, |index| index + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |len| range.end + len + 1);
    if end - start > LONGEST_EXCERPT {
        let (line, column) = position(text, range.start);
        return group.element(Origin::path(&document.name).line(line).char_column(column));
    }
    let mark = AnnotationKind::Primary.span(range.start - start..range.end - start);
    let lines = Snippet::source(&text[start..end]).line_start(position(text, start).0);
    group.element(lines.path(&document.name).annotation(mark))
}

/// The line and the column in characters, from 1.
pub fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = text[..offset].trim_start_matches('\u{FEFF}');
    let line = before.rsplit('\n').next().unwrap_or(before);
    (1 + before.matches('\n').count(), 1 + line.chars().count())
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
