//! The tokens around an error, read once for all the simulations that try them.

use super::driver::Driver;
use crate::lexer::Lexeme;
use crate::machine::{Config, FeedResult, Simulator, Tables};
use crate::source::{Mark, Source};
use alloc::vec::Vec;

/// A token in [`Lookahead`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ReadingId(usize);

/// A state of the parser, and the token that it looks at.
#[derive(Clone)]
pub(super) struct Point {
    pub config: Config,
    pub place: ReadingId,
}

/// One reading of a token. What follows may depend on the reading, so they form a tree.
struct Reading {
    lexeme: Lexeme,
    /// The number of its token, counted from the start of the lookahead.
    index: usize,
    other: Option<ReadingId>,
    next: Option<ReadingId>,
    /// The source after it, among the marks, once the source has moved elsewhere.
    after: Option<usize>,
    /// The source's mark and offset before it, if it was counting brackets.
    before: Option<(usize, usize)>,
    /// What comes instead with one bracket fewer open.
    closed: Option<ReadingId>,
}

impl Reading {
    fn new(lexeme: Lexeme, index: usize) -> Self {
        Reading { lexeme, index, other: None, next: None, after: None, before: None, closed: None }
    }
}

pub(super) struct Lookahead<'r> {
    pub tables: &'r Tables<'r>,
    /// The base of all configurations.
    stack: &'r [u32],
    first: &'r Config,
    simulator: &'r mut Simulator,
    source: &'r mut dyn Source,
    readings: Vec<Reading>,
    marks: Vec<Mark>,
    /// The reading that the source stands after.
    current: ReadingId,
}

/// How far a simulation got that reached the end of the parse.
pub(super) const FINISHED: usize = usize::MAX;

impl<'r> Lookahead<'r> {
    /// Starts where `driver` is.
    pub fn new(driver: &'r mut Driver<'_>, source: &'r mut dyn Source) -> Self {
        let mut ahead = Lookahead {
            tables: driver.tables,
            stack: &driver.stack,
            first: &driver.config,
            simulator: &mut driver.simulator,
            source,
            readings: Vec::new(),
            marks: Vec::new(),
            current: ReadingId(0),
        };
        ahead.read(0, driver.at);
        ahead
    }

    /// The tokens that have been simulated since [`Self::reset_work`].
    pub fn work(&self) -> usize {
        self.simulator.work
    }

    pub fn reset_work(&mut self) {
        self.simulator.work = 0;
    }

    /// Moves `config` over `kind`. A refusal spoils it.
    pub fn feed(&mut self, config: &mut Config, kind: u16) -> FeedResult {
        match self.simulator.feed(self.tables, self.stack, config, kind) {
            FeedResult::TooAmbiguous => FeedResult::Refused,
            result => result,
        }
    }

    /// `config` after `kind`, if it takes that.
    pub fn after(&mut self, config: &Config, kind: u16) -> Option<Config> {
        let mut config = config.clone();
        (self.feed(&mut config, kind) != FeedResult::Refused).then_some(config)
    }

    pub fn first_needed(&mut self, config: &Config) -> u16 {
        self.simulator.first_needed(self.tables, self.stack, config)
    }

    /// Backs `config` out of its innermost piece of progress, if it has any.
    pub fn retreat(&self, config: &mut Config) -> bool {
        self.close_fork(config);
        self.tables.retreat(self.stack, config).is_some()
    }

    /// If a fork is open, goes on with just one of its stacks.
    pub fn close_fork(&self, config: &mut Config) {
        self.tables.close_fork(self.stack, config, &mut Vec::new());
    }

    fn mark(&mut self) -> usize {
        self.marks.push(self.source.mark());
        self.marks.len() - 1
    }

    fn read(&mut self, index: usize, at: usize) -> ReadingId {
        let before = self.source.has_open_brackets().then(|| (self.mark(), at));
        let first = self.readings.len();
        let mut lexeme = self.source.read(at);
        self.readings.push(Reading { before, ..Reading::new(lexeme, index) });
        let after_first = self.source.has_other_readings(lexeme).then(|| self.mark());
        while let Some(other) = self.source.reread(lexeme) {
            let place = self.readings.len();
            let after = Some(self.mark());
            self.readings[place - 1].other = Some(ReadingId(place));
            self.readings.push(Reading { after, ..Reading::new(other, index) });
            lexeme = other;
        }
        // A reading that skips the token has moved the source on.
        if let Some(mark) = after_first {
            self.source.rewind(&self.marks[mark]);
        }
        self.current = ReadingId(first);
        self.current
    }

