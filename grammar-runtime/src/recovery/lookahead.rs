//! The tokens around an error, read once for all the simulations that try them.

use super::{Point, close_bracket};
use crate::lexer::Lexeme;
use crate::machine::{Config, END, Fed, Machine};
use crate::source::Source;
use alloc::vec::Vec;

/// A token in [`Lookahead`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place(usize);

/// One reading of a token. What follows may depend on the reading, so they form a tree.
struct Reading {
    lexeme: Lexeme,
    /// How many tokens come before it.
    index: usize,
    other: Option<Place>,
    next: Option<Place>,
    /// Where the source stands after it, unless that is where the source is now.
    mark: Option<usize>,
    /// Where the source stood before it, if it was counting brackets.
    before: Option<usize>,
    /// What comes instead with one bracket fewer open.
    closed: Option<Place>,
}

impl Reading {
    fn new(lexeme: Lexeme, index: usize) -> Self {
        Reading { lexeme, index, other: None, next: None, mark: None, before: None, closed: None }
    }
}

pub(super) struct Lookahead<'r, 'a> {
    pub machine: &'r mut Machine<'a>,
    source: &'r mut dyn Source,
    readings: Vec<Reading>,
    /// The reading that the source stands after.
    current: Place,
}

/// How far a simulation got that reached the end of the parse.
pub(super) const FINISHED: usize = usize::MAX;

impl<'r, 'a> Lookahead<'r, 'a> {
    pub fn new(machine: &'r mut Machine<'a>, source: &'r mut dyn Source) -> Self {
        machine.work = 0;
        let mut ahead = Lookahead { machine, source, readings: Vec::new(), current: Place(0) };
        ahead.read(0);
        ahead
    }

    fn read(&mut self, index: usize) -> Place {
        let before = self.source.open_brackets().is_some().then(|| self.source.mark());
        let (first, mut lexeme) = (self.readings.len(), self.source.next());
        self.readings.push(Reading { before, ..Reading::new(lexeme, index) });
        while let Some(other) = self.source.reread(lexeme) {
            let (place, mark) = (self.readings.len(), Some(self.source.mark()));
            self.readings[place - 1].other = Some(Place(place));
            self.readings.push(Reading { mark, ..Reading::new(other, index) });
            lexeme = other;
        }
        self.current = Place(first);
        self.current
    }

    pub fn kind(&self, place: Place) -> u16 {
        self.readings[place.0].lexeme.kind
    }

    pub fn index(&self, place: Place) -> usize {
        self.readings[place.0].index
    }

    /// The token after `place`; `None` at the end of the input.
    pub fn next(&mut self, place: Place) -> Option<Place> {
        if self.readings[place.0].next.is_none() && self.kind(place) != END {
            if let (Some(mark), true) = (self.readings[place.0].mark, place != self.current) {
                self.leave_for(mark);
            }
            self.readings[place.0].next = Some(self.read(self.index(place) + 1));
        }
        self.readings[place.0].next
    }

    /// What stands at `place` once `kind` is inserted before it, if that closes a bracket for the
    /// lexer.
    pub fn after_closer(&mut self, place: Place, kind: u16) -> Option<Place> {
        let before =
            self.readings[place.0].before.filter(|_| self.machine.tables.traits(kind).closes())?;
        if self.readings[place.0].closed.is_none() {
            self.leave_for(before);
            close_bracket(self.source);
            self.readings[place.0].closed = Some(self.read(self.index(place)));
        }
        self.readings[place.0].closed
    }

    fn leave_for(&mut self, mark: usize) {
        self.readings[self.current.0].mark = Some(self.source.mark());
        self.source.rewind(mark);
    }

    /// Moves `point` over its token, in the first reading that the parser takes. A refusal spoils
    /// its `config`.
    pub fn step(&mut self, point: &mut Point) -> Fed {
        let mut place = point.place;
        let fed = loop {
            let Reading { lexeme, other, .. } = self.readings[place.0];
            let before = other.map(|other| (point.config.clone(), other));
            match (self.machine.simulate(&mut point.config, lexeme.kind), before) {
                (Fed::Refused, Some(before)) => (point.config, place) = before,
                (fed, _) => break fed,
            }
        };
        if fed == Fed::Taken {
            point.place = self.next(place).unwrap_or(place);
        }
        fed
    }

    /// Parses on from `point` up to the token numbered `limit`. Gives the number of the token at
    /// which it stopped, or [`FINISHED`].
    pub fn reach(&mut self, point: &mut Point, limit: usize) -> usize {
        while self.index(point.place) < limit {
            match self.step(point) {
                Fed::Taken => {}
                Fed::Refused => break,
                Fed::Finished => return FINISHED,
            }
        }
        self.index(point.place)
    }

    /// Whether the parser takes `count` tokens from `point` on, or all that there are.
    pub fn confirms(&mut self, point: &Point, count: usize) -> bool {
        let limit = self.index(point.place) + count;
        self.reach(&mut point.clone(), limit) >= limit
    }

    /// The point before each token from the first, which `config` looks at, to the refused one.
    pub fn replay(&mut self, config: Config) -> Vec<Point> {
        let (mut history, mut point) = (Vec::new(), Point { config, place: Place(0) });
        loop {
            history.push(point.clone());
            if self.step(&mut point) != Fed::Taken {
                self.machine.work = 0;
                return history;
            }
        }
    }
}
