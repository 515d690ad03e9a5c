//! Simulates an LL parser, which is given one token at a time.
//!
//! Under `LL(k)` a decision may need tokens that have not come yet. They wait in [`Ahead`], and a
//! token is taken if *some* outcome of the open decision would match all that are waiting.

use super::{Config, FeedResult, Stack, StackLevel, Step, Tables};
use alloc::vec::Vec;
use grammar_tables::ll::{Choice, Instruction, Operation, Retreat};
use grammar_tables::parser::{END, Frame};

/// The largest `k` in `LL(k)`.
const MAX_AHEAD: usize = 8;
/// How far down the stack a guess is followed before the others have their turn.
const TURN: usize = 32;

/// Tokens that are taken but not yet matched. The unused places hold `END`, so that equal ones
/// compare equal.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Ahead {
    kinds: [u16; MAX_AHEAD],
    len: u8,
}

impl Ahead {
    pub(super) fn kinds(&self) -> &[u16] {
        &self.kinds[..self.len.into()]
    }

    pub(super) fn push(&mut self, kind: u16) {
        self.kinds[usize::from(self.len)] = kind;
        self.len += 1;
    }

    fn drop_last(&mut self) {
        self.len -= 1;
        self.kinds[usize::from(self.len)] = END;
    }

    fn drop_first(&mut self) {
        self.kinds.copy_within(1.., 0);
        self.kinds[MAX_AHEAD - 1] = END;
        self.len -= 1;
    }
}

/// A decision that needs more tokens than have come.
struct OpenDecision {
    row: u16,
}

/// For a grammar in which one token settles each decision.
pub(super) fn feed_near(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    steps: &mut Vec<Step>,
) -> FeedResult {
    config.ahead.push(kind);
    let result = match_one(tables, base, config, steps).unwrap_or(FeedResult::Refused);
    config.ahead = Ahead::default();
    result
}

pub(super) fn feed_far(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    steps: &mut Vec<Step>,
) -> FeedResult {
    config.ahead.push(kind);
    let result = match run(tables, base, config, steps) {
        Ok(result) => result,
        // A row knows what can follow in any context. Only the stack knows about this one.
        Err(_) if settle(tables, base, config.clone()).is_some() => FeedResult::Taken,
        Err(_) => FeedResult::Refused,
    };
    if matches!(result, FeedResult::Refused | FeedResult::Paused) {
        config.ahead.drop_last();
    }
    result
}

/// Matches the oldest token ahead, if a token of the kind `next` settles all decisions before it.
pub(crate) fn match_waiting(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    next: u16,
    steps: &mut Vec<Step>,
) -> bool {
    config.ahead.push(next);
    let is_matched = matches!(match_one(tables, base, config, steps), Ok(FeedResult::Taken));
    config.ahead.drop_last();
    is_matched
}

/// Matches all the tokens ahead.
fn run(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    steps: &mut Vec<Step>,
) -> Result<FeedResult, OpenDecision> {
    loop {
        let result = match_one(tables, base, config, steps)?;
        if result != FeedResult::Taken || !config.has_tokens_ahead() {
            return Ok(result);
        }
    }
}

fn match_one(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    steps: &mut Vec<Step>,
) -> Result<FeedResult, OpenDecision> {
    loop {
        let Instruction { operation, argument } = tables.ll.code.at(config.state as usize);
        let next = config.ahead.kinds[0];
        let is_newest = config.ahead.len == 1;
        if is_newest {
            config.look_for_label(tables);
        }
        match operation {
            Operation::Token if is_newest && config.label.is_some() => {
                return Ok(FeedResult::Refused);
            }
            Operation::Token if argument == next => {
                steps.push(Step::Shift);
                config.state += 1;
                config.ahead.drop_first();
                return Ok(FeedResult::Taken);
            }
            Operation::Call | Operation::Jump => match choose(tables, argument, config.ahead)? {
                Some(production) => enter(tables, config, production),
                None => return Ok(FeedResult::Refused),
            },
            Operation::Reduce => {
                steps.push(Step::Reduce(argument));
                config.state += 1;
            }
            Operation::Enter => {
                steps.push(Step::Enter(argument));
                config.state += 1;
            }
            Operation::Return => {
                config.pop(base);
                if config.is_paused() {
                    return Ok(FeedResult::Paused);
                }
            }
            Operation::Accept if next == END => return Ok(FeedResult::Finished),
            Operation::Token | Operation::Accept => return Ok(FeedResult::Refused),
        }
    }
}

