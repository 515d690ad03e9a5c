//! Gathers the facts of a syntax error.

use crate::error::{Opener, Problem, Report, Shown};
use crate::lexer::{Lexeme, Lexer};
use crate::machine::Tables;
use crate::source::Source;
use crate::text::{Excerpt, Position, Span};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// The error for `found`, the last token of `source`, where the parser takes only `kinds`.
/// `previous` is where the token before it starts.
#[cold]
pub(crate) fn unexpected(
    tables: &Tables,
    source: &dyn Source,
    previous: usize,
    found: Lexeme,
    kinds: &[u16],
) -> Box<Report> {
    let mut expected: Vec<String> = Vec::new();
    for &kind in kinds {
        let name = tables.names.at(kind.into());
        if !expected.iter().any(|known| known == name) {
            expected.push(name.into());
        }
    }
    let findings = source.examine(previous, found, kinds);
    let text = source.text();
    // Layout tokens at the very end stand for the end itself, unless that would have done.
    let is_at_end = text.is_some_and(|text| found.start >= text.len());
    let is_end = found.kind == Lexeme::END || (is_at_end && !kinds.contains(&Lexeme::END));
    let (problem, span) = findings.problem.unwrap_or_else(|| {
        let shown = show(tables, text, found);
        let is_token = found.kind != Lexeme::INVALID;
        let problem = match wrong_mode(source, found, &expected) {
            Some(mode) => Problem::WrongMode { found: shown, mode: mode.into(), is_token },
            None if !is_token => Problem::NoToken(shown),
            None if is_end => Problem::UnexpectedEnd,
            None => Problem::UnexpectedToken { found: shown, is_keyword: findings.is_keyword },
        };
        (problem, found.span())
    });
    let mut report = Report::new(problem, span, text);
    report.is_incomplete =
        findings.is_incomplete || matches!(report.problem, Problem::UnexpectedEnd);
    report.expected = expected;
    report.unclosed = findings.open_mode.zip(text).map(|(span, text)| opener(text, span));
    report
}

/// The lexer's mode, if the text of `found` is that of an expected literal.
fn wrong_mode<'s>(source: &'s dyn Source, found: Lexeme, expected: &[String]) -> Option<&'s str> {
    let lexer = source.lexer()?;
    let text = &lexer.input[found.span().range()];
    let is_literal =
        |name: &String| matches!(name.as_bytes(), [b'`', inside @ .., b'`'] if inside == text);
    lexer.mode_name(found).filter(|_| expected.iter().any(is_literal))
}

/// Names the innermost bracket that is open at `found`, if the rest of the input never closes it.
/// A parser keeps no positions on its stack, so this reads the tokens again. `kinds` were expected.
#[cold]
pub(crate) fn add_unclosed_bracket(
    report: &mut Report,
    tables: &Tables,
    source: &dyn Source,
    found: Lexeme,
    kinds: &[u16],
) {
    if let (Some(lexer), None) = (source.lexer(), &report.unclosed)
        && found.kind != Lexeme::INVALID
        && let Some(bracket) = unclosed_bracket(tables, lexer.restarted(), found, kinds)
    {
        report.unclosed = Some(opener(lexer.input, bracket.span()));
    }
}

/// It is `None` in any doubt: where brackets do not pair up, or a token may hide one.
fn unclosed_bracket(
    tables: &Tables,
    mut lexer: Lexer,
    found: Lexeme,
    kinds: &[u16],
) -> Option<Lexeme> {
    let mut next = || {
        let token = lexer.next();
        let is_closer = |byte: &u8| matches!(byte, b')' | b']' | b'}');
        let may_split = lexer.has_other_readings(token)
            && lexer.input[token.span().range()].iter().any(is_closer);
        (token.kind != Lexeme::INVALID && !may_split).then_some(token)
    };
    let mut open = Vec::new();
    let mut token = next()?;
    while token.start < found.start {
        let traits = tables.tokens.at(token.kind.into());
        if let Some(closer) = traits.closer {
            open.push((token, closer));
        } else if traits.is_closer && open.pop()?.1 != token.kind {
            return None;
        }
        token = next()?;
    }
    let (bracket, closer) = open.pop()?;
    if found.kind != Lexeme::END && !kinds.contains(&closer) {
        return None;
    }
    let mut depth = 1_usize;
    while token.kind != Lexeme::END && depth > 0 {
        if token.kind == bracket.kind {
            depth += 1;
        } else if token.kind == closer {
            depth -= 1;
        }
        token = next()?;
    }
    (depth > 0).then_some(bracket)
}

fn opener(text: &[u8], span: Span) -> Opener {
    let shown = Shown::Text(Excerpt::of(&text[span.range()]));
    Opener { shown, span, position: Position::of(Some(text), span.start) }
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