    pub fn kind(&self, place: ReadingId) -> u16 {
        self.readings[place.0].lexeme.kind
    }

    pub fn index(&self, place: ReadingId) -> usize {
        self.readings[place.0].index
    }

    /// The token after `place`; `None` at the end of the input.
    pub fn next(&mut self, place: ReadingId) -> Option<ReadingId> {
        let Reading { lexeme, index, next, after, .. } = self.readings[place.0];
        if next.is_none() && lexeme.kind != Lexeme::END {
            if let Some(mark) = after
                && place != self.current
            {
                self.leave_for(mark);
            }
            self.readings[place.0].next = Some(self.read(index + 1, lexeme.end));
        }
        self.readings[place.0].next
    }

    /// What comes after the token that deleting at `place` leaves out. Soft tokens that `config` would
    /// skip anyway are passed over first, or each blank line would cost a deletion.
    pub fn after_deleting(&mut self, config: &Config, place: ReadingId) -> Option<ReadingId> {
        let mut reading = place;
        let mut first = place;
        let picked = loop {
            let Reading { lexeme, other, .. } = self.readings[reading.0];
            if other.is_none() && reading == first
                || self.simulator.accepts(self.tables, self.stack, config, lexeme.kind)
            {
                break reading;
            }
            let Some(other) = other else { break first };
            let earlier = self.readings[first.0].lexeme;
            if self.readings[other.0].lexeme.start != earlier.start || earlier.span().is_empty() {
                first = other;
            }
            reading = other;
        };
        let is_later = self.readings[picked.0].lexeme.start > self.readings[place.0].lexeme.start;
        self.next(if is_later { picked } else { place })
    }

    /// What stands at `place` once `kind` is inserted before it, if that closes a bracket for the
    /// lexer.
    pub fn after_closer(&mut self, place: ReadingId, kind: u16) -> Option<ReadingId> {
        let is_closer = self.tables.tokens.at(kind.into()).is_closer;
        let (mark, at) = self.readings[place.0].before.filter(|_| is_closer)?;
        if self.readings[place.0].closed.is_none() {
            self.leave_for(mark);
            self.source.close_bracket();
            self.readings[place.0].closed = Some(self.read(self.index(place), at));
        }
        self.readings[place.0].closed
    }

    fn leave_for(&mut self, mark: usize) {
        self.readings[self.current.0].after = Some(self.mark());
        self.source.rewind(&self.marks[mark]);
    }

    /// Moves `point` over its token, in the first reading that the parser takes. A refusal spoils
    /// its `config`.
    pub fn step(&mut self, point: &mut Point) -> FeedResult {
        let mut place = point.place;
        while let Some(other) = self.readings[place.0].other
            && !self.simulator.accepts(self.tables, self.stack, &point.config, self.kind(place))
        {
            place = other;
        }
        let result = self.feed(&mut point.config, self.kind(place));
        if result == FeedResult::Taken {
            point.place = self.next(place).unwrap_or(place);
        }
        result
    }

    /// Parses on from `point` up to the token numbered `limit`. Gives the number of the token at
    /// which it stopped, or [`FINISHED`].
    pub fn reach(&mut self, point: &mut Point, limit: usize) -> usize {
        while self.index(point.place) < limit {
            match self.step(point) {
                FeedResult::Taken => {}
                FeedResult::Finished => return FINISHED,
                FeedResult::Refused | FeedResult::Paused | FeedResult::TooAmbiguous => break,
            }
        }
        self.index(point.place)
    }

    /// Whether the parser takes `count` tokens from `point` on, or all that there are.
    pub fn confirms(&mut self, point: &Point, count: usize) -> bool {
        let limit = self.index(point.place) + count;
        self.reach(&mut point.clone(), limit) >= limit
    }

    /// The point before each token, from the first to the refused one.
    pub fn replay(&mut self) -> Vec<Point> {
        let mut points = Vec::new();
        let mut point = Point { config: self.first.clone(), place: ReadingId(0) };
        loop {
            points.push(point.clone());
            if self.step(&mut point) != FeedResult::Taken {
                self.reset_work();
                return points;
            }
        }
    }
}