pub(super) fn run_ahead(tables: &Tables, base: &[u32], config: &mut Config, steps: &mut Vec<Step>) {
    while !config.has_tokens_ahead() {
        let Instruction { operation, argument } = tables.ll.code.at(config.state as usize);
        match operation {
            Operation::Reduce => {
                steps.push(Step::Reduce(argument));
                config.state += 1;
            }
            Operation::Return => config.pop(base),
            Operation::Call | Operation::Jump => {
                let row = tables.ll.choices.rows.at(argument.into());
                match Choice::decode(row.default) {
                    Choice::Production(only) if row.is_constant => enter(tables, config, only),
                    _ => return,
                }
            }
            Operation::Token | Operation::Accept | Operation::Enter => return,
        }
    }
}

/// The production of the decision in `row`, or `None` if it refuses the tokens.
fn choose(tables: &Tables, mut row: u16, ahead: Ahead) -> Result<Option<u16>, OpenDecision> {
    for &kind in ahead.kinds() {
        match Choice::decode(tables.ll.choices.at(row.into(), kind)) {
            Choice::Error => return Ok(None),
            Choice::Production(production) => return Ok(Some(production)),
            Choice::Deeper(deeper) => row = deeper,
        }
    }
    Err(OpenDecision { row })
}

/// Carries out the `Call` or `Jump` that `config` is at.
fn enter(tables: &Tables, config: &mut Config, production: u16) {
    if tables.ll.code.at(config.state as usize).operation == Operation::Call {
        config.top.push(config.state + 1);
    }
    config.state = tables.ll.productions.at(production.into()).address;
}

/// One way to match all the tokens ahead.
pub(super) fn settle(tables: &Tables, base: &[u32], config: Config) -> Option<Config> {
    settle_in_ways(tables, base, config, 1).pop()
}

/// Up to `most` ways to match all the tokens ahead, guessing at the decisions that they leave open.
/// With no left recursion, there are finitely many guesses. One that goes far down the stack is
/// followed only if no other works, or each item of a right-recursive list would cost a guess that
/// finishes all of it.
pub(super) fn settle_in_ways(
    tables: &Tables,
    base: &[u32],
    config: Config,
    most: usize,
) -> Vec<Config> {
    if !config.has_tokens_ahead() {
        return alloc::vec![config];
    }
    let for_a_turn = |config: Config| Config { floor: config.keep.saturating_sub(TURN), ..config };
    let mut guesses = Vec::new();
    let mut waiting = Vec::new();
    let mut steps = Vec::new();
    let mut ways = Vec::new();
    guesses.push(for_a_turn(config));
    while ways.len() < most
        && let Some(mut config) = guesses.pop()
    {
        match run(tables, base, &mut config, &mut steps) {
            Ok(FeedResult::Paused) => waiting.push(for_a_turn(config)),
            Ok(FeedResult::Refused | FeedResult::TooAmbiguous) => {}
            Ok(FeedResult::Taken | FeedResult::Finished) => {
                ways.push(Config { floor: 0, ..config })
            }
            Err(OpenDecision { row }) => {
                let starts = tables.ll.candidate_starts;
                let row = usize::from(row);
                for index in starts.at(row)..starts.at(row + 1) {
                    let mut guess = config.clone();
                    enter(tables, &mut guess, tables.ll.candidates.at(index as usize));
                    guesses.push(guess);
                }
            }
        }
        if guesses.is_empty() && ways.is_empty() {
            core::mem::swap(&mut guesses, &mut waiting);
        }
    }
    ways
}

pub(super) fn unwind(
    tables: &Tables,
    stack: Stack,
    from: StackLevel,
    frames: &mut Vec<Frame>,
) -> Option<StackLevel> {
    frames.push(tables.ll.frames.at(from.state as usize));
    let height = from.height.checked_sub(1)?;
    Some(StackLevel { height, state: stack.at(height) })
}

/// Gives up the last token ahead, or else the last symbol, to stand before that again.
pub(super) fn retreat(tables: &Tables, base: &[u32], config: &mut Config) -> Option<usize> {
    if config.has_tokens_ahead() {
        config.ahead.drop_last();
        return Some(0);
    }
    let Retreat { to, slots } = tables.ll.retreats.at(config.state as usize);
    if to != Retreat::CALLER {
        config.state = to;
    } else if config.height() > 0 {
        config.pop(base);
        config.state -= 1;
    } else {
        return None;
    }
    Some(slots as usize)
}
