//! Integer relations among numbers of any precision.
//!
//! A relation is a short row of a lattice that has the identity beside the numbers, scaled up. The scale
//! grows a few bits at a time, so that every reduction fits in words: gradual feeding (van Hoeij and Novocin).

use super::lll;
use crate::budget::{Budget, Stopped};
use crate::number::Int;

/// Each stage can make the basis this many bits less orthogonal, which `f64` must still resolve.
const STAGE_BITS: u64 = 24;
/// Longer rows are cut to this many bits, which leaves room in a word for the row operations.
const ROW_BITS: u64 = 52;

/// A sum modulo 2^128 has this many bits after the point. The 74 before the point are room for a stage and for
/// the rounding of the stage before.
const GUARD_BITS: u64 = 54;

pub(crate) struct RelationLattice {
    /// For each column, every number in units of `2^-bits`.
    columns: Vec<Vec<Int>>,
    bits: u64,
    /// How many leading bits of the numbers the rows are reduced for.
    fed: u64,
    /// The candidate relations. The *sums* of a row are its inner products with the columns, in units of `2^-fed`.
    rows: Vec<Vec<Int>>,
    /// The bits of the largest entry of a reduced row, with its sums.
    height: u64,
}

impl RelationLattice {
    /// A relation must hold in every one of `columns`, whose numbers are at most 1 in size.
    pub(crate) fn new(columns: Vec<Vec<Int>>, bits: u64) -> Self {
        let size = columns[0].len();
        let rows = (0..size).map(|row| lll::unit_row(row, size).map(Int::from).collect());
        Self { columns, bits, fed: 0, rows: rows.collect(), height: 1 }
    }

    /// The shortest row so far.
    pub(crate) fn shortest(&self) -> &[Int] {
        &self.rows[0]
    }

    /// Feeds stages until the shortest row may be a relation: it has outlasted a stage, or the bits are nearly used
    /// up. False if there is no further stage.
    pub(crate) fn settle(&mut self, most: u64, budget: &Budget) -> Result<bool, Stopped> {
        loop {
            let before = self.shortest().to_vec();
            if !self.advance(most, budget)? {
                return Ok(false);
            }
            let is_same = before.iter().zip(self.shortest()).all(|(old, new)| old.abs() == new.abs());
            if is_same || self.fed + STAGE_BITS >= most {
                return Ok(true);
            }
        }
    }

    /// Each row with its sums after it, if they fit in words. The sums are known to be small, so their terms are
    /// needed only modulo 2^128.
    fn images_in_words(&self) -> Option<Vec<Vec<i64>>> {
        if self.height + STAGE_BITS > ROW_BITS {
            return None;
        }
        let low_bits = |number: &Int| {
            let kept = number.shifted((self.fed + GUARD_BITS) as i64 - self.bits as i64);
            let [high, top] = [64, 128].map(|shift| &kept >> shift);
            let [low, high] =
                [&kept - &(&high << 64), &high - &(&top << 64)].map(|own| own.small().expect("it is a word"));
            high << 64 | low
        };
        let columns =
            Vec::from_iter(self.columns.iter().map(|column| Vec::from_iter(column.iter().map(low_bits))));
        let image = |row: &Vec<Int>| {
            let mut words =
                Vec::from_iter(row.iter().map(|entry| entry.small().expect("it is a word") as i64));
            for column in &columns {
                let terms =
                    column.iter().zip(&words).map(|(number, &times)| number.wrapping_mul(times.into()));
                let sum = terms.fold(0, i128::wrapping_add) >> GUARD_BITS;
                words.push(Some(sum).filter(|sum| sum.unsigned_abs() >> ROW_BITS == 0)? as i64);
            }
            Some(words)
        };
        self.rows.iter().map(image).collect()
    }

