//! Groups symbols (characters, or bytes under `#[bytes]`) into the classes that automata read.
//!
//! The ends of all ranges cut the symbols into *runs*, and the runs that lie in the same sets form a class.
//! The patterns `[a-z]+` and `if` give four classes: `f`, `i`, the other letters, and everything else. Each
//! set refines the partition once, in time linear in the runs that it covers.

use super::ClassId;
use grammar_base::ids::{Id, IdVec};
use grammar_base::limits;

/// Ascending ranges of symbols, both ends included.
pub(super) type Ranges = Vec<(u32, u32)>;

/// Classes are numbered by how readable their samples are, so a search that tries them in order
/// finds readable examples.
#[derive(Clone, Debug)]
pub struct Alphabet {
    bytes: bool,
    /// The first symbol of each run of symbols of one class, ascending from 0.
    starts: Vec<u32>,
    classes: Vec<ClassId>,
    /// The classes of the first 256 symbols.
    low: Vec<ClassId>,
    non_ascii: Vec<ClassId>,
    samples: IdVec<ClassId, u32>,
}

impl Alphabet {
    /// The coarsest classes such that each of `sets` is a union of classes, and those unions. It
    /// gives up if the sets cut each other into too many pieces.
    pub(super) fn new(sets: &[Ranges], bytes: bool) -> Option<(Alphabet, Vec<Vec<ClassId>>)> {
        let limit = if bytes { 0x100 } else { char::MAX as u32 + 1 };
        let mut starts = vec![0, limit];
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.push(after(last));
        }
        starts.sort_unstable();
        starts.dedup();
        let mut covered = Vec::new();
        let mut steps = limits::LEXER_STEPS;
        for set in sets {
            let runs = runs_of(set, &starts);
            steps = steps.checked_sub(runs.last().map_or(0, |last| last + 1 - runs[0]))?;
            covered.push(runs);
        }

        // Each set splits the groups that it cuts across. `split[group]` is the last set that did,
        // and the group that it moved its own runs to.
        let mut groups = vec![0; starts.len() - 1];
        let mut split = vec![(usize::MAX, 0)];
        for (set, runs) in covered.iter().enumerate() {
            for &run in runs {
                if split[groups[run]].0 != set {
                    split[groups[run]] = (set, split.len());
                    split.push((usize::MAX, 0));
                }
                groups[run] = split[groups[run]].1;
            }
        }

        let mut best: Vec<Option<(u8, u32)>> = vec![None; split.len()];
        for (run, &group) in groups.iter().enumerate() {
            if best[group].is_none() || starts[run] < 0x100 {
                let candidate = most_readable(starts[run], starts[run + 1]);
                best[group] = Some(best[group].map_or(candidate, |old| old.min(candidate)));
            }
        }
        let mut ranked: Vec<_> = (0..best.len()).filter_map(|g| Some((best[g]?, g))).collect();
        ranked.sort_unstable();
        let mut samples = IdVec::new();
        let mut class_of_group = vec![ClassId(0); best.len()];
        for ((_, sample), group) in ranked {
            class_of_group[group] = samples.push(sample);
        }
        let classes: Vec<ClassId> = groups.iter().map(|&group| class_of_group[group]).collect();

        let unions = covered.iter().map(|runs| distinct(runs, &classes, samples.len())).collect();
        let high: Vec<usize> = (0..classes.len()).filter(|&run| starts[run + 1] > 0x80).collect();
        let non_ascii = distinct(&high, &classes, samples.len());
        starts.pop();
        let mut alphabet = Alphabet { bytes, starts, classes, low: Vec::new(), non_ascii, samples };
        alphabet.low = (0..0x100).map(|symbol| alphabet.class_of(symbol)).collect();
        Some((alphabet, unions))
    }

    /// Whether the symbols are bytes.
    pub fn is_bytes(&self) -> bool {
        self.bytes
    }

    pub fn class_count(&self) -> usize {
        self.samples.len()
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        self.samples.ids()
    }

    pub fn class_of(&self, symbol: u32) -> ClassId {
        self.classes[self.starts.partition_point(|&start| start <= symbol) - 1]
    }

    pub fn class_of_byte(&self, byte: u8) -> ClassId {
        self.low[byte as usize]
    }

    /// Every symbol, as ascending ranges `(first, last, class)`. Surrogates, which no text holds,
    /// go with U+D7FF.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32, ClassId)> {
        let last = if self.bytes { 0xFF } else { char::MAX as u32 };
        (0..self.starts.len()).map(move |run| {
            let last = self.starts.get(run + 1).map_or(last, |next| next - 1);
            (self.starts[run], last, self.classes[run])
        })
    }

    /// Appends the most readable member of `class` to `text`.
    pub fn write_sample(&self, class: ClassId, text: &mut Vec<u8>) {
        match char::from_u32(self.samples[class]) {
            Some(c) if !self.bytes => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            _ => text.push(self.samples[class] as u8),
        }
    }

    /// The classes that have members beyond ASCII.
    pub fn non_ascii(&self) -> &[ClassId] {
        &self.non_ascii
    }
}

/// The symbols that spell `text`.
pub(super) fn symbols(text: &str, bytes: bool) -> Vec<u32> {
    if bytes {
        text.bytes().map(u32::from).collect()
    } else {
        text.chars().map(u32::from).collect()
    }
}

fn after(symbol: u32) -> u32 {
    if symbol == 0xD7FF { 0xE000 } else { symbol + 1 }
}

/// The indices of the runs that make up `set`.
fn runs_of(set: &Ranges, starts: &[u32]) -> Vec<usize> {
    let mut runs = Vec::new();
    let mut run = set.first().map_or(0, |range| starts.partition_point(|&start| start < range.0));
    for &(first, last) in set {
        while starts[run] <= last {
            if starts[run] >= first {
                runs.push(run);
            }
            run += 1;
        }
    }
    runs
}

fn distinct(runs: &[usize], classes: &[ClassId], class_count: usize) -> Vec<ClassId> {
    let mut seen = vec![false; class_count];
    let mut found = Vec::new();
    for &run in runs {
        if !seen[classes[run].index()] {
            seen[classes[run].index()] = true;
            found.push(classes[run]);
        }
    }
    found
}

/// The rank and the symbol that reads best in `start..end`. Lower ranks are better.
fn most_readable(start: u32, end: u32) -> (u8, u32) {
    let rank = |symbol| match char::from_u32(symbol) {
        Some('a'..='z') => 0,
        Some('0'..='9') => 1,
        Some('A'..='Z') => 2,
        Some('!'..='~') => 3,
        Some(' ') => 4,
        Some('\n') => 5,
        Some('¡'..) => 6,
        _ => 7,
    };
    let candidates = start..end.min(start.max(0xFF) + 1);
    candidates.map(|symbol| (rank(symbol), symbol)).min().unwrap_or((u8::MAX, start))
}
