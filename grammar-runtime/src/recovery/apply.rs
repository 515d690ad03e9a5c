//! Carries out a plan, and puts it into words.

use super::{Edit, Plan, close_bracket};
use crate::driver::{DISCARD, Driver, Origin, Status};
use crate::error::diagnose::name;
use crate::error::{Position, Report};
use crate::lexer::Lexeme;
use crate::machine::{ERROR, Tables};
use crate::quote::quote;
use crate::source::Source;
use crate::{Repair, Span};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The most repairs that a message spells out.
const SPELLED: usize = 4;

/// The open brackets, outermost first.
#[derive(Default)]
pub(super) struct Brackets(Vec<Lexeme>);

impl Brackets {
    pub fn pass(&mut self, tables: &Tables, tokens: &[(Lexeme, Origin)]) {
        for &(lexeme, origin) in tokens {
            if origin != Origin::Deleted {
                self.take(tables, lexeme);
            }
        }
    }

    /// Gives the bracket that `lexeme` closes.
    #[inline(always)]
    fn take(&mut self, tables: &Tables, lexeme: Lexeme) -> Option<Lexeme> {
        let traits = tables.traits(lexeme.kind);
        if traits.opens() {
            self.0.push(lexeme);
        }
        self.0.pop_if(|open| traits.closes() && tables.traits(open.kind).pair() == traits.pair())
    }
}

/// `report` is `None` if the user is not to hear of it.
pub(super) fn apply(
    driver: &mut Driver,
    source: &mut dyn Source,
    brackets: &mut Brackets,
    plan: &Plan,
    report: Option<Box<Report>>,
) {
    let (tables, queued) = (driver.machine.tables, report.as_ref().map(|_| driver.reports.len()));
    report.into_iter().for_each(|report| driver.report(report));
    let (mut repairs, mut opener) = (Vec::<(Repair, Lexeme)>::new(), None);
    let mut last_end = driver.previous.end;
    for (index, &edit) in plan.edits.iter().enumerate() {
        let mut replaced = None;
        match edit {
            Edit::Keep => {
                let kept = driver.advance(source, 1);
                debug_assert!(kept.is_ok());
                brackets.take(tables, driver.previous);
                last_end = driver.previous.end;
            }
            Edit::Retreat => retreat(driver),
            Edit::Delete | Edit::Replace(_) => {
                let lexeme = source.next();
                driver.tokens.push((lexeme, Origin::Deleted));
                last_end = lexeme.end;
                match (edit, repairs.last_mut()) {
                    (Edit::Replace(_), _) => replaced = Some(lexeme),
                    (_, Some((Repair::Deleted { span }, _))) if plan.edits[index - 1] == edit => {
                        span.end = lexeme.end;
                    }
                    _ => repairs.push((Repair::Deleted { span: lexeme.span() }, lexeme)),
                }
            }
            Edit::Close(_) => close_bracket(source),
            Edit::Insert(_) => {}
        }
        if let Edit::Insert(kind) | Edit::Close(kind) | Edit::Replace(kind) = edit {
            let lexeme = Lexeme { kind, start: last_end, end: last_end };
            driver.machine.feed(kind);
            driver.tokens.push((lexeme, Origin::Inserted));
            let closed = brackets.take(tables, lexeme).filter(|open| open.start < open.end);
            opener = opener.or(closed.map(|open| (repairs.len(), open)));
            let token = tables.names.at(kind.into()).into();
            repairs.extend(match replaced {
                Some(old) => Some((Repair::Replaced { span: old.span(), token }, old)),
                None => {
                    (kind != ERROR).then_some((Repair::Inserted { token, at: last_end }, lexeme))
                }
            });
        }
        if driver.status != Status::Running {
            break;
        }
    }
    let Some(report) = queued.and_then(|index| driver.reports.get_mut(index)) else { return };
    let (text, mut parts) = (source.text(), Vec::new());
    for (index, (repair, first)) in repairs.iter().take(SPELLED).enumerate() {
        let mut part = words(tables, text, repair, *first);
        if plan.back > 0 {
            part += &format!(" at {}", place(text, first.start));
        }
        if let Some((_, opener)) = opener.filter(|(closer, _)| *closer == index) {
            let (bracket, at) = (name(tables, text, opener), place(text, opener.start));
            part += &format!(" to close the {bracket} at {at}");
        }
        parts.push(part);
    }
    parts
        .extend((repairs.len() > SPELLED).then(|| format!("and {} more", repairs.len() - SPELLED)));
    report.remedy = parts.join(", ");
    report.opened = opener.map(|(_, opener)| opener.span()).or(report.opened);
    report.repairs = repairs.into_iter().map(|(repair, _)| repair).collect();
}

fn retreat(driver: &mut Driver) {
    let mut config = driver.machine.config().clone();
    if config.has_tokens_ahead() {
        unread(&mut driver.tokens);
    }
    let slots = driver.machine.retreat(&mut config).unwrap_or(0);
    driver.machine.resume(config);
    driver.machine.events.extend(core::iter::repeat_n(DISCARD, slots));
}

/// Leaves out the last token that the machine took. Only a token of the input counts as deleted.
fn unread(tokens: &mut Vec<(Lexeme, Origin)>) {
    match tokens.iter().rposition(|(_, origin)| *origin != Origin::Deleted) {
        Some(last) if tokens[last].1 == Origin::Inserted => drop(tokens.remove(last)),
        Some(last) => tokens[last].1 = Origin::Deleted,
        None => {}
    }
}

/// `first` is the first token that `repair` concerns.
fn words(tables: &Tables, text: Option<&[u8]>, repair: &Repair, first: Lexeme) -> String {
    let shown = |span: Span| match text {
        Some(text) if span != first.span() => quote(&text[span.range()]),
        None if span != first.span() => format!("{} and more", name(tables, text, first)),
        _ => name(tables, text, first),
    };
    match repair {
        Repair::Inserted { token, .. } => format!("inserted {token}"),
        Repair::Deleted { span } => format!("deleted {}", shown(*span)),
        Repair::Replaced { span, token } => format!("replaced {} with {token}", shown(*span)),
    }
}

fn place(text: Option<&[u8]>, offset: usize) -> String {
    text.map_or_else(
        || format!("offset {offset}"),
        |text| format!("{}", Position::of(text, offset)),
    )
}
