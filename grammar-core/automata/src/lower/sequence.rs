//! A right-hand side while it is being written.

use crate::bnf::{ForkMark, Inlined, Symbol, Value};
use grammar_base::model::{Alternative, Item, LevelId, Place};

/// The symbols so far, with the values of the items that are used.
#[derive(Clone, Default)]
pub struct Sequence {
    pub symbols: Vec<Symbol>,
    pub places: Vec<Place>,
    pub values: Vec<Value>,
    pub inlined: Vec<Inlined>,
    pub levels: LevelSources,
    /// LL: the choices that were written out on the way here.
    pub turns: Vec<Turn>,
    /// LR: the parts that are marked `#[fork]`.
    pub forks: Vec<ForkMark>,
}

/// What sets the precedence of a sequence.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct LevelSources {
    pub last_token: Option<LevelId>,
    /// The level of a `#[prec]`, which overrides that of the last token. `Some(None)` is `#[prec()]`.
    pub prec: Option<Option<LevelId>>,
}

impl LevelSources {
    pub fn level(self) -> Option<LevelId> {
        self.prec.unwrap_or(self.last_token)
    }

    pub fn within(self, alternative: &Alternative) -> LevelSources {
        LevelSources {
            prec: alternative.prec.as_ref().map(|prec| prec.level).or(self.prec),
            ..self
        }
    }
}

/// One way to go at a choice that is written out.
#[derive(Clone, Copy, PartialEq)]
pub struct Turn {
    /// How many symbols come before the choice.
    pub slot: usize,
    pub choice: Place,
    pub way: usize,
}

/// Where the items of an alternative begin in a [`Sequence`].
#[derive(Clone, Copy, Default)]
pub struct Start {
    pub slot: usize,
    pub value: usize,
    pub part: usize,
}

impl Sequence {
    /// An empty sequence for a helper that stands at the end of this one.
    pub fn continuation(&self) -> Sequence {
        Sequence { levels: self.levels, ..Sequence::default() }
    }

    /// Begins the items of `alternative`.
    pub fn enter(&mut self, alternative: &Alternative) -> Start {
        self.levels = self.levels.within(alternative);
        Start { slot: self.symbols.len(), value: self.values.len(), part: self.parts() }
    }

    /// Its length, if each inlined rule counts as one.
    pub fn parts(&self) -> usize {
        let joined: usize = self.inlined.iter().map(|inlined| inlined.parts).sum();
        self.symbols.len() + self.inlined.len() - joined
    }

    /// Adds a symbol, and its value if that is `used`.
    pub fn push(&mut self, symbol: Symbol, place: Place, used: bool) {
        if used {
            self.values.push(Value::Input(self.symbols.len()));
        }
        self.symbols.push(symbol);
        self.places.push(place);
    }

    /// Notes the `mark` of an alternative or an item, which began at the symbol `first` and ends here.
    pub fn mark_fork(&mut self, mark: Option<Place>, first: usize, is_alternative: bool) {
        let symbols = first..self.symbols.len();
        if let Some(place) = mark.filter(|_| is_alternative || !symbols.is_empty()) {
            self.forks.push(ForkMark { symbols, is_alternative, place });
        }
    }

    pub fn wrap_value(&mut self, wrap: impl FnOnce(Box<Value>) -> Value) {
        let value = self.values.pop().expect("a used item leaves a value");
        self.values.push(wrap(Box::new(value)));
    }

    /// Gives the last value its span if `item`, which began at `first_slot`, is bound with `@`.
    pub fn bind(&mut self, item: &Item, used: bool, first_slot: usize) {
        if used && item.binding.as_ref().is_some_and(|binding| binding.spanned) {
            let slots = first_slot..self.symbols.len();
            self.wrap_value(|value| Value::Spanned(value, slots));
        }
    }
}
