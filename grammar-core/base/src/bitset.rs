//! Sets of ids, one bit each. Macros run unoptimised, so the hot loops here avoid iterators.

use crate::ids::Id;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

/// A growable set. Its last word is never zero, so equal sets have equal words.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I> {
    words: Vec<u64>,
    ids: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    pub const fn new() -> Self {
        BitSet { words: Vec::new(), ids: PhantomData }
    }

    /// Returns whether `id` is new.
    pub fn insert(&mut self, id: I) -> bool {
        let word = id.index() / 64;
        let bit = 1 << (id.index() % 64);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let word = &mut self.words[word];
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub fn remove(&mut self, id: I) {
        if let Some(word) = self.words.get_mut(id.index() / 64) {
            *word &= !(1 << (id.index() % 64));
            self.trim();
        }
    }

    pub fn contains(&self, id: I) -> bool {
        let words = self.words.as_slice();
        let index = id.index();
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let theirs = other.words.as_slice();
        if self.words.len() < theirs.len() {
            self.words.resize(theirs.len(), 0);
        }
        let ours = self.words.as_mut_slice();
        let mut added = 0;
        let mut index = 0;
        while index < theirs.len() {
            added |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
            index += 1;
        }
        added != 0
    }

    pub fn subtract(&mut self, other: &Self) {
        for (ours, theirs) in self.words.iter_mut().zip(&other.words) {
            *ours &= !theirs;
        }
        self.trim();
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(a, b)| a & b).collect();
        let mut common = BitSet { words, ids: PhantomData };
        common.trim();
        common
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone {
        let words = self.words.as_slice();
        let mut next = 0;
        let mut bits = 0u64;
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *words.get(next)?;
                next += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }
}

impl<I: Id> Default for BitSet<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Id> Extend<I> for BitSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        let mut set = Self::new();
        set.extend(ids);
        set
    }
}

impl<I: Id + Debug> Debug for BitSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
