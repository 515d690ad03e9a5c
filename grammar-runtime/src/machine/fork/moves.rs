//! Sequences of shifts and reductions, as trees that share their parts.
//!
//! Two readings of one text make the same moves up to some fork, and there take different choices.
//! The one with the better choice wins. So the parse that comes out is the first that a backtracking
//! parser would find, if it tried each fork's choices in order.

use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Move {
    /// An encoded [`Action`](grammar_tables::lr::Action).
    pub action: u16,
    /// If it is a choice at a fork, how many choices there are better.
    pub rank: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moves {
    One(Move),
    /// An index in [`Sequences`].
    Joined(u32),
}

struct Join {
    parts: [Moves; 2],
    measures: Measures,
}

#[derive(Clone, Copy)]
struct Measures {
    length: u32,
    /// How many moves come before the first choice that is not its fork's best.
    best_run: u32,
}

impl Measures {
    /// Whether these moves take a worse choice while those of `other` still take the best.
    fn strays_before(self, other: Measures) -> bool {
        self.best_run < self.length && self.best_run < other.best_run
    }
}

#[derive(Default)]
pub(super) struct Sequences {
    joins: Vec<Join>,
}

impl Sequences {
    pub fn len(&self) -> usize {
        self.joins.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.joins.truncate(len);
    }

    pub fn join(&mut self, first: Moves, second: Moves) -> Moves {
        let head = self.measures(first);
        let tail = self.measures(second);
        let goes_on = if head.best_run == head.length { tail.best_run } else { 0 };
        let measures = Measures {
            length: head.length.saturating_add(tail.length),
            best_run: head.best_run.saturating_add(goes_on),
        };
        self.joins.push(Join { parts: [first, second], measures });
        Moves::Joined(self.joins.len() as u32 - 1)
    }

    fn measures(&self, moves: Moves) -> Measures {
        match moves {
            Moves::One(Move { rank: None | Some(0), .. }) => Measures { length: 1, best_run: 1 },
            Moves::One(_) => Measures { length: 1, best_run: 0 },
            Moves::Joined(index) => self.joins[index as usize].measures,
        }
    }

    /// Takes the next move off `pending`, whose last entry comes first.
    pub fn pop_move(&self, pending: &mut Vec<Moves>) -> Option<Move> {
        loop {
            match *pending.last()? {
                Moves::One(made) => {
                    pending.pop();
                    return Some(made);
                }
                Moves::Joined(_) => self.split_last(pending),
            }
        }
    }

    fn split_last(&self, pending: &mut Vec<Moves>) {
        if let Some(Moves::Joined(index)) = pending.pop() {
            pending.extend(self.joins[index as usize].parts.iter().rev());
        }
    }

    /// Whether `new` takes the better choice where it first differs from `old`. Both start in the same
    /// configuration. Parts that they share are passed over whole.
    pub fn is_better(&self, new: Moves, old: Moves, steps: &mut usize) -> bool {
        let mut new = alloc::vec![new];
        let mut old = alloc::vec![old];
        while let (Some(&ours), Some(&theirs)) = (new.last(), old.last()) {
            *steps += 1;
            let of_ours = self.measures(ours);
            let of_theirs = self.measures(theirs);
            match (ours, theirs) {
                _ if ours == theirs => {
                    new.pop();
                    old.pop();
                }
                (Moves::One(ours), Moves::One(theirs)) => return ours.rank < theirs.rank,
                _ if of_ours.strays_before(of_theirs) => return false,
                _ if of_theirs.strays_before(of_ours) => return true,
                _ if of_ours.length > of_theirs.length => self.split_last(&mut new),
                _ => self.split_last(&mut old),
            }
        }
        false
    }
}
