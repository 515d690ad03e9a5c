//! Simulates an LR parser, which is given one token at a time.
//!
//! It also reads a stack as unfinished productions. With `e ::= "(" e ")" | NUM`, the stack after `( NUM` has the
//! kernel item `e ::= NUM •` on top. Finishing that leads to `e ::= "(" e • ")"`, which needs a `)`. That is how
//! [`unwind`] finds what is still to come, in time that depends only on the grammar for each level.

use super::{Config, FeedResult, Stack, StackLevel, Step, Tables};
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::lr::{Action, KernelItem};
use grammar_tables::parser::Frame;

/// After so many reductions that do not lower the stack, they are taken to go round for ever. Only
/// conflicts that the grammar settles by force can make them.
const MAX_IDLE_REDUCTIONS: usize = 1 << 20;

/// It stops at a fork as it does at an error.
pub(super) fn feed(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    steps: &mut Vec<Step>,
) -> FeedResult {
    let mut lowest = config.height();
    let mut idle = 0;
    while idle < MAX_IDLE_REDUCTIONS {
        config.look_for_label(tables);
        match Action::decode(tables.lr.actions.at(config.state as usize, kind)) {
            Action::Shift(_) if config.label.is_some() => return FeedResult::Refused,
            Action::Shift(next) => {
                config.push(next.into());
                steps.push(Step::Shift);
                return FeedResult::Taken;
            }
            Action::Reduce(id) => reduce(tables, base, config, id, steps),
            Action::Accept => return FeedResult::Finished,
            Action::Error | Action::Fork => return FeedResult::Refused,
        }
        if config.is_paused() {
            return FeedResult::Paused;
        }
        idle = if config.height() < lowest { 0 } else { idle + 1 };
        lowest = lowest.min(config.height());
    }
    FeedResult::Refused
}

pub(super) fn run_ahead(tables: &Tables, base: &[u32], config: &mut Config, steps: &mut Vec<Step>) {
    if tables.header().may_loop {
        return;
    }
    loop {
        let row = tables.lr.actions.rows.at(config.state as usize);
        match Action::decode(row.default) {
            Action::Reduce(id) if row.is_constant => reduce(tables, base, config, id, steps),
            _ => return,
        }
    }
}

fn reduce(tables: &Tables, base: &[u32], config: &mut Config, id: u16, steps: &mut Vec<Step>) {
    take(tables, base, config, Action::Reduce(id));
    steps.push(Step::Reduce(id));
}

/// Makes a shift or a reduction.
#[inline]
pub(crate) fn take(tables: &Tables, base: &[u32], config: &mut Config, action: Action) {
    match action {
        Action::Shift(next) => config.push(next.into()),
        Action::Reduce(id) => {
            let production = tables.lr.productions.at(id.into());
            for _ in 0..production.length {
                config.pop(base);
            }
            config.push(goto(tables, config.state, production.lhs));
        }
        Action::Fork | Action::Accept | Action::Error => {}
    }
}

fn goto(tables: &Tables, beneath: u32, lhs: u16) -> u32 {
    tables.lr.gotos.at(lhs.into(), beneath as u16).into()
}

fn kernel<'t>(tables: &'t Tables, state: u32) -> impl Iterator<Item = KernelItem> + 't {
    let [start, end] = [state, state + 1].map(|state| tables.lr.kernel_starts.at(state as usize));
    (start..end).map(|index| tables.lr.kernels.at(index as usize))
}

/// Where the parser stands once it has finished `item`, of the state at `height`.
fn after_finishing(
    tables: &Tables,
    stack: Stack,
    height: usize,
    item: KernelItem,
) -> Option<StackLevel> {
    let beneath = height - usize::from(item.read);
    Some(StackLevel {
        height: beneath + 1,
        state: item.lhs.map(|lhs| goto(tables, stack.at(beneath), lhs))?,
    })
}

/// Each way to finish a production from `level`, and where it leads.
pub(super) fn exits(
    tables: &Tables,
    stack: Stack,
    from: StackLevel,
) -> Vec<(Frame, Option<StackLevel>)> {
    let exit = |item: KernelItem| (item.frame, after_finishing(tables, stack, from.height, item));
    kernel(tables, from.state).map(exit).collect()
}

/// A chain of kernel items, each finished in the state that the one before it leads to.
struct Chain {
    last: KernelItem,
    /// The index of the chain without its last item.
    rest: Option<usize>,
    cost: u32,
    is_done: bool,
}

/// Finds the cheapest chain of items that pops an entry of the stack, by Dijkstra's algorithm.
/// Items with one symbol read stay at the same height, and left recursion makes cycles of them.
pub(super) fn unwind(
    tables: &Tables,
    stack: Stack,
    from: StackLevel,
    frames: &mut Vec<Frame>,
) -> Option<StackLevel> {
    let mut chains = Vec::new();
    let mut seen = Vec::new();
    let mut state = from.state;
    let mut rest = None;
    let mut cost = 0;
    loop {
        if !seen.contains(&state) {
            seen.push(state);
            for last in kernel(tables, state) {
                chains.push(Chain {
                    last,
                    rest,
                    cost: cost + u32::from(last.frame.cost),
                    is_done: false,
                });
            }
        }
        let index = cheapest(&chains)?;
        chains[index].is_done = true;
        rest = Some(index);
        cost = chains[index].cost;
        let read = usize::from(chains[index].last.read);
        let next = after_finishing(tables, stack, from.height, chains[index].last);
        match next {
            Some(next) if read == 1 => state = next.state,
            _ => {
                let first = frames.len();
                while let Some(index) = rest {
                    frames.insert(first, chains[index].last.frame);
                    rest = chains[index].rest;
                }
                return next;
            }
        }
    }
}

/// Of equally cheap chains, the one that pops the most.
fn cheapest(chains: &[Chain]) -> Option<usize> {
    let open = (0..chains.len()).filter(|&index| !chains[index].is_done);
    open.min_by_key(|&index| (chains[index].cost, Reverse(chains[index].last.read)))
}
