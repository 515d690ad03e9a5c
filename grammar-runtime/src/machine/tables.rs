//! The parser's tables, as `grammar_core::pack::parser` writes them.
//!
//! A parse is a postfix stream of 16-bit *events*: a token's kind, or the number of tokens plus
//! the number of a reduction. Every table starts with these sections:
//!
//! | Section | Content |
//! |---|---|
//! | 32-bit | `max_depth` |
//! | strings | how errors name each token |
//! | bytes | each token's traits: see [`Traits`] |
//! | 32-bit | for each reduction, the slots it takes, and above them its rule or [`NONE`] |
//! | 32-bit | the first state for each entry |
//! | strings | with `#[trace]`, a line for each event |
//! | sparse | the choices: LR actions or LL decisions |
//!
//! The rest is described in [`lr`](super::lr) and [`ll`](super::ll). A *sparse* matrix is three
//! sections, in the row-displacement form of Tarjan and Yao: each row's offset (32-bit), each
//! row's default (16-bit), and the overlaid cells (32-bit: the column, and above it the value).

use super::{Config, Fed, Frame, Level, ll, lr};
use crate::cells::{Cells, Sections, Strings};
use alloc::vec::Vec;

pub(crate) const END: u16 = 0;
pub(crate) const ERROR: u16 = 1;
/// No rule.
pub(crate) const NONE: u16 = u16::MAX;

pub struct Tables<'t> {
    pub(crate) max_depth: usize,
    pub(crate) names: Strings<'t>,
    traits: &'t [u8],
    reductions: Cells<'t, 4>,
    pub(crate) entries: Cells<'t, 4>,
    pub(crate) trace: Strings<'t>,
    pub(super) choices: Sparse<'t>,
    pub(super) ll: ll::Program<'t>,
    pub(super) lr: lr::Automaton<'t>,
    pub(super) engine: Engine,
}

/// The operations of one family. They are pointers so that a binary holds only those it uses.
pub(super) struct Engine {
    pub feed: fn(&Tables<'_>, &[u32], &mut Config, u16, &mut Vec<u16>) -> Fed,
    pub unwind: Unwind,
    pub is_ll: bool,
}

/// Adds the frames that a level of a stack stands for, innermost first, and gives the level around it.
type Unwind = fn(&Tables<'_>, &[u32], &Config, Level, &mut Vec<Frame>) -> Option<Level>;

impl<'t> Tables<'t> {
    pub const fn ll(bytes: &'t [u8]) -> Self {
        let mut sections = Sections(bytes);
        let mut tables = Self::new(&mut sections, ll::ENGINE);
        tables.ll = ll::Program::new(&mut sections);
        tables
    }

    pub const fn lr(bytes: &'t [u8]) -> Self {
        let mut sections = Sections(bytes);
        let mut tables = Self::new(&mut sections, lr::ENGINE);
        tables.lr = lr::Automaton::new(&mut sections);
        tables
    }

    const fn new(sections: &mut Sections<'t>, engine: Engine) -> Self {
        const NOTHING: &[u8] = &[0; 32];
        let max_depth = sections.bytes().first_chunk().expect("a table starts with its depth");
        Tables {
            max_depth: u32::from_le_bytes(*max_depth) as usize,
            names: sections.strings(),
            traits: sections.bytes(),
            reductions: sections.cells(),
            entries: sections.cells(),
            trace: sections.strings(),
            choices: Sparse::new(sections),
            ll: ll::Program::new(&mut Sections(NOTHING)),
            lr: lr::Automaton::new(&mut Sections(NOTHING)),
            engine,
        }
    }

    #[inline(always)]
    pub(crate) fn token_count(&self) -> u16 {
        self.traits.len() as u16
    }

    /// The kinds that the input can hold, the end last.
    pub(crate) fn input_kinds(&self) -> impl Iterator<Item = u16> + use<> {
        (ERROR + 1..self.token_count()).chain([END])
    }

    #[inline(always)]
    pub(crate) fn traits(&self, kind: u16) -> Traits {
        Traits(self.traits.get(usize::from(kind)).copied().unwrap_or(0))
    }

    pub(crate) fn has_error_rules(&self) -> bool {
        self.traits(ERROR).is_literal()
    }

    /// The slots that a reduction's event takes and the rule that it finishes. `None` for the
    /// events that only a trace has.
    #[inline(always)]
    pub(crate) fn reduction(&self, event: u16) -> Option<(usize, u16)> {
        let cell = self.reductions.get(usize::from(event - self.token_count()))?;
        Some((usize::from(cell as u16), (cell >> 16) as u16))
    }

    #[inline(always)]
    pub(super) fn reduction_count(&self) -> usize {
        self.reductions.len()
    }
}

/// Bit 0: a literal; for `error`, that the grammar uses it. Bit 1: an opening bracket. Bit 2: a closing one. Above: which pair.
#[derive(Clone, Copy)]
pub(crate) struct Traits(u8);

impl Traits {
    pub(crate) fn is_literal(self) -> bool {
        self.0 & 1 != 0
    }

    pub(crate) fn opens(self) -> bool {
        self.0 & 2 != 0
    }

    pub(crate) fn closes(self) -> bool {
        self.0 & 4 != 0
    }

    pub(crate) fn pair(self) -> u8 {
        self.0 >> 3
    }
}

pub(super) struct Sparse<'t> {
    offsets: Cells<'t, 4>,
    defaults: Cells<'t>,
    cells: Cells<'t, 4>,
}

impl<'t> Sparse<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Sparse { offsets: sections.cells(), defaults: sections.cells(), cells: sections.cells() }
    }

    #[inline(always)]
    pub(super) fn at(&self, row: usize, column: u16) -> u16 {
        let cell = self.cells.at(self.offsets.at(row) as usize + usize::from(column));
        let default = self.defaults.at(row);
        core::hint::select_unpredictable(cell as u16 == column, (cell >> 16) as u16, default)
    }
}