    /// The same for rows of any height, cut to words, and the number of bits cut. Cut rows no longer show the
    /// relation, so unit vectors after them record the row operations.
    fn images(&self) -> (Vec<Vec<i64>>, u64) {
        let image = |row: &Vec<Int>| -> Vec<Int> {
            let sums = self.columns.iter().map(|column| &Int::dot(row, column) >> (self.bits - self.fed));
            row.iter().cloned().chain(sums).collect()
        };
        let images: Vec<Vec<Int>> = self.rows.iter().map(image).collect();
        let cut = images.iter().flatten().map(Int::bits).max().unwrap_or(0).saturating_sub(ROW_BITS);
        let words = |(index, image): (usize, &Vec<Int>)| {
            let leading =
                image.iter().map(|entry| (entry >> cut).small().expect("it is cut to a word") as i64);
            leading.chain(lll::unit_row(index, if cut > 0 { images.len() } else { 0 })).collect()
        };
        (images.iter().enumerate().map(words).collect(), cut)
    }

    /// Feeds one more stage of bits, up to `most` in all. False if all are fed, or the reduction overflows a word.
    pub(crate) fn advance(&mut self, most: u64, budget: &Budget) -> Result<bool, Stopped> {
        if self.fed >= most {
            return Ok(false);
        }
        self.fed = most.min(self.fed + STAGE_BITS);
        let size = self.rows.len();
        budget.spend(size * size * (100 + self.bits as usize / 16))?;
        let (mut words, cut) = self.images_in_words().map_or_else(|| self.images(), |words| (words, 0));
        if lll::reduce(&mut words, budget).is_err() {
            return budget.spend(size.pow(3)).map(|()| false);
        }
        budget.spend(if cut > 0 { 50 * size.pow(3) } else { 0 })?;
        let combine = |row: &Vec<i64>| match cut {
            0 => row[..size].iter().map(|&entry| entry.into()).collect(),
            _ => lll::combination(&row[row.len() - size..], self.rows.iter().map(Vec::as_slice), size),
        };
        self.rows = words.iter().map(combine).collect();
        let largest = words.iter().flatten().map(|entry| entry.unsigned_abs()).max().unwrap_or(0);
        self.height = if cut > 0 { ROW_BITS } else { u64::from(largest.max(1).ilog2()) + 1 };
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn sums_modulo_a_power_of_two_are_the_full_ones() {
        let (mut rng, mut compared) = (fastrand::Rng::with_seed(2), 0);
        for (size, count) in [(3, 1), (8, 2), (20, 1)] {
            let columns =
                (0..count).map(|_| (0..size).map(|_| random_int(&mut rng, 300)).collect()).collect();
            let mut lattice = RelationLattice::new(columns, 300);
            while lattice.advance(240, &Budget::unlimited()).unwrap() {
                lattice.fed += STAGE_BITS;
                if let Some(fast) = lattice.images_in_words() {
                    let full = lattice.images().0;
                    assert!(fast.concat().iter().zip(full.concat()).all(|(a, b)| a.abs_diff(b) <= 1));
                    compared += 1;
                }
                lattice.fed -= STAGE_BITS;
            }
        }
        assert!(compared > 12, "{compared}");
    }

    #[test]
    fn a_planted_relation_is_the_shortest_row() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, height) in [(2, 200), (3, 90), (6, 8), (12, 40)] {
            let bits = size * (height + 4) + 20;
            let mut relation: Vec<Int> = (1..size).map(|_| random_int(&mut rng, height)).collect();
            let mut numbers: Vec<Int> = (1..size).map(|_| random_int(&mut rng, bits - 4)).collect();
            let last = (&Int::ONE << height) + &Int::ONE;
            numbers.push(-&Int::dot(&relation, &numbers).div_round(&last));
            relation.push(last);
            let mut lattice = RelationLattice::new(vec![numbers], bits);
            while lattice.advance(bits, &Budget::unlimited()).unwrap() {}
            assert_eq!(
                crate::poly::univariate::primitive(lattice.shortest()),
                crate::poly::univariate::primitive(&relation)
            );
        }
    }
}
