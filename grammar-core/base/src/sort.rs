//! A stable sort that is compiled once. Each use of the standard ones compiles a large algorithm
//! anew, which together came to a seventh of the code that a user's build makes from this crate.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order(&mut self)
    where
        T: Ord;

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        let swaps = swaps(self.len(), &|a, b| self[a].cmp(&self[b]));
        apply(self, &swaps);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let swaps = swaps(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        apply(self, &swaps);
    }
}

fn apply<T>(items: &mut [T], swaps: &[(usize, usize)]) {
    for &(a, b) in swaps {
        items.swap(a, b);
    }
}

/// The swaps that sort `len` items.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    // `sources[i]` is the index of the item that belongs at `i`.
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));

    // Each cycle of that permutation is walked once, and every place on it is marked as done.
    let mut swaps = Vec::new();
    for start in 0..len {
        let mut at = start;
        while sources[at] != start {
            let source = sources[at];
            swaps.push((at, source));
            sources[at] = at;
            at = source;
        }
        sources[at] = at;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut ours: Vec<(u8, usize)> = (0..len).map(|index| (rng.u8(..20), index)).collect();
            let mut theirs = ours.clone();
            ours.order_by_key(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);
            ours.reverse();
            ours.order();
            assert_eq!(ours, theirs);
        }
    }
}
