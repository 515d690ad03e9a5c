//! The shift-reduce machine.
//!
//! A choice, by state and token, is 0 for an error, a state plus 1 to shift, or [`REDUCE`] plus a
//! production. Production and reduction have the same number; the productions past the last
//! reduction accept. These sections follow the common ones:
//!
//! | Section | Content |
//! |---|---|
//! | 32-bit | for each production, its length, and above it its left side |
//! | sparse | the next state, by left side and the state beneath it |
//! | 32-bit | where each state's escapes start, and where the last ones end |
//! | 16-bit | the escapes, five numbers each: see [`Escape`] |

use super::tables::{Engine, Sparse};
use super::{Config, Fed, Frame, Level, NONE, Tables};
use crate::cells::{Cells, Sections};
use alloc::vec::Vec;

const REDUCE: u16 = 0x8000;

pub(super) const ENGINE: Engine = Engine { feed, unwind, is_ll: false };

pub(super) struct Automaton<'t> {
    productions: Cells<'t, 4>,
    gotos: Sparse<'t>,
    escape_starts: Cells<'t, 4>,
    escapes: Cells<'t>,
}

impl<'t> Automaton<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Automaton {
            productions: sections.cells(),
            gotos: Sparse::new(sections),
            escape_starts: sections.cells(),
            escapes: sections.cells(),
        }
    }

    #[inline(always)]
    fn goto(&self, beneath: u32, lhs: u16) -> u32 {
        self.gotos.at(usize::from(lhs), beneath as u16).into()
    }

    fn escapes(&self, state: u32) -> impl Iterator<Item = Escape> {
        let [start, end] = [0, 1].map(|next| self.escape_starts.at(state as usize + next) as usize);
        (start..end).map(|index| {
            let [lhs, read, cost, owed, rule] =
                [0, 1, 2, 3, 4].map(|n| self.escapes.at(5 * index + n));
            Escape { lhs, read: read.into(), cost: cost.into(), frame: Frame { rule, owed } }
        })
    }
}

/// A kernel item, as a way out of its state.
#[derive(Clone, Copy)]
struct Escape {
    /// [`NONE`] for a start.
    lhs: u16,
    /// The symbols before the dot.
    read: usize,
    /// The fewest tokens that finish it.
    cost: u32,
    frame: Frame,
}

fn feed(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    events: &mut Vec<u16>,
) -> Fed {
    let (mut state, mut lowest, mut idle) = (config.state, config.height(), 0);
    loop {
        let choice = tables.choices.at(state as usize, kind);
        if choice < REDUCE {
            let Some(next) = choice.checked_sub(1) else { return Fed::Refused };
            config.top.push(state);
            config.state = next.into();
            events.push(kind);
            return Fed::Taken;
        }
        let production = choice - REDUCE;
        if usize::from(production) >= tables.reduction_count() {
            return Fed::Finished;
        }
        let cell = tables.lr.productions.at(production.into());
        // `state` stands for the last symbol, so one entry fewer than the length is popped.
        match usize::from(cell as u16).checked_sub(1) {
            None => config.top.push(state),
            Some(popped) if config.top.is_empty() => config.keep -= popped,
            Some(popped) => {
                config.keep -= popped.saturating_sub(config.top.len());
                config.top.truncate(config.top.len().saturating_sub(popped));
            }
        }
        state = tables.lr.goto(config.entry(base, config.height() - 1), (cell >> 16) as u16);
        events.push(tables.token_count() + production);
        // Conflicts that the grammar settles by force can leave reductions that go round for ever.
        idle = if config.height() < lowest { 0 } else { idle + 1 };
        lowest = lowest.min(config.height());
        if idle > 1 << 20 || config.is_paused() {
            config.state = state;
            return Fed::Refused;
        }
    }
}

/// Finds the cheapest chain of items that pops an entry of the stack, by Dijkstra's algorithm.
/// Items with one symbol read stay at the same height, and left recursion makes cycles of them.
fn unwind(
    tables: &Tables,
    base: &[u32],
    config: &Config,
    from: Level,
    frames: &mut Vec<Frame>,
) -> Option<Level> {
    struct Path {
        last: Escape,
        before: Option<usize>,
        cost: u32,
        done: bool,
    }
    let (mut paths, mut seen) = (Vec::<Path>::new(), Vec::new());
    let (mut state, mut before, mut cost) = (from.state, None, 0);
    loop {
        if !seen.contains(&state) {
            seen.push(state);
            let extend = |last: Escape| Path { last, before, cost: cost + last.cost, done: false };
            paths.extend(tables.lr.escapes(state).map(extend));
        }
        let open = (0..paths.len()).filter(|&index| !paths[index].done);
        let index =
            open.min_by_key(|&index| (paths[index].cost, usize::MAX - paths[index].last.read))?;
        paths[index].done = true;
        (before, cost) = (Some(index), paths[index].cost);
        let Escape { lhs, read, .. } = paths[index].last;
        let next = (lhs != NONE).then(|| Level {
            height: from.height + 1 - read,
            state: tables.lr.goto(config.entry(base, from.height - read), lhs),
        });
        match next {
            Some(next) if read == 1 => state = next.state,
            _ => {
                let first = frames.len();
                while let Some(index) = before {
                    frames.insert(first, paths[index].last.frame);
                    before = paths[index].before;
                }
                return next;
            }
        }
    }
}
