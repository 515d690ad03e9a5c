//! Errors and warnings about a grammar, shared by the macro and the command.

use crate::model::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of problem, such as `undefined-name`.
    pub code: &'static str,
    /// The text to underline.
    pub place: Place,
    /// One line, lower case, with no full stop.
    pub message: String,
    pub notes: Vec<Note>,
}

/// A paragraph under the message. It may have several lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// Why it is a problem.
    Note(String),
    /// What to do about it.
    Help(String),
}

impl Diagnostic {
    pub fn error(code: &'static str, place: Place, message: impl Into<String>) -> Self {
        let severity = Severity::Error;
        let message = message.into();
        Diagnostic { severity, code, place, message, notes: Vec::new() }
    }

    pub fn warning(code: &'static str, place: Place, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Self::error(code, place, message) }
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note::Help(text.into()));
        self
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// Where something else is written, for a message.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineNumber {
    /// The name of its file, if the grammar is in several.
    pub file: Option<String>,
    pub number: usize,
}

/// Completes "line …".
impl std::fmt::Display for LineNumber {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.number)?;
        match &self.file {
            Some(file) => write!(f, " of {file}"),
            None => Ok(()),
        }
    }
}
