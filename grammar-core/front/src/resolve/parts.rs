//! Named patterns. With `pattern D = r"[0-9]+";`, the pattern `(?&D)\.(?&D)` is written out as
//! `(?:[0-9]+)\.(?:[0-9]+)`, so that nothing after the reader needs to know of them.

use super::Resolver;
use crate::spelling::nearest;
use crate::syntax::Part;
use grammar_base::diagnostic::{Diagnostic, has_errors};
use grammar_base::limits;
use grammar_base::model::{Place, Text};
use std::ops::Range;

/// Stands for a use that has an error, and causes no other.
const PLACEHOLDER: &str = "(?:\\x00)";

#[derive(Clone, PartialEq)]
enum Progress {
    Unused,
    BeingWrittenOut,
    Done(String),
}

impl Resolver<'_> {
    pub(super) fn write_out_parts(&mut self) {
        let parts = &self.file.parts;
        for (index, Part { name, .. }) in parts.iter().enumerate() {
            if let Some(first) = parts[..index].iter().find(|other| other.name.atom == name.atom) {
                let message = format!("the pattern `{}` is defined twice", self.shown(name.atom));
                self.report(
                    self.source.duplicate(first.name.place, name.place, message).help("remove one"),
                );
            }
        }
        let mut progress = vec![Progress::Unused; parts.len()];
        for id in self.grammar.lexicon.matchers.ids() {
            let matcher = &self.grammar.lexicon.matchers[id];
            if let Text::Pattern(text) = &matcher.text
                && text.contains("(?&")
            {
                let text = self.written_out(&text.clone(), matcher.place, &mut progress);
                self.grammar.lexicon.matchers[id].text = Text::Pattern(text);
            }
        }
        for (Part { name, text }, progress) in parts.iter().zip(progress) {
            let shown = self.shown(name.atom);
            if let Progress::Done(written_out) = progress {
                self.grammar.lexicon.parts.push((text.place, written_out));
            } else if !shown.starts_with('_') && !has_errors(self.diagnostics) {
                let message = format!("the pattern `{shown}` is never used");
                let help =
                    format!("write `(?&{shown})` in another pattern, or declare it with `token`");
                self.report(Diagnostic::warning("unused-pattern", name.place, message).help(help));
            }
        }
    }

    /// `text`, which stands at `place`, with each use of a named pattern replaced.
    fn written_out(&mut self, text: &str, place: Place, progress: &mut [Progress]) -> String {
        let mut whole = String::new();
        let mut copied = 0;
        for range in uses(text) {
            let part = self.part(&text[range.start + 3..range.end - 1], place, progress);
            whole += &text[copied..range.start];
            // In verbose mode the part may end in a comment, which only a line break closes.
            whole += &match part {
                Some(part) if part.starts_with("(?x)") => format!("(?:{part}\n)"),
                Some(part) => format!("(?:{part})"),
                None => PLACEHOLDER.to_owned(),
            };
            copied = range.end;
            if whole.len() > limits::PATTERN_SIZE {
                let message = format!(
                    "written out, this pattern is longer than {} bytes",
                    limits::PATTERN_SIZE
                );
                self.give_up::<()>(
                    Diagnostic::error("too-large", place, message)
                        .help("match the parts with a rule"),
                );
                return PLACEHOLDER.to_owned();
            }
        }
        whole + &text[copied..]
    }

    fn part(&mut self, name: &str, used_at: Place, progress: &mut [Progress]) -> Option<String> {
        let file = self.file;
        let names: Vec<_> = file.parts.iter().map(|part| self.shown(part.name.atom)).collect();
        let Some(index) = names.iter().position(|other| *other == name) else {
            if !file.unread.iter().any(|&atom| self.shown(atom) == name) {
                let help = match nearest(name, &names) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => format!("define it with `pattern {name} = r\"…\";`"),
                };
                let message = format!("there is no pattern called `{name}`");
                self.report(Diagnostic::error("undefined-name", used_at, message).help(help));
            }
            return None;
        };
        let depth = progress.iter().filter(|it| **it == Progress::BeingWrittenOut).count();
        if let Progress::Done(text) = &progress[index] {
            return Some(text.clone());
        }
        if progress[index] == Progress::BeingWrittenOut || depth == limits::NESTING {
            let message = match progress[index] {
                Progress::BeingWrittenOut => format!("the pattern `{name}` contains itself"),
                _ => format!("named patterns nest more than {} deep here", limits::NESTING),
            };
            let help = "a pattern cannot match text that nests: write a rule for it";
            self.report(Diagnostic::error("recursive-pattern", used_at, message).help(help));
            return None;
        }
        progress[index] = Progress::BeingWrittenOut;
        let written = file.parts[index].text;
        let text = match file.atoms[written.atom].text.as_ref()? {
            Text::Literal(text) => regex_syntax::escape(text),
            Text::Pattern(text) => self.written_out(text, written.place, progress),
        };
        progress[index] = Progress::Done(text.clone());
        Some(text)
    }
}

/// Each `(?&NAME)` in `pattern` that is neither escaped nor in a class.
fn uses(pattern: &str) -> Vec<Range<usize>> {
    let bytes = pattern.as_bytes();
    let mut found = Vec::new();
    let mut at = 0;
    let mut classes = 0_usize;
    while at < bytes.len() {
        at += match bytes[at..] {
            [b'\\', ..] => 2,
            // A `]` at the start of a class is a member of it.
            [b'[', b'^', b']', ..] => {
                classes += 1;
                3
            }
            [b'[', next, ..] => {
                classes += 1;
                1 + usize::from(next == b']')
            }
            [b']', ..] => {
                classes = classes.saturating_sub(1);
                1
            }
            [b'(', b'?', b'&', ..] if classes == 0 => {
                let Some(close) = pattern[at..].find(')') else { break };
                found.push(at..at + close + 1);
                close + 1
            }
            _ => 1,
        };
    }
    found
}
