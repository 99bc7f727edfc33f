//! Common denominators of several approximate numbers at once (simultaneous Diophantine approximation).
//!
//! If each `a_i` is near `p_i/q`, then `(q*error, q*a_1 - p_1, q*a_2 - p_2, ...)` is a short vector of a
//! lattice. The numbers share one `q`, so each needs about half the digits that its continued fraction would.
//! Fractions give one short vector. Numbers that are rational combinations of `k` reals give `k` of like length.

use super::lll;
use crate::budget::{Budget, Stopped};
use crate::number::{Int, WideFloat};

/// The assumed error shrinks by this many bits at each stage, so that every reduction fits in doubles.
const STAGE_BITS: f64 = 6.0;
/// The longest row is scaled to this many bits, which leaves room in a word for the row operations.
const ROW_BITS: i64 = 44;
/// Once the first row is this many bits shorter than the second, a word holds too few of its bits to reduce by it.
const UNEQUAL_BITS: f64 = 36.0;

/// A lattice vector.
#[derive(Clone)]
pub(crate) struct Relation {
    pub(crate) denominator: Int,
    /// The residuals `q*a_i - p_i`.
    pub(crate) misses: Vec<Int>,
}

/// A basis that is reduced for a smaller error at each stage. Errors and lengths are binary logarithms.
pub(crate) struct DenominatorLattice {
    pub(crate) basis: Vec<Relation>,
    /// The lengths of its Gram-Schmidt vectors, up to a common factor.
    pub(crate) profile: Vec<f64>,
    errors: Vec<f64>,
    assumed_error: f64,
}

impl DenominatorLattice {
    /// Each of `numbers` is a value and its error, both counted in units of `1/one`.
    pub(crate) fn new(numbers: &[(&Int, f64)], one: &Int) -> Self {
        let unit_vector = |index| Relation {
            denominator: Int::ZERO,
            misses: lll::unit_row(index, numbers.len()).map(|entry| one * &entry.into()).collect(),
        };
        let misses = numbers.iter().map(|number| number.0.centered(one)).collect();
        let mut basis = vec![Relation { denominator: Int::ONE, misses }];
        basis.extend((0..numbers.len()).map(unit_vector));
        let errors = numbers.iter().map(|number| number.1).collect();
        Self { basis, profile: Vec::new(), errors, assumed_error: WideFloat::from(one).log2() }
    }

    /// Weighs the misses of each number by two to the power of its shift, at every stage.
    pub(crate) fn weighted(mut self, shifts: &[u64]) -> Self {
        for row in &mut self.basis {
            row.misses.iter_mut().zip(shifts).for_each(|(miss, &shift)| *miss = &*miss << shift);
        }
        Self { assumed_error: self.assumed_error + shifts.iter().copied().max().unwrap_or(0) as f64, ..self }
    }

    /// Reduces for the next stage. False once the least error is reached, or a row is too short to go on.
    pub(crate) fn advance(&mut self, budget: &Budget) -> Result<bool, Stopped> {
        let finest = self.errors.iter().copied().fold(f64::INFINITY, f64::min);
        let is_unequal = matches!(self.profile[..], [first, second, ..] if second - first > UNEQUAL_BITS);
        if self.assumed_error <= finest || is_unequal {
            return Ok(false);
        }
        self.assumed_error = finest.max(self.assumed_error - STAGE_BITS);
        let (size, error) = (self.basis.len(), self.assumed_error);
        let weights = self.errors.iter().map(|own| (error - own).min(0.0)).chain([error]);
        let weights: Vec<WideFloat> = weights.map(|bits| WideFloat::polar(bits, 0.0)).collect();
        let image = |row: &Relation| -> Vec<WideFloat> {
            let entries = row.misses.iter().chain([&row.denominator]);
            entries.zip(&weights).map(|(entry, weight)| WideFloat::from(entry) * *weight).collect()
        };
        let images: Vec<_> = self.basis.iter().map(image).collect();
        let top =
            images.iter().flatten().filter(|entry| !entry.is_zero()).map(|entry| entry.exponent()).max();
        let shift = ROW_BITS - top.unwrap_or(0);
        let row = |(index, image): (usize, &Vec<WideFloat>)| {
            let words = image.iter().map(|entry| entry.shifted(shift).to_complex().re as i64);
            words.chain(lll::unit_row(index, size)).collect()
        };
        let mut rows: Vec<Vec<i64>> = images.iter().enumerate().map(row).collect();
        budget.spend(20 * size.pow(3))?;
        let Ok(norms) = lll::reduce(&mut rows, budget) else { return budget.poll().map(|()| false) };
        self.profile = norms.iter().map(|norm| norm.log2() / 2.0).collect();
        self.basis = rows.iter().map(|row| self.combination(&row[size..])).collect();
        Ok(true)
    }

    fn combination(&self, multiples: &[i64]) -> Relation {
        let denominators = self.basis.iter().map(|row| std::slice::from_ref(&row.denominator));
        let misses = self.basis.iter().map(|row| &row.misses[..]);
        Relation {
            denominator: lll::combination(multiples, denominators, 1).remove(0),
            misses: lll::combination(multiples, misses, self.errors.len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    fn reduced(values: &[Int], bits: u64) -> DenominatorLattice {
        let numbers: Vec<_> = values.iter().map(|value| (value, 0.0)).collect();
        let mut lattice = DenominatorLattice::new(&numbers, &(&Int::ONE << bits));
        while lattice.advance(&Budget::unlimited()).unwrap() {}
        lattice
    }

    #[test]
    fn many_numbers_need_fewer_digits_than_one() {
        let mut rng = fastrand::Rng::with_seed(23);
        // One continued fraction would need twice the bits of the denominator.
        for (size, bits) in [(10, 17), (40, 52), (300, 350)] {
            let denominator = random_int(&mut rng, size).abs();
            let values: Vec<Int> =
                (0..8).map(|_| (&random_int(&mut rng, size) << bits).div_round(&denominator)).collect();
            assert_eq!(reduced(&values, bits).basis[0].denominator.abs(), denominator);
        }
    }

    #[test]
    fn numbers_made_of_one_real_give_two_short_rows() {
        let mut rng = fastrand::Rng::with_seed(24);
        let real = random_int(&mut rng, 50);
        let values: Vec<Int> = (0..6).map(|_| &real * &rng.i32(1..99).into()).collect();
        let profile = reduced(&values, 57).profile;
        assert!((profile[1] - profile[0]).abs() < 5.0 && profile[2] - profile[1] > 12.0, "{profile:?}");
    }
}
