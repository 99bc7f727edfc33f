//! Polynomials modulo a power of a small prime, as digits in that base.
//!
//! Lowering the precision drops rows, and dividing by the prime shifts them, so no long integer is ever divided.

use std::ops::Range;

use multiversion::multiversion;

use super::convolve::convolve;
use super::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::univariate::trimmed;

/// The most coefficients times digits in one polynomial. Up to this, products of halved residues are exact.
pub(crate) const LARGEST_PADIC: usize = 1 << 22;

/// One row of `length` coefficients for each digit, lowest first. Missing higher digits are zero.
#[derive(Clone)]
pub(crate) struct Padic {
    ring: SmallPrime,
    pub(crate) length: usize,
    values: Vec<f64>,
}

impl Padic {
    /// With zeros at the top, up to `length`.
    pub(super) fn of_residues(ring: SmallPrime, poly: &[f64], length: usize) -> Self {
        Self {
            ring,
            length,
            values: poly.iter().copied().chain(std::iter::repeat(0.0)).take(length).collect(),
        }
    }

    pub(crate) fn of_integers(ring: SmallPrime, poly: &[Int], digits: usize) -> Self {
        let (length, prime, radix) = (poly.len(), ring.prime as i64, Radix::new(ring, digits));
        let (mut values, modulus) = (vec![0.0; length * digits], Int::from(prime).pow(digits as u32));
        for (power, coefficient) in poly.iter().enumerate() {
            radix.split(coefficient % &modulus, radix.powers.len(), 0, &mut |first, mut word| {
                for digit in first..digits.min(first + radix.chunk) {
                    (values[digit * length + power], word) = ((word % prime) as f64, word / prime);
                }
            });
        }
        Self { ring, length, values }.carried()
    }

    /// The coefficients, each of least magnitude.
    pub(crate) fn integers(&self) -> Vec<Int> {
        let (prime, radix) = (self.ring.prime as i64, Radix::new(self.ring, self.digits()));
        let word =
            |digits: &[f64]| Int::from(digits.iter().rfold(0, |sum, &digit| sum * prime + digit as i64));
        let integer = |power: usize| {
            radix.join(Vec::from_iter(self.digits_of(power)).chunks(radix.chunk).map(word).collect())
        };
        (0..self.length).map(integer).collect()
    }

    pub(crate) fn digits_of(&self, power: usize) -> impl DoubleEndedIterator<Item = f64> {
        self.values[power..].iter().step_by(self.length).copied()
    }

    pub(crate) fn digits(&self) -> usize {
        self.values.len() / self.length
    }

    /// Whether no coefficient needs the highest digit.
    pub(crate) fn has_digit_to_spare(&self) -> bool {
        self.values[self.values.len() - self.length..].iter().all(|&digit| digit == 0.0)
    }

    pub(crate) fn residues(&self) -> SmallPoly {
        trimmed(self.values[..self.length].to_vec())
    }

