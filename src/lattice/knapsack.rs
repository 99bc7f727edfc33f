//! A lattice that holds the indicator vector of every true factor, and shrinks until it holds
//! little else.
//!
//! Each column gives every item a number modulo 1, such that the numbers of a true subset add
//! up to almost zero. Its digits are fed a few at a time, so all entries stay in words.

use rustc_hash::FxHashMap;

use super::lll;
use super::long_rows::rows_spanning_short_vectors;
use crate::budget::{Budget, Stopped};

pub(crate) struct Knapsack {
    items: usize,
    /// The digits not yet fed add at most this much to a column of a true vector: just over 1/2 for each item.
    /// The identity block is scaled by the same amount, so that both parts of a row count alike.
    weight: i64,
    /// Each row: a weighted combination of the items, then its entry in each column.
    basis: Vec<Vec<i64>>,
}

impl Knapsack {
    pub(crate) fn new(items: usize) -> Self {
        let weight = items as i64 * 33 / 64 + 2;
        let row = |item| lll::unit_row(item, items).map(|entry| entry * weight).collect();
        Self { items, weight, basis: (0..items).map(row).collect() }
    }

    /// Adds a column of zeros, and a row for its modulus.
    pub(crate) fn start_column(&mut self) {
        self.basis.iter_mut().for_each(|row| row.push(0));
        let mut modulus = vec![0; self.basis[0].len() - 1];
        modulus.push(1);
        self.basis.push(modulus);
    }

    /// Drops the latest column if it is zero in every remaining row.
    pub(crate) fn finish_column(&mut self) {
        if self.basis.iter().all(|row| row.last() == Some(&0)) {
            self.basis.iter_mut().for_each(|row| row.truncate(row.len() - 1));
        }
    }

    /// Appends one balanced digit in `base` to each item's number in the latest column.
    pub(crate) fn feed(&mut self, digits: &[i64], base: i64, budget: &Budget) -> Result<(), Stopped> {
        for row in &mut self.basis {
            let added: i128 = row.iter().zip(digits).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
            let entry = row.last_mut().expect("a column was started");
            *entry = i64::try_from(i128::from(*entry) * i128::from(base) + added / i128::from(self.weight))
                .map_err(|_| Stopped::Limit)?;
        }
        // No true vector has an entry beyond `weight`.
        let bound = self.weight * self.weight * self.basis[0].len() as i64;
        let norms = lll::reduce_roughly(&mut self.basis, budget)?;
        if norms.last().is_some_and(|&norm| norm > bound as f64) {
            let needed = rows_spanning_short_vectors(&self.basis, bound, budget)?;
            self.basis.truncate(needed.max(1));
        }
        Ok(())
    }

    /// The classes of items that have equal entries in every row, largest first. `None` while there are more classes
    /// than rows, since the indicator vectors of the classes cannot then all lie in the lattice.
    pub(crate) fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: FxHashMap<Vec<i64>, Vec<usize>> = FxHashMap::default();
        for item in 0..self.items {
            classes.entry(self.basis.iter().map(|row| row[item]).collect()).or_default().push(item);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort_by_key(|class| (std::cmp::Reverse(class.len()), class[0]));
        (classes.len() <= self.basis.len()).then_some(classes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_become_the_planted_subsets() {
        let planted = [vec![0, 3, 4, 8, 9], vec![1, 5, 7, 11], vec![2, 6, 10]];
        let (mut rng, mut knapsack) = (fastrand::Rng::with_seed(19), Knapsack::new(12));
        assert_eq!(knapsack.classes().unwrap().len(), 12);
        for _ in 0..3 {
            // Fractions of 2^64, which add up to a whole number over each subset.
            let mut values: Vec<i64> = (0..12).map(|_| rng.i64(..)).collect();
            for subset in &planted {
                values[subset[0]] =
                    subset[1..].iter().fold(0i64, |sum, &item| sum.wrapping_sub(values[item]));
            }
            knapsack.start_column();
            for _ in 0..4 {
                let next_digit = |value: &mut i64| {
                    let digit = ((*value >> 51) + 1) >> 1;
                    *value <<= 12;
                    digit
                };
                let digits: Vec<i64> = values.iter_mut().map(next_digit).collect();
                knapsack.feed(&digits, 1 << 12, &Budget::unlimited()).unwrap();
            }
            knapsack.finish_column();
        }
        assert_eq!(knapsack.classes().unwrap(), planted);
    }
}
