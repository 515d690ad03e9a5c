//! Chooses the diagnostics to show. A grammar from a standard can draw hundreds of one kind, so the
//! first few of each kind stand for the rest, and the errors come last, where a terminal leaves them
//! in view.

use crate::message::{Message, Severity as Shown};
use grammar_core::diagnostic::{Diagnostic, Severity};
use std::collections::BTreeMap;

/// How many of one kind are shown.
const WARNINGS_SHOWN: usize = 10;
const ERRORS_SHOWN: usize = 100;
const SHOWN_IN_JSON: usize = 1000;

pub fn messages<'d>(
    all: impl IntoIterator<Item = &'d Diagnostic>,
    for_json: bool,
    message: impl Fn(&'d Diagnostic) -> Message,
) -> Vec<Message> {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|it| it.severity == Severity::Error);
    let mut messages = Vec::new();
    for (diagnostics, noun, most) in
        [(warnings, "warnings", WARNINGS_SHOWN), (errors, "errors", ERRORS_SHOWN)]
    {
        let most = if for_json { SHOWN_IN_JSON } else { most };
        let mut counts = BTreeMap::new();
        for diagnostic in diagnostics {
            let count = counts.entry(diagnostic.code).or_insert(0);
            *count += 1;
            if *count <= most {
                messages.push(message(diagnostic));
            }
        }
        for (code, count) in counts.into_iter().filter(|(_, count)| *count > most) {
            let text = format!(
                "there are {count} {noun} of the kind `{code}`; {} more are not shown",
                count - most
            );
            messages.push(Message::new(Shown::Note, "not-shown", text));
        }
    }
    messages
}