    fn rows(&self) -> std::slice::Chunks<'_, f64> {
        self.values.chunks(self.length)
    }

    /// The coefficients in `powers`, as a polynomial of their own. Missing ones are zero.
    pub(crate) fn part(&self, powers: Range<usize>) -> Self {
        let mut values = vec![0.0; powers.len() * self.digits()];
        let present = powers.start.min(self.length)..powers.end.min(self.length);
        for (new, old) in values.chunks_mut(powers.len()).zip(self.rows()) {
            new[..present.len()].copy_from_slice(&old[present.clone()]);
        }
        Self { length: powers.len(), values, ..*self }
    }

    pub(crate) fn reversed(mut self) -> Self {
        self.values.chunks_mut(self.length).for_each(<[f64]>::reverse);
        self
    }

    /// `self` must not be constant.
    pub(crate) fn derivative(&self) -> Self {
        let values = self
            .rows()
            .flat_map(|row| row.iter().enumerate().skip(1).map(|(power, value)| value * power as f64));
        Self { length: self.length - 1, values: values.collect(), ..*self }.carried()
    }

    /// `self + sign * other * p^shift`, to `digits` digits.
    pub(super) fn plus(&self, sign: f64, other: &Self, shift: usize, digits: usize) -> Self {
        let length = self.length.max(other.length);
        let mut values = self.part(0..length).values;
        values.resize(length * digits, 0.0);
        for (sums, row) in values.chunks_mut(length).skip(shift).zip(other.rows()) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += sign * value);
        }
        Self { length, values, ..*self }.carried()
    }

    /// The exact quotient by `p^shift`.
    pub(super) fn over_power(mut self, shift: usize) -> Self {
        debug_assert!(self.values[..shift * self.length].iter().all(|&digit| digit == 0.0));
        self.values.drain(..shift * self.length);
        self
    }

    /// `self` times a constant, to as many digits. Blocks of coefficients keep each transform short.
    pub(super) fn scaled(mut self, constant: &Self, budget: &Budget) -> Result<Self, Stopped> {
        /// Coefficients times digits in a block, which then stays in the cache.
        const BLOCK: usize = 1 << 15;
        let width = BLOCK.div_ceil(self.digits());
        for start in (0..self.length).step_by(width) {
            budget.poll()?;
            let block = self.part(start..self.length.min(start + width)).times(constant, self.digits());
            for (row, new) in self.values.chunks_mut(self.length).zip(block.rows()) {
                row[start..start + new.len()].copy_from_slice(new);
            }
        }
        Ok(self)
    }

    pub(crate) fn times(&self, other: &Self, digits: usize) -> Self {
        self.product_part(other, 0..self.length + other.length - 1, digits)
    }

    /// The coefficients in `powers` of the product, to `digits` digits. One long product does them all (Kronecker).
    pub(crate) fn product_part(&self, other: &Self, powers: Range<usize>, digits: usize) -> Self {
        let (ring, length) = (self.ring, powers.len());
        let lengths = [self, other].map(|factor| factor.length.min(powers.end));
        // The top of one row may run into the next, as long as it stays below the powers that are wanted.
        let stride = powers.end.max((lengths[0] + lengths[1] - 1).saturating_sub(powers.start));
        let counts = [self, other].map(|factor| factor.digits().min(digits));
        let [a, b] = [(self, 0), (other, 1)].map(|(factor, side)| {
            let mut spread = vec![0.0; (counts[side] - 1) * stride + lengths[side]];
            for (new, old) in spread.chunks_mut(stride).zip(factor.rows()) {
                new[..lengths[side]].copy_from_slice(&old[..lengths[side]]);
            }
            spread
        });
        let entries = [0, 1].map(|side| counts[side] * lengths[side]);
        let mut values = vec![0.0; length * digits];
        for (weight, plane) in convolve(&a, &b, entries, ring.largest()) {
            let wanted = plane.get(powers.start..).unwrap_or_default();
            add_plane(ring, &mut values, length, weight, wanted, stride);
        }
        Self { ring, length, values }.carried()
    }

    /// The first `length` coefficients of `1 / self`, whose constant term the prime does not divide. By Newton's iteration.
    pub(crate) fn inverse_series(
        &self,
        length: usize,
        digits: usize,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let is_one =
            || self.digits_of(0).zip(0..).all(|(digit, place)| digit == f64::from(u8::from(place == 0)));
        let rough = match (length, digits) {
            (1, _) if digits == 1 || is_one() => {
                return Ok(Self::of_residues(self.ring, &[self.ring.inverse(self.values[0])], 1));
            }
            (1, _) => self.inverse_series(1, digits.div_ceil(2), budget)?,
            _ => self.inverse_series(length.div_ceil(2), digits, budget)?,
        };
        budget.poll()?;
        let one = Self::of_residues(self.ring, &[1.0], 1);
        let error = self.product_part(&rough, 0..length, digits).plus(-1.0, &one, 0, digits);
        budget.poll()?;
        Ok(rough.plus(-1.0, &rough.product_part(&error, 0..length, digits), 0, digits))
    }

    /// With every digit reduced, and its excess carried to the next.
    fn carried(mut self) -> Self {
        carry(self.ring, &mut self.values, self.length);
        self
    }
}

/// Cuts a long integer into words of digits, and joins them, by halves.
struct Radix {
    /// The digits in a word.
    chunk: usize,
    /// The base of one word, of two, of four and so on.
    powers: Vec<Int>,
}

