//! The grammar's own `error` alternatives, used as yacc uses them: back out until `error` can come
//! next, then leave tokens out until one can follow it.
//!
//! With `stmt ::= ID "=" e ";" | error ";"` on `x = = 1;`, the parser backs out of `x =`, deletes `= 1`, and goes on
//! with `error ";"`. Each kind of token is tried only once, so the time is linear in what is given up.

use super::lookahead::{Lookahead, Point};
use super::{Edit, Plan};
use alloc::vec::Vec;
use grammar_tables::parser::ERROR;

const STEPS: usize = 400_000;

pub(super) fn plan(ahead: &mut Lookahead, at: &Point) -> Option<Plan> {
    if !ahead.tables.header().has_error_rules {
        return None;
    }
    let mut before = at.config.clone();
    let mut edits = Vec::new();
    let config = loop {
        if let Some(config) = ahead.after(&before, ERROR) {
            break config;
        }
        if !ahead.retreat(&mut before) || ahead.work() >= STEPS {
            return None;
        }
        edits.push(Edit::Retreat);
    };
    let mut point = Point { config, place: at.place };
    let mut refused = Vec::new();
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
