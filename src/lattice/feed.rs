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

pub(crate) struct RelationLattice {
    /// For each column, every number in units of `2^-bits`.
    columns: Vec<Vec<Int>>,
    bits: u64,
    /// The leading bits of the numbers that the rows are reduced for.
    fed: u64,
    rows: Vec<Vec<Int>>,
}

fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    a.iter().zip(b).for_each(|(a, b)| sum += &(a * b));
    sum
}

impl RelationLattice {
    /// A relation must hold in every one of `columns`, whose numbers are at most 1 in size.
    pub(crate) fn new(columns: Vec<Vec<Int>>, bits: u64) -> Self {
        let size = columns[0].len();
        let rows = (0..size).map(|row| lll::unit_row(row, size).map(Int::from).collect());
        Self { columns, bits, fed: 0, rows: rows.collect() }
    }

    /// The shortest row so far.
    pub(crate) fn shortest(&self) -> &[Int] {
        &self.rows[0]
    }

    /// Feeds one more stage of bits, up to `most` in all. False if all are fed, or the reduction overflows a word.
    pub(crate) fn advance(&mut self, most: u64, budget: &Budget) -> Result<bool, Stopped> {
        if self.fed >= most {
            return Ok(false);
        }
        self.fed = most.min(self.fed + STAGE_BITS);
        let size = self.rows.len();
        budget.spend(size * size * (100 + self.bits as usize / 16))?;
        let image = |row: &Vec<Int>| -> Vec<Int> {
            let sums = self.columns.iter().map(|column| &dot(row, column) >> (self.bits - self.fed));
            row.iter().cloned().chain(sums).collect()
        };
        let images: Vec<Vec<Int>> = self.rows.iter().map(image).collect();
        let cut = images.iter().flatten().map(Int::bits).max().unwrap_or(0).saturating_sub(ROW_BITS);
        // Rows that are cut no longer show the relation, so unit vectors after them record the row operations.
        let words = |(index, image): (usize, &Vec<Int>)| {
            let leading =
                image.iter().map(|entry| (entry >> cut).small().expect("it is cut to a word") as i64);
            leading.chain(lll::unit_row(index, if cut > 0 { size } else { 0 })).collect()
        };
        let mut words: Vec<Vec<i64>> = images.iter().enumerate().map(words).collect();
        if lll::reduce(&mut words, budget).is_err() {
            return budget.spend(size.pow(3)).map(|()| false);
        }
        budget.spend(if cut > 0 { 50 * size.pow(3) } else { 0 })?;
        let combine = |row: &Vec<i64>| {
            if cut == 0 {
                return row[..size].iter().map(|&entry| entry.into()).collect();
            }
            let mut sum = vec![Int::ZERO; size];
            for (&times, old) in
                row[row.len() - size..].iter().zip(&self.rows).filter(|(times, _)| **times != 0)
            {
                sum.iter_mut().zip(old).for_each(|(sum, entry)| *sum += &(entry * &times.into()));
            }
            sum
        };
        self.rows = words.iter().map(combine).collect();
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn a_planted_relation_is_the_shortest_row() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, height) in [(2, 200), (3, 90), (6, 8), (12, 40)] {
            let bits = size * (height + 4) + 20;
            let mut relation: Vec<Int> = (1..size).map(|_| random_int(&mut rng, height)).collect();
            let mut numbers: Vec<Int> = (1..size).map(|_| random_int(&mut rng, bits - 4)).collect();
            let last = (&Int::ONE << height) + &Int::ONE;
            numbers.push(-&dot(&relation, &numbers).div_round(&last));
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
