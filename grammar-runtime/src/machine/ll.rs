//! The predictive machine. Productions are compiled to a program, and the stack holds the places
//! to return to.
//!
//! A choice, by row and token, is 0 for an error, a production plus 1, or [`DEEPER`] plus the row
//! in which to look up the token after. Each nonterminal's row has its number. These sections
//! follow the common ones:
//!
//! | Section | Content |
//! |---|---|
//! | 32-bit | the program: an argument, and above it the operation. It starts with [`STOP`], then a [`JUMP`] to each nonterminal |
//! | 32-bit | where each production starts |
//! | 32-bit | for each instruction, the [`Frame`] that rests before it: `owed`, and above it `rule` |
//! | 16-bit | with `error`, for each instruction, the slots that its production has filled |
//! | 32-bit | where each row's candidates start, and where the last ones end |
//! | 16-bit | the candidates: the productions that a deeper row can lead to |

use super::tables::Engine;
use super::{Config, END, Fed, Frame, Level, STRIDE, Tables};
use crate::cells::{Cells, Sections};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

const DEEPER: u16 = 0x8000;

/// Match a token.
const TOKEN: u32 = 0;
/// Read a nonterminal, and come back.
const CALL: u32 = 1;
/// Read a nonterminal, as the last thing that this production does.
const JUMP: u32 = 2;
/// Put an event in the stream.
const EMIT: u32 = 3;
const RETURN: u32 = 4;
/// Finish, if the input ends here.
const ACCEPT: u32 = 5;
/// Finish, whatever follows.
const STOP: u32 = 6;

pub(super) const ENGINE: Engine = Engine { feed, unwind, is_ll: true };

pub(super) struct Program<'t> {
    code: Cells<'t, 4>,
    productions: Cells<'t, 4>,
    frames: Cells<'t, 4>,
    filled: Cells<'t>,
    candidate_starts: Cells<'t, 4>,
    candidates: Cells<'t>,
}

impl<'t> Program<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Program {
            code: sections.cells(),
            productions: sections.cells(),
            frames: sections.cells(),
            filled: sections.cells(),
            candidate_starts: sections.cells(),
            candidates: sections.cells(),
        }
    }

    /// Carries out the `CALL` or `JUMP` that `config` is at.
    #[inline(always)]
    fn enter(&self, config: &mut Config, production: u16) {
        if self.code.at(config.state as usize) >> 16 == CALL {
            config.top.push(config.state + 1);
        }
        config.state = self.productions.at(production.into());
    }
}

/// Up to eight tokens that are taken but not yet matched.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Lookahead {
    kinds: [u16; 8],
    len: u8,
}

impl Lookahead {
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.len.into()
    }
}

pub(super) fn start_at(nonterminal: u16) -> Config {
    Config { state: 1 + u32::from(nonterminal), top: alloc::vec![0], ..Config::default() }
}

fn feed(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    kind: u16,
    events: &mut Vec<u16>,
) -> Fed {
    config.ahead.kinds[config.ahead.len()] = kind;
    config.ahead.len += 1;
    let fed = run(tables, base, config, events).unwrap_or_else(|_| {
        // A row knows what can follow in any context. Only the stack knows about this one.
        if settle(tables, base, config.clone()).is_some() { Fed::Taken } else { Fed::Refused }
    });
    config.ahead.len -= u8::from(fed == Fed::Refused);
    fed
}

/// Matches the tokens ahead. `Err` is the row of a decision that needs more of them.
fn run(
    tables: &Tables,
    base: &[u32],
    config: &mut Config,
    events: &mut Vec<u16>,
) -> Result<Fed, u16> {
    loop {
        let instruction = tables.ll.code.at(config.state as usize);
        let (argument, next) = (instruction as u16, config.ahead.kinds[0]);
        match instruction >> 16 {
            TOKEN if argument == next => {
                events.push(next);
                config.state += 1;
                config.ahead.len -= 1;
                let [_, b, c, d, e, f, g, h] = config.ahead.kinds;
                config.ahead.kinds = [b, c, d, e, f, g, h, END];
                if config.ahead.len == 0 {
                    return Ok(Fed::Taken);
                }
            }
            CALL | JUMP => {
                let (mut choice, mut seen) = (tables.choices.at(argument.into(), next), 1);
                while choice >= DEEPER {
                    let row = choice - DEEPER;
                    let &kind = config.ahead.kinds[..config.ahead.len()].get(seen).ok_or(row)?;
                    (choice, seen) = (tables.choices.at(row.into(), kind), seen + 1);
                }
                let Some(production) = choice.checked_sub(1) else { return Ok(Fed::Refused) };
                tables.ll.enter(config, production);
            }
            EMIT => {
                events.push(argument);
                config.state += 1;
            }
            RETURN => {
                config.state = config.pop(base);
                if config.is_paused() {
                    return Ok(Fed::Refused);
                }
            }
            ACCEPT if next == END => return Ok(Fed::Finished),
            STOP => return Ok(Fed::Finished),
            _ => return Ok(Fed::Refused),
        }
    }
}

/// One way to match all the tokens ahead, guessing at the decisions that they leave open. With no
/// left recursion, there are finitely many guesses. One that goes far down the stack waits for the
/// others, or each item of a right-recursive list would cost a guess that finishes all of it.
pub(super) fn settle(tables: &Tables, base: &[u32], config: Config) -> Option<Config> {
    if config.ahead.len == 0 {
        return Some(config);
    }
    let lowered = |config: Config| Config { floor: config.keep.saturating_sub(STRIDE), ..config };
    let (mut guesses, mut events) = (VecDeque::from([lowered(config)]), Vec::new());
    while let Some(mut config) = guesses.pop_back() {
        match run(tables, base, &mut config, &mut events) {
            Ok(Fed::Refused) if config.is_paused() => guesses.push_front(lowered(config)),
            Ok(Fed::Refused) => {}
            Ok(_) => return Some(config),
            Err(row) => {
                let starts = tables.ll.candidate_starts;
                for index in starts.at(row.into())..starts.at(usize::from(row) + 1) {
                    let mut guess = config.clone();
                    tables.ll.enter(&mut guess, tables.ll.candidates.at(index as usize));
                    guesses.push_back(guess);
                }
            }
        }
    }
    None
}

fn unwind(
    tables: &Tables,
    base: &[u32],
    config: &Config,
    from: Level,
    frames: &mut Vec<Frame>,
) -> Option<Level> {
    let cell = tables.ll.frames.at(from.state as usize);
    frames.push(Frame { owed: cell as u16, rule: (cell >> 16) as u16 });
    let height = from.height.checked_sub(1)?;
    Some(Level { height, state: config.entry(base, height) })
}

/// Gives up the last token ahead, or else the current production, to stand before its call again.
pub(super) fn retreat(tables: &Tables, base: &[u32], config: &mut Config) -> Option<usize> {
    if config.ahead.len > 0 {
        config.ahead.len -= 1;
        return Some(0);
    }
    (config.height() > 0).then(|| {
        let filled = tables.ll.filled.at(config.state as usize);
        config.state = config.pop(base) - 1;
        filled.into()
    })
}
