//! Gathers the facts of a syntax error.

use crate::error::{Opener, Problem, Report, Shown};
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::source::Source;
use crate::text::{Excerpt, Position, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The error for `found`, the last token of `source`, in a parser that `accepts` other kinds.
/// `previous` is where the token before it starts, and the message must list `needed`.
#[cold]
pub(crate) fn unexpected(
    tables: &Tables,
    source: &dyn Source,
    previous: usize,
    found: Lexeme,
    needed: Option<u16>,
    accepts: &mut dyn FnMut(u16) -> bool,
) -> Box<Report> {
    let (mut kinds, mut expected) = (Vec::new(), Vec::new());
    for kind in tables.input_kinds() {
        if accepts(kind) {
            kinds.push(kind);
            let name = tables.names.at(kind.into());
            if !expected.iter().any(|known| known == name) {
                expected.push(name.into());
            }
        }
    }
    let (findings, text) = (source.examine(previous, found, &kinds), source.text());
    // Layout tokens at the very end stand for the end itself, unless that would have done.
    let is_at_end = text.is_some_and(|text| found.start >= text.len());
    let is_end = found.kind == Lexeme::END || (is_at_end && !kinds.contains(&Lexeme::END));
    let (problem, span) = findings.problem.unwrap_or_else(|| {
        let (shown, is_keyword) = (show(tables, text, found), findings.is_keyword);
        let problem = match found.kind {
            Lexeme::INVALID => Problem::NoToken(shown),
            _ if is_end => Problem::UnexpectedEnd,
            _ => Problem::UnexpectedToken { found: shown, is_keyword },
        };
        (problem, found.span())
    });
    let mut report = Report::new(problem, span, text);
    report.is_incomplete =
        findings.is_incomplete || matches!(report.problem, Problem::UnexpectedEnd);
    let needed = needed.map(|kind| tables.names.at(kind.into()));
    report.needed = needed.and_then(|needed| expected.iter().position(|name| name == needed));
    report.expected = expected;
    if let (Some(span), Some(bytes)) = (findings.open_mode, text) {
        let shown = Shown::Text(Excerpt::of(&bytes[span.range()]));
        report.open_mode = Some(Opener { shown, span, position: Position::of(text, span.start) });
    }
    report
}

#[cold]
pub(crate) fn too_deep(tables: &Tables, text: Option<&[u8]>, at: Span) -> Box<Report> {
    Report::new(Problem::TooDeep { limit: tables.header().max_depth }, at, text)
}

/// The text of `lexeme` or, if it has none to show, the name of its kind.
pub(crate) fn show(tables: &Tables, text: Option<&[u8]>, lexeme: Lexeme) -> Shown {
    let text = text.map_or(&[][..], |text| &text[lexeme.span().range()]);
    if lexeme.kind != Lexeme::INVALID && text.iter().all(u8::is_ascii_whitespace) {
        Shown::Name(tables.names.at(lexeme.kind.into()).into())
    } else if text.is_empty() {
        Shown::Name("an invalid token".into())
    } else {
        Shown::Text(Excerpt::of(text))
    }
}