impl Radix {
    fn new(ring: SmallPrime, digits: usize) -> Self {
        let (chunk, mut powers) = ((62.0 / ring.prime.log2()) as usize, Vec::<Int>::new());
        while chunk << powers.len() < digits {
            let word = || (ring.prime as i64).pow(chunk as u32).into();
            powers.push(powers.last().map_or_else(word, |last| last * last));
        }
        Self { chunk, powers }
    }

    /// Visits each nonzero word of a `value` of up to 2^`level` words, with the place of its `first` digit.
    fn split(&self, value: Int, level: usize, first: usize, visit: &mut impl FnMut(usize, i64)) {
        match level.checked_sub(1) {
            _ if value.is_zero() => {}
            None => visit(first, value.small().expect("it is below a word") as i64),
            Some(below) => {
                let (high, low) = value.div_rem(&self.powers[below]);
                self.split(low, below, first, visit);
                self.split(high, below, first + (self.chunk << below), visit);
            }
        }
    }

    fn join(&self, mut words: Vec<Int>) -> Int {
        for base in &self.powers {
            let joined = |pair: &[Int]| pair.iter().rfold(Int::ZERO, |sum, word| sum * base + word);
            words = words.chunks(2).map(joined).collect();
        }
        words.pop().unwrap_or_default()
    }
}

/// Adds `weight` times the rows of `plane`, which start `stride` apart.
#[multiversion(targets("x86_64+avx2+fma"))]
fn add_plane(ring: SmallPrime, sums: &mut [f64], length: usize, weight: f64, plane: &[f64], stride: usize) {
    for (start, row) in (0..sums.len()).step_by(length).zip(plane.chunks(stride)) {
        let (own, higher) = sums[start..].split_at_mut(length);
        if weight == 1.0 {
            own.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
            continue;
        }
        // Times the weight, the whole value would not fit in a double.
        own.iter_mut().zip(row).for_each(|(sum, &value)| *sum += weight * ring.reduce(value));
        higher
            .iter_mut()
            .zip(row)
            .take(length)
            .for_each(|(sum, &value)| *sum += weight * ring.split(value).0);
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn carry(ring: SmallPrime, sums: &mut [f64], length: usize) {
    let mut carries = vec![0.0; length];
    for row in sums.chunks_mut(length) {
        row.iter_mut().zip(&mut carries).for_each(|(sum, carry)| (*carry, *sum) = ring.split(*sum + *carry));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::univariate::product_coefficient;
    use crate::testing::random_int;

    #[test]
    fn long_integers_are_scaled_in_blocks() {
        let (mut rng, ring, digits) =
            (fastrand::Rng::with_seed(2), SmallPrime::from(4096).next().unwrap(), 350);
        let (poly, constant) =
            (Vec::from_iter((0..100).map(|_| random_int(&mut rng, 2000))), random_int(&mut rng, 2000));
        let [long, short] =
            [&poly[..], std::slice::from_ref(&constant)].map(|own| Padic::of_integers(ring, own, digits));
        let found = long.scaled(&short, &Budget::unlimited()).unwrap().integers();
        assert_eq!(found, Vec::from_iter(poly.iter().map(|value| value * &constant)));
    }

    #[test]
    fn a_part_of_a_product_agrees_with_that_of_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..60 {
            let (ring, digits) =
                (SmallPrime::from([4096, 4_000_000][round % 2]).next().unwrap(), rng.usize(1..20));
            let [a, b]: [Vec<Int>; 2] =
                [0; 2].map(|_| (0..rng.usize(1..40)).map(|_| random_int(&mut rng, 300)).collect());
            let (start, modulus) = (rng.usize(..a.len()), Int::from(ring.prime as u64).pow(digits as u32));
            let powers = start..start + rng.usize(1..50);
            let product = Padic::of_integers(ring, &a, digits).product_part(
                &Padic::of_integers(ring, &b, digits),
                powers.clone(),
                digits,
            );
            assert!(
                powers.zip(product.integers()).all(|(power, found)| {
                    modulus.divides(&(found - &product_coefficient(&a, &b, power)))
                })
            );
        }
    }
}
