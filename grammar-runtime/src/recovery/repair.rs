//! The cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors
//! for LR Parsers", 2020): search by cost for edits after which three tokens parse, and among the
//! cheapest take the one after which parsing gets furthest. Unlike theirs, the search is bounded
//! by steps and not by time, replacing a token costs as little as inserting one, and a single edit
//! may lie before the error.
//!
//! Take the JSON `[1 2, 3]`, which fails at `2`. Inserting `,` and deleting `2` each take one edit, and after
//! both the rest parses. Inserting `]` does too little, since `2` is then refused again. Of the two that are
//! left, [`edits_by_preference`] picks the comma.

use super::lookahead::{FINISHED, Lookahead, Point};
use super::{CONFIRMATION, Edit, Plan};
use crate::machine::{FeedResult, Tables};
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::parser::END;

/// A repair that parses this many tokens is as good as any.
const HORIZON: usize = 10_000;
/// At these distances from the error, a repair is dropped if an earlier one has led to the same state.
const MEETING_POINTS: [usize; 4] = [8, 32, 256, HORIZON];
const MAX_EDITS: usize = 4;
/// Tokens to simulate for the repairs of one edit, and for all longer ones.
const SINGLE_STEPS: usize = 250_000;
const MULTIPLE_STEPS: usize = 12_000;

pub(super) fn plan(ahead: &mut Lookahead, history: &[Point]) -> Option<Plan> {
    let at = &history[history.len() - 1];
    let edits = edits_by_preference(ahead.tables);
    let error = ahead.index(at.place);
    ahead.reset_work();
    let mut search = Search { ahead, edits, error, best: None, seen: Vec::new() };
    // A doubled token is the likeliest slip of all.
    if let [.., before, _] = history
        && search.ahead.kind(before.place) == search.ahead.kind(at.place)
    {
        search.edits.retain(|&edit| edit != Edit::Delete);
        search.edits.insert(0, Edit::Delete);
    }
    for (back, point) in history.iter().rev().enumerate() {
        for (edit, after) in search.successors(point) {
            if search.is_done_with_single_edits() {
                break;
            }
            search.judge(after, back, &[edit]);
        }
        if search.is_done_with_single_edits() {
            break;
        }
    }
    if search.best.is_none() {
        search.several_edits(at);
    }
    search.best.map(|(_, plan)| plan)
}

/// Of repairs that do equally well, the first in this order is taken. Punctuation is what people
/// forget, and making up a word such as `true` changes the meaning most.
fn edits_by_preference(tables: &Tables) -> Vec<Edit> {
    let (mut closers, mut signs, mut patterns, mut words) = (vec![], vec![], vec![], vec![]);
    for kind in tables.input_kinds().filter(|&kind| kind != END) {
        let traits = tables.tokens.at(kind.into());
        let insertions = if traits.is_closer {
            &mut closers
        } else if !traits.is_literal {
            &mut patterns
        } else if tables.names.at(kind.into()).contains(char::is_alphanumeric) {
            &mut words
        } else {
            &mut signs
        };
        insertions.push(Edit::Insert(kind));
    }
    [closers, signs, vec![Edit::Delete], patterns, words].concat()
}

struct Search<'s, 'r> {
    ahead: &'s mut Lookahead<'r>,
    /// The insertions, and deleting.
    edits: Vec<Edit>,
    /// The number of the refused token.
    error: usize,
    /// The best plan so far, after the number of the token that parsing gets to with it.
    best: Option<(usize, Plan)>,
    /// Points that earlier repairs have passed: a later one cannot do better from there.
    seen: Vec<Point>,
}

impl Search<'_, '_> {
    fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|(reach, _)| *reach >= self.error + HORIZON)
    }

    fn is_done_with_single_edits(&self) -> bool {
        self.is_settled() || self.ahead.work() > SINGLE_STEPS
    }

    /// Each edit that the parser takes at `point`, with the point after it.
    fn successors(&mut self, point: &Point) -> Vec<(Edit, Point)> {
        let next = self.ahead.after_deleting(&point.config, point.place);
        let mut all = vec![];
        let mut replacements = vec![];
        for &edit in &self.edits {
            let Edit::Insert(kind) = edit else {
                all.extend(next.map(|place| (edit, Point { config: point.config.clone(), place })));
                continue;
            };
            if let Some(config) = self.ahead.after(&point.config, kind) {
                let replaced = next.map(|place| Point { config: config.clone(), place });
                replacements.extend(replaced.map(|after| (Edit::Replace(kind), after)));
                let closed = self.ahead.after_closer(point.place, kind);
                let (edit, place) =
                    closed.map_or((edit, point.place), |it| (Edit::Close(kind), it));
                all.push((edit, Point { config, place }));
            }
        }
        all.append(&mut replacements);
        all
    }

    /// Parses on from `point`, which `edits` lead to, and keeps them if they are the best so far.
    fn judge(&mut self, mut point: Point, back: usize, edits: &[Edit]) {
        let needed = self.ahead.index(point.place).max(self.error) + CONFIRMATION;
        let mut reach = self.ahead.reach(&mut point, needed);
        if reach < needed {
            return;
        }
        for limit in MEETING_POINTS.map(|distance| self.error + distance) {
            if reach == FINISHED {
                break;
            }
            reach = self.ahead.reach(&mut point, limit);
            if reach < limit {
                break;
            }
            if self.seen.iter().any(|seen| seen.place == point.place && seen.config == point.config)
            {
                return;
            }
            self.seen.push(point.clone());
        }
        if self.best.as_ref().is_none_or(|(best, _)| reach > *best) {
            self.best = Some((reach, Plan { back, edits: edits.to_vec() }));
        }
    }

    /// Breadth first, so by cost. Between two edits, fewer tokens parse than would confirm the first.
    fn several_edits(&mut self, at: &Point) {
        let mut budget = self.ahead.work() + MULTIPLE_STEPS;
        let mut frontier = vec![(Vec::new(), at.clone())];
        for _ in 0..MAX_EDITS {
            for (mut edits, mut point) in core::mem::take(&mut frontier) {
                for _ in 0..CONFIRMATION {
                    for (edit, after) in self.successors(&point) {
                        if self.is_settled() || self.ahead.work() > budget {
                            return;
                        }
                        // Deleting and then inserting is replacing, at a higher cost.
                        if edits.last() == Some(&Edit::Delete) && edit != Edit::Delete {
                            continue;
                        }
                        let longer = [&edits[..], &[edit]].concat();
                        let had_one = self.best.is_some();
                        self.judge(after.clone(), 0, &longer);
                        // Comparing repairs takes long parses, which only finding one justifies.
                        budget += if self.best.is_some() && !had_one { SINGLE_STEPS } else { 0 };
                        frontier.push((longer, after));
                    }
                    if self.ahead.step(&mut point) != FeedResult::Taken {
                        break;
                    }
                    edits.push(Edit::Keep);
                }
            }
            if self.best.is_some() {
                return;
            }
        }
    }
}
