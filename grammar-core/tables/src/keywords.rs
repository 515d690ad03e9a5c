//! Tells keywords from names with one hash and no branch.
//!
//! An automaton reads `while` and `whim` with a branch for each letter, and the processor guesses
//! many of them wrong. So a generated scanner finds the end of the word first. The word's bytes,
//! padded with zeros, are a 128-bit key. A multiplicative hash of the key picks a slot, the slot
//! names the only keyword that the word can be, and one comparison settles it.

use crate::lexer::UNREAD;
use alloc::vec;

/// The most bytes in a keyword. One byte fewer than a key holds, so that no longer word equals one.
pub const LONGEST: usize = 15;

table! {
    pub struct Keywords, KeywordsBuf {
        /// One cell.
        pub header: [Header],
        /// An index into `words` for each hash.
        pub slots: [u16],
        pub words: [Word],
    }
}

record! {
    pub struct Header {
        pub multiplier: u64,
        pub slot_bits: u8,
        /// This is set in every byte of a key. It is the bit between upper and lower case, or else 0.
        pub case_bit: u8,
    }
}

record! {
    pub struct Word {
        pub low: u64,
        pub high: u64,
        pub kind: u16,
        /// The kind of any other word with the same hash.
        pub otherwise: u16,
    }
}

impl Header {
    /// The key of the first `length` of `bytes`.
    #[inline(always)]
    fn key(self, bytes: &[u8; 16], length: usize) -> u128 {
        const MASKS: [u128; 17] = {
            let mut masks = [0; 17];
            let mut length = 1;
            while length <= 16 {
                masks[length] = u128::MAX >> (128 - 8 * length);
                length += 1;
            }
            masks
        };
        let folded = u128::from_le_bytes(*bytes) | u128::from_le_bytes([self.case_bit; 16]);
        folded & MASKS[length.min(16)]
    }

    #[inline(always)]
    fn slot(self, key: u128) -> usize {
        let mixed = key as u64 ^ ((key >> 64) as u64).rotate_left(5);
        (mixed.wrapping_mul(self.multiplier) >> (64 - self.slot_bits)) as usize
    }
}

impl<'t> Keywords<'t> {
    pub const fn new(mut bytes: &'t [u8]) -> Self {
        Self::read(&mut bytes)
    }

    /// The kind of the word `start..end` of `input`. It is [`UNREAD`] near the end of the input.
    #[inline(always)]
    pub fn kind(&self, input: &[u8], start: usize, end: usize) -> u16 {
        let Some(bytes) = input[start..].first_chunk() else { return UNREAD };
        let header = self.header.at(0);
        let key = header.key(bytes, end - start);
        let word = self.words.at(self.slots.at(header.slot(key)) as usize);
        let is_equal = (word.low == key as u64) & (word.high == (key >> 64) as u64);
        core::hint::select_unpredictable(is_equal, word.kind, word.otherwise)
    }
}

impl KeywordsBuf {
    /// The table for `keywords` with their kinds, in which any other word has the kind `name`.
    /// Keywords that still share a slot after some tries at a multiplier are [`UNREAD`].
    pub fn new(keywords: &[(&[u8], u16)], name: u16, case_bit: u8) -> Self {
        const TRIES: u64 = 32;
        const SLOTS_PER_KEYWORD: usize = 8;
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let slot_bits = (SLOTS_PER_KEYWORD * keywords.len()).next_power_of_two().ilog2() as u8;
        let attempt = |number: u64| {
            let multiplier = GOLDEN_RATIO.wrapping_mul(2 * number + 1);
            Self::with_header(Header { multiplier, slot_bits, case_bit }, keywords, name)
        };
        let mut best = attempt(0);
        for number in 1..TRIES {
            if best.collisions() == 0 {
                break;
            }
            let other = attempt(number);
            if other.collisions() < best.collisions() {
                best = other;
            }
        }
        best
    }

    /// The first two words stand for no keyword, and for several.
    const VACANT: u16 = 0;
    const SHARED: u16 = 1;

    fn with_header(header: Header, keywords: &[(&[u8], u16)], name: u16) -> Self {
        let always = |kind| Word { low: 0, high: 0, kind, otherwise: kind };
        let mut words = vec![always(name), always(UNREAD)];
        let mut slots = vec![Self::VACANT; 1 << header.slot_bits];
        for &(text, kind) in keywords {
            let mut bytes = [0; 16];
            bytes[..text.len()].copy_from_slice(text);
            let key = header.key(&bytes, text.len());
            let slot = &mut slots[header.slot(key)];
            *slot = if *slot == Self::VACANT { words.len() as u16 } else { Self::SHARED };
            words.push(Word { low: key as u64, high: (key >> 64) as u64, kind, otherwise: name });
        }
        KeywordsBuf { header: vec![header], slots, words }
    }

    fn collisions(&self) -> usize {
        self.slots.iter().filter(|&&slot| slot == Self::SHARED).count()
    }
}
