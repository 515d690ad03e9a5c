//! The first token of the shortest way from a parser's stack to the end of the input.
//!
//! Recovery assumes such tokens, so the answer must not depend on the class. Of all shortest ways,
//! the one whose first token has the lowest number is taken. With `s ::= "a" "x" "y" | t "z"` and
//! `t ::= "a"`, after `a` the ways are `x y` and `z`, so the answer is `z`.
//!
//! This is a search for a shortest path over the levels of the stack, from the top down. It stops as
//! soon as all the ways that are left start alike, which is nearly always after a level or two.

use super::shortcuts::TALL;
use super::{Config, FeedResult, Simulator, StackLevel, Tables};
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::parser::END;

/// Past so many steps, the search gives way to one that takes constant time on a tall stack.
const STEPS: usize = 256;
/// How many outcomes of an open fork or `LL(k)` decision are compared.
const GUESSES: usize = 32;

#[derive(Clone, Copy)]
struct Way {
    /// Where it has got to; `None` is the end of the input.
    level: Option<StackLevel>,
    /// The index of the configuration whose stack it is on.
    stack: usize,
    cost: u32,
    first: u16,
    is_followed: bool,
}

/// `None` if the search runs out of steps.
fn first_of_shortest(tables: &Tables, base: &[u32], configs: &[Config]) -> Option<u16> {
    let mut ways = Vec::new();
    for (stack, config) in configs.iter().enumerate() {
        ways.push(Way {
            level: Some(config.level()),
            stack,
            cost: 0,
            first: END,
            is_followed: false,
        });
    }
    for _ in 0..STEPS {
        let open = || (0..ways.len()).filter(|&index| !ways[index].is_followed);
        // The highest level comes first, and the end of the input last.
        let depth = |way: Way| Reverse(way.level.map(|level| level.height));
        let index = open().min_by_key(|&it| (depth(ways[it]), ways[it].cost, ways[it].first))?;
        let way = ways[index];
        let is_settled = way.first != END && open().all(|other| ways[other].first == way.first);
        let Some(level) = way.level.filter(|_| !is_settled) else { return Some(way.first) };
        ways[index].is_followed = true;
        for (frame, level) in tables.exits(configs[way.stack].stack(base), level) {
            let first = if way.first == END { frame.needs } else { way.first };
            add(
                &mut ways,
                configs,
                Way { level, cost: way.cost + u32::from(frame.cost), first, ..way },
            );
        }
    }
    None
}

/// Keeps the better of `new` and a way that has got to the same place.
fn add(ways: &mut Vec<Way>, configs: &[Config], new: Way) {
    let is_on_base = |way: &Way| way.level.is_none_or(|it| it.height <= configs[way.stack].kept());
    let meets = |old: &&mut Way| {
        old.level == new.level && (old.stack == new.stack || is_on_base(old) && is_on_base(&new))
    };
    match ways.iter_mut().find(meets) {
        Some(old) if (new.cost, new.first) < (old.cost, old.first) => *old = new,
        Some(_) => {}
        None => ways.push(new),
    }
}

impl Simulator {
    /// The first token on the way from `config` to the end of the input, or `END`.
    pub(crate) fn first_needed(&mut self, tables: &Tables, base: &[u32], config: &Config) -> u16 {
        let configs = tables.outcomes(base, config, GUESSES);
        first_of_shortest(tables, base, &configs).unwrap_or_else(|| {
            self.first_by_levels(tables, base, configs.first().unwrap_or(config).clone())
        })
    }

    /// The first token of a way that leaves each level of the stack as cheaply as it can.
    fn first_by_levels(&mut self, tables: &Tables, base: &[u32], mut config: Config) -> u16 {
        /// Stands for this search among the shortcuts.
        const NO_TOKEN: u16 = u16::MAX;
        let mut frames = Vec::new();
        // The search stops at the level that needs a token, or else at the outermost one.
        let mut unwind = |config: &mut Config| loop {
            frames.clear();
            let outer = tables.unwind(config.stack(base), config.level(), &mut frames);
            match outer {
                Some(outer) if frames.iter().all(|frame| frame.needs == END) => {
                    config.sink_to(outer)
                }
                _ => return FeedResult::Finished,
            }
            if config.is_paused() {
                return FeedResult::Paused;
            }
        };
        if base.len() > TALL {
            self.shortcuts.descend(&mut config, NO_TOKEN, &mut unwind);
        } else {
            unwind(&mut config);
        }
        frames.clear();
        tables.unwind(config.stack(base), config.level(), &mut frames);
        frames.iter().map(|frame| frame.needs).find(|&kind| kind != END).unwrap_or(END)
    }
}
