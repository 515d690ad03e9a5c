//! Panic mode, with the synchronising tokens taken from the grammar as in Röhrich, "Methods for the
//! automatic construction of error correcting parsers" (1980). Take a shortest way to finish the
//! parse. Leave tokens out until one can be taken somewhere along that way, and assume the way up to
//! there.
//!
//! After the JSON `{"a": [1`, the way is `] }`. If `: : }` comes next, the colons fit nowhere on it and are deleted.
//! `}` fits after `]`, so that is inserted. The time is linear in the way and in the tokens that are deleted.

use super::lookahead::{Lookahead, Point};
use super::{CONFIRMATION, Edit, Plan};
use crate::machine::{Config, FeedResult};
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::parser::END;

/// Steps for confirming that a token synchronises. After them, being taken is enough.
const STEPS: usize = 400_000;
/// How many places along the way a token is tried at.
const TRIES: usize = 4;
/// A way to the end is cut short after so many tokens that do not lower the stack.
const MAX_IDLE_TOKENS: usize = 256;

/// With `to_the_end`, only the end of the input synchronises.
pub(super) fn plan(ahead: &mut Lookahead, at: &Point, to_the_end: bool) -> Option<Plan> {
    let (inserted, configs) = way_out(ahead, &at.config);
    ahead.reset_work();
    let mut takers: Vec<(u16, Vec<usize>)> = Vec::new();
    let mut place = at.place;
    let mut deleted = 0;
    loop {
        let kind = ahead.kind(place);
        let point = |step: usize| Point { config: configs[step].clone(), place };
        if kind == END || !to_the_end {
            let known = takers.iter().position(|taker| taker.0 == kind).unwrap_or_else(|| {
                let steps = (0..configs.len()).filter(|&step| ahead.confirms(&point(step), 1));
                takers.push((kind, steps.take(TRIES).collect()));
                takers.len() - 1
            });
            for &step in &takers[known].1 {
                let count = if ahead.work() < STEPS { CONFIRMATION } else { 1 };
                if ahead.confirms(&point(step), count) {
                    let mut edits = vec![Edit::Delete; deleted];
                    edits.extend(inserted[..step].iter().map(|&kind| Edit::Insert(kind)));
                    return Some(Plan { back: 0, edits });
                }
            }
        }
        place = ahead.after_deleting(&at.config, place)?;
        deleted += 1;
    }
}

/// The tokens of a short way to the end, and the state before each and after the last. Precedence
/// can block the way or make it go round; then it is cut short.
fn way_out(ahead: &mut Lookahead, from: &Config) -> (Vec<u16>, Vec<Config>) {
    let mut inserted = Vec::new();
    let mut configs = vec![from.clone()];
    let mut config = from.clone();
    // A fork may have been open for long, and each step would go over all of it.
    ahead.close_fork(&mut config);
    let mut lowest = config.height();
    let mut idle = 0;
    while idle < MAX_IDLE_TOKENS {
        let kind = ahead.first_needed(&config);
        if kind == END
            || Some(kind) == ahead.tables.header().eof
            || ahead.feed(&mut config, kind) != FeedResult::Taken
        {
            break;
        }
        inserted.push(kind);
        configs.push(config.clone());
        idle = if config.height() < lowest { 0 } else { idle + 1 };
        lowest = lowest.min(config.height());
    }
    (inserted, configs)
}
