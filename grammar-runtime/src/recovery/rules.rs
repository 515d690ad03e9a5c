//! The grammar's own `error` alternatives, used as yacc uses them: back out until `error` can come
//! next, then leave tokens out until one can follow it.

use super::lookahead::{Lookahead, Point};
use super::{Edit, Plan};
use alloc::vec::Vec;
use grammar_tables::parser::ERROR;

const STEPS: usize = 400_000;

pub(super) fn plan(ahead: &mut Lookahead, at: &Point) -> Option<Plan> {
    if !ahead.tables.header().has_error_rules {
        return None;
    }
    let (mut before, mut edits) = (at.config.clone(), Vec::new());
    let config = loop {
        if let Some(config) = ahead.after(&before, ERROR) {
            break config;
        }
        if !ahead.retreat(&mut before) || ahead.work() >= STEPS {
            return None;
        }
        edits.push(Edit::Retreat);
    };
    let (mut point, mut refused) = (Point { config, place: at.place }, Vec::new());
    while refused.contains(&ahead.kind(point.place)) || !ahead.confirms(&point, 1) {
        if !refused.contains(&ahead.kind(point.place)) {
            refused.push(ahead.kind(point.place));
        }
        point.place = ahead.after_deleting(&before, point.place)?;
        edits.push(Edit::Delete);
    }
    edits.push(Edit::Insert(ERROR));
    Some(Plan { back: 0, edits })
}
