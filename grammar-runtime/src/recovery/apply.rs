//! Carries out a plan, and records its repairs in the error.

use super::driver::{Driver, Status};
use super::history::Treatment;
use super::{Edit, Plan};
use crate::error::{Opener, Remedy, Repair, RepairDetail, Report, Shown};
use crate::lexer::Lexeme;
use crate::machine::Tables;
use crate::parser::diagnose::show;
use crate::source::Source;
use crate::text::{Excerpt, Position};
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::parser::ERROR;

/// The open brackets, outermost first.
#[derive(Default)]
pub(super) struct Brackets(Vec<Lexeme>);

impl Brackets {
    pub fn pass(&mut self, tables: &Tables, tokens: Vec<Lexeme>) {
        for token in tokens {
            self.take(tables, token);
        }
    }

    /// Gives the bracket that `token` closes.
    fn take(&mut self, tables: &Tables, token: Lexeme) -> Option<Lexeme> {
        let closer = |opener: Lexeme| tables.tokens.at(opener.kind.into()).closer;
        if closer(token).is_some() {
            self.0.push(token);
        }
        self.0.pop_if(|open| closer(*open) == Some(token.kind))
    }
}

/// The repairs so far, each with the first token that it concerns.
#[derive(Default)]
struct Repairs {
    made: Vec<(Repair, Lexeme)>,
    /// The first one that closed a bracket of the input, by its index, and that bracket.
    closed: Option<(usize, Lexeme)>,
}

/// `report` is `None` if the user is not to hear of it.
pub(super) fn apply(
    driver: &mut Driver,
    source: &mut dyn Source,
    brackets: &mut Brackets,
    plan: &Plan,
    report: Option<Box<Report>>,
) {
    let index = report.map(|report| driver.history.add_report(report));
    let mut repairs = Repairs::default();
    let mut last_edit = None;
    for &edit in &plan.edits {
        match edit {
            Edit::Keep => {
                if let Ok(Some(token)) = driver.advance(source, 1) {
                    brackets.take(driver.tables, token);
                }
            }
            Edit::Retreat => driver.retreat(source),
            Edit::Delete => {
                let token = driver.delete(source);
                match repairs.made.last_mut() {
                    Some((Repair::Deleted { span }, _)) if last_edit == Some(edit) => {
                        span.end = token.end
                    }
                    _ => repairs.made.push((Repair::Deleted { span: token.span() }, token)),
                }
            }
            Edit::Replace(kind) => {
                let old = driver.delete(source);
                insert(driver, source, brackets, &mut repairs, kind, Some(old));
            }
            Edit::Close(kind) => {
                source.close_bracket();
                insert(driver, source, brackets, &mut repairs, kind, None);
            }
            Edit::Insert(kind) => insert(driver, source, brackets, &mut repairs, kind, None),
        }
        last_edit = Some(edit);
        if driver.status != Status::Running {
            break;
        }
    }
    if let Some(index) = index {
        let remedy = repairs.into_remedy(driver.tables, source.text(), plan.back > 0);
        driver.history.report_mut(index).remedy = Some(remedy);
    }
}

fn insert(
    driver: &mut Driver,
    source: &dyn Source,
    brackets: &mut Brackets,
    repairs: &mut Repairs,
    kind: u16,
    replaced: Option<Lexeme>,
) {
    let inserted = Lexeme::empty(kind, driver.at);
    driver.feed(source, inserted, Treatment::Inserted);
    if let Some(opener) = brackets.take(driver.tables, inserted)
        && !opener.span().is_empty()
        && repairs.closed.is_none()
    {
        repairs.closed = Some((repairs.made.len(), opener));
    }
    let token = driver.tables.names.at(kind.into()).into();
    match replaced {
        Some(old) => repairs.made.push((Repair::Replaced { span: old.span(), token }, old)),
        None if kind == ERROR => {}
        None => repairs.made.push((Repair::Inserted { token, at: driver.at }, inserted)),
    }
}

impl Repairs {
    /// A repair that `is_before_error` is shown with its position.
    fn into_remedy(self, tables: &Tables, text: Option<&[u8]>, is_before_error: bool) -> Remedy {
        let mut details = Vec::new();
        for (repair, first) in self.made.iter().take(Remedy::SPELLED) {
            let span = if let Repair::Deleted { span } = repair { *span } else { first.span() };
            let has_more = span != first.span();
            let old = match text {
                Some(text) if has_more => Shown::Text(Excerpt::of(&text[span.range()])),
                _ => show(tables, text, *first),
            };
            let position = is_before_error.then(|| Position::of(text, first.start));
            details.push(RepairDetail { old, is_partial: has_more && text.is_none(), position });
        }
        let closed = self.closed.map(|(index, opener)| {
            let shown = show(tables, text, opener);
            let position = Position::of(text, opener.start);
            (index, Opener { shown, span: opener.span(), position })
        });
        Remedy {
            repairs: self.made.into_iter().map(|(repair, _)| repair).collect(),
            details,
            closed,
        }
    }
}
