//! Puts a syntax error into words.

use super::{ErrorKind, Position, Report};
use crate::Span;
use crate::lexer::Lexeme;
use crate::machine::{END, Machine, Tables};
use crate::quote::quote;
use crate::source::Source;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The most tokens that a message lists. [`Error::expected`](super::Error::expected) has all.
const LISTED: usize = 16;

/// The error for `found`, which `machine` has refused and `source` stands after.
#[cold]
pub(crate) fn unexpected(
    machine: &mut Machine,
    source: &mut dyn Source,
    previous: Lexeme,
    found: Lexeme,
) -> Box<Report> {
    let tables = machine.tables;
    let kinds: Vec<u16> = tables.input_kinds().filter(|&kind| machine.can_take(kind)).collect();
    let mut expected: Vec<String> = Vec::new();
    for name in kinds.iter().map(|&kind| tables.names.at(kind.into())) {
        if !expected.iter().any(|known| known == name) {
            expected.push(name.into());
        }
    }
    let (insight, text) = (source.examine(previous, found, &kinds), source.text());
    let mut span = Span { start: found.start, end: found.end };
    // Layout tokens at the very end stand for the end itself.
    let at_end = found.kind == END || text.is_some_and(|text| found.start >= text.len());
    let (kind, mut message) = if let Some((at, fault)) = insight.fault {
        span = at;
        (ErrorKind::InvalidToken, fault)
    } else {
        let found =
            if at_end { tables.names.at(END.into()).into() } else { name(tables, text, found) };
        let keyword = if insight.is_keyword { ", which is a keyword" } else { "" };
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            names => format!("expected {}, found {found}{keyword}", list(names)),
        };
        let kind = if at_end { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
        (if insight.is_invalid { ErrorKind::InvalidToken } else { kind }, message)
    };
    let mut report = Report::new(kind, span, text);
    if let (Some(opener), Some(text)) = (insight.opener, text) {
        let (quoted, at) = (quote(&text[opener.range()]), Position::of(text, opener.start));
        message += &format!(": the {quoted} at {at} is unclosed");
        report.opened = Some(opener);
    }
    report.incomplete = insight.is_incomplete || report.kind == ErrorKind::UnexpectedEnd;
    (report.message, report.expected) = (message, expected);
    report
}

#[cold]
pub(crate) fn too_deep(tables: &Tables, text: Option<&[u8]>, at: Span) -> Box<Report> {
    let mut report = Report::new(ErrorKind::TooDeep, at, text);
    report.message = format!("nested more than {} levels deep", tables.max_depth);
    report
}

/// The text of `lexeme` in backticks or, if it has none to show, the name of its kind.
pub(crate) fn name(tables: &Tables, text: Option<&[u8]>, lexeme: Lexeme) -> String {
    let text = text.map_or(&[][..], |text| &text[lexeme.start..lexeme.end]);
    if lexeme.kind < tables.token_count() && text.iter().all(u8::is_ascii_whitespace) {
        return tables.names.at(lexeme.kind.into()).into();
    }
    if text.is_empty() { "an invalid token".into() } else { quote(text) }
}

/// `a`, `a or b`, `a, b or c`.
fn list(names: &[String]) -> String {
    let shown = if names.len() > LISTED { LISTED - 2 } else { names.len() - 1 };
    let mut list = String::new();
    for (index, name) in names[..shown].iter().enumerate() {
        list += name;
        list += if index + 1 == shown { " or " } else { ", " };
    }
    match &names[shown..] {
        [last] => list + last,
        others => format!("{list}one of {} others", others.len()),
    }
}
