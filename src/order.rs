//! Stable sorts for short lists.
//!
//! A standard sort is compiled anew for each comparison, and dozens of them add seconds to
//! the build. These share one sort of indices. A list that may be long, on a hot path, takes the standard sort.

use std::cmp::Ordering;

pub(crate) trait OrderBy<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Computes each key once.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> OrderBy<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        apply(self, &swaps);
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            apply(self, &sorting_swaps(keys.len(), &|a, b| keys[a].cmp(&keys[b])));
        }
    }
}

fn apply<T>(items: &mut [T], swaps: &[(usize, usize)]) {
    for &(a, b) in swaps {
        items.swap(a, b);
    }
}

/// The swaps that sort a list, whose items `compare` knows by their first places.
#[inline(never)]
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    if (1..length).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::with_capacity(length);
    // The item at `start` is carried round its cycle, and each swap puts another in its place.
    for start in 0..length {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in (0..40).chain([1000]) {
            for kinds in [1, 2, 5, 255] {
                let items: Vec<(u8, usize)> = (0..length).map(|index| (rng.u8(..kinds), index)).collect();
                let [mut standard, mut by_key, mut cached] = [(); 3].map(|()| items.clone());
                standard.sort_by_key(|item| item.0);
                by_key.order_by_key(|item| item.0);
                cached.order_by_cached_key(|item| item.0);
                assert_eq!((&by_key, &cached), (&standard, &standard));
            }
        }
    }
}
