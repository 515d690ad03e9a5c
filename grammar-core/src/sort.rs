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

/// The swaps that sort `len` items, by merging their indices.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let (mut sorted, mut merged, mut width): (Vec<usize>, _, _) =
        ((0..len).collect(), vec![0; len], 1);
    while width < len {
        let (from, to, mut next) = (sorted.as_slice(), merged.as_mut_slice(), 0);
        while next < len {
            let (middle, end) = (len.min(next + width), len.min(next + 2 * width));
            let (mut left, mut right) = (next, middle);
            while next < end {
                let is_left =
                    right == end || (left < middle && compare(from[left], from[right]).is_le());
                let side = if is_left { &mut left } else { &mut right };
                to[next] = from[*side];
                (*side, next) = (*side + 1, next + 1);
            }
        }
        (sorted, merged, width) = (merged, sorted, 2 * width);
    }
    // Each cycle of the permutation is walked once.
    let mut swaps = Vec::new();
    for start in 0..len {
        let mut at = start;
        while sorted[at] != start {
            swaps.push((at, sorted[at]));
            at = std::mem::replace(&mut sorted[at], at);
        }
        sorted[at] = at;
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
