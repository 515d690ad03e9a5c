//! Follows all the choices at a fork until one is left. This is Tomita's generalised LR parsing.
//!
//! With `e ::= NAME | "(" e ")" | "(" names ")" "=>" e`, take the input `( a ) => b`. At the `)`, the
//! name can become an `e` or `names`, so the stack forks:
//!
//! ```text
//!              ┌── e ───── ")"
//! … ── "(" ──┤
//!              └── names ── ")" ── "=>"
//! ```
//!
//! The upper stack refuses `=>`. One is left, so its moves since the fork are made on the real stack.
//! Until then the [`Config`] stays as it was at the fork, and no listener hears of anything.
//!
//! [`graph`] holds the stacks, [`round`] moves them all over one token, and [`moves`] remembers how
//! each came about. A token takes constant time while the number of stacks is bounded. An ambiguous
//! grammar can take cubic time, which [`ForkWork`] cuts off.

mod graph;
mod moves;
mod round;

use super::{Config, FeedResult, Step, Tables, lr};
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use grammar_tables::lr::Action;
use graph::{Graph, NodeId, Size};
use round::{Outcome, Round};

/// What forks may take for each token, and for each entry of the stack beneath them.
const STEPS_PER_TOKEN: usize = 1_000;
/// How many steps beyond that they may take in all.
const SPARE_STEPS: usize = 5_000_000;

/// The stacks of an open fork, after some token. Going on from here only adds to the graph, so
/// recovery can try many tokens from one `Fork`.
pub(super) struct Fork {
    graph: Rc<RefCell<Graph>>,
    tops: Vec<NodeId>,
    /// How much of the graph they can reach.
    size: Size,
}

impl PartialEq for Fork {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }
}

impl Eq for Fork {}

/// The steps that the forks of a parse have taken.
#[derive(Clone, Copy, Default, Eq)]
pub(crate) struct ForkWork {
    pub(super) steps: usize,
    /// The steps beyond [`STEPS_PER_TOKEN`] for each token. Easy tokens lower this, but not below zero.
    excess: usize,
}

/// It has no bearing on what a configuration takes.
impl PartialEq for ForkWork {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// [`lr::feed`], for tables that have forks.
pub(super) fn feed(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    steps: &mut Vec<Step>,
) -> FeedResult {
    let (graph, tops) = if let Some(fork) = config.fork.take() {
        (fork.graph.clone(), fork.tops.clone())
    } else {
        let result = lr::feed(tables, base, config, kind, steps);
        if result != FeedResult::Refused
            || tables.lr.actions.at(config.state as usize, kind) != Action::FORK
        {
            return result;
        }
        let graph = Graph::above(config.height());
        let top = graph.top_of_stack();
        (Rc::new(RefCell::new(graph)), alloc::vec![top])
    };
    let max_excess = SPARE_STEPS.saturating_add(STEPS_PER_TOKEN.saturating_mul(config.height()));
    let allowed = max_excess.saturating_sub(config.fork_work.excess);
    let (outcome, taken) =
        Round::run(tables, base, config, &mut graph.borrow_mut(), tops, kind, allowed);
    config.fork_work.steps = config.fork_work.steps.wrapping_add(taken);
    config.fork_work.excess = (config.fork_work.excess + taken).saturating_sub(STEPS_PER_TOKEN);
    match outcome {
        Outcome::TooAmbiguous => FeedResult::TooAmbiguous,
        Outcome::Accepted(top) => {
            follow(tables, base, config, &graph.borrow(), top, steps);
            FeedResult::Finished
        }
        Outcome::Shifted(tops) => {
            match tops[..] {
                [] => return FeedResult::Refused,
                [only] if graph.borrow().is_one_stack(only) => {
                    follow(tables, base, config, &graph.borrow(), only, steps);
                }
                _ => {
                    let size = graph.borrow().size();
                    config.fork = Some(Rc::new(Fork { graph, tops, size }));
                }
            }
            FeedResult::Taken
        }
    }
}

/// Gives up all stacks of an open fork but the one numbered `index`, if it has so many. The lowest come
/// first.
pub(super) fn close(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    index: usize,
    steps: &mut Vec<Step>,
) -> bool {
    let Some(fork) = config.fork.take() else { return false };
    let graph = fork.graph.borrow();
    let by_height: BTreeSet<_> = fork.tops.iter().map(|&top| (graph.height(top), top)).collect();
    let Some(&(_, top)) = by_height.iter().nth(index) else { return false };
    follow(tables, base, config, &graph, top, steps);
    true
}

/// Makes the moves that led from the fork to `top`.
fn follow(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    graph: &Graph,
    top: NodeId,
    steps: &mut Vec<Step>,
) {
    for made in graph.moves_to(top) {
        lr::take(tables, base, config, Action::decode(made.action));
        steps.push(Step::Delayed { action: made.action, is_choice: made.rank.is_some() });
    }
}

impl Config {
    pub(crate) fn is_forked(&self) -> bool {
        self.fork.is_some()
    }

    /// Goes back to where the open fork began.
    pub(crate) fn leave_fork(&mut self) {
        self.fork = None;
    }

    /// Frees what was tried from here on. No configuration that came from this one may be used again.
    pub(crate) fn forget_trials(&self) {
        if let Some(fork) = &self.fork {
            fork.graph.borrow_mut().truncate(fork.size);
        }
    }
}
