//! Products, remainders and greatest common divisors modulo a small prime.

use multiversion::multiversion;

use super::convolve::{Planes, convolve};
use crate::number::Int;
use crate::poly::multiply::fourier::nearest_whole;
use crate::poly::univariate::trimmed;

/// Primes stay below this. Residues are then at most 2^21 in size, so that 500 products add up exactly.
pub(crate) const PRIME_LIMIT: u64 = 1 << 22;
/// Steps of a division after which its sums are reduced.
const LAZY_STEPS: usize = 256;

/// Coefficients from the constant term up, with no zeros at the top.
pub(crate) type SmallPoly = Vec<f64>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SmallPrime {
    pub(crate) prime: f64,
    reciprocal: f64,
}

impl SmallPrime {
    /// In increasing order, from `least` on.
    pub(crate) fn from(least: u64) -> impl Iterator<Item = Self> {
        let primes =
            (least.max(3) | 1..PRIME_LIMIT).step_by(2).filter(|&odd| primal_check::miller_rabin(odd));
        primes.map(|prime| Self { prime: prime as f64, reciprocal: 1.0 / prime as f64 })
    }

    /// No residue is larger.
    pub(super) fn largest(self) -> f64 {
        self.prime / 2.0 + 1.0
    }

    /// The quotient and the residue of a value below 2^51.
    #[inline(always)]
    pub(super) fn split(self, value: f64) -> (f64, f64) {
        let quotient = nearest_whole(value * self.reciprocal);
        (quotient, value - quotient * self.prime)
    }

    #[inline(always)]
    pub(crate) fn reduce(self, value: f64) -> f64 {
        self.split(value).1
    }

    pub(crate) fn of(self, value: &Int) -> f64 {
        self.reduce(value.residue(self.prime as u64) as f64)
    }

    pub(crate) fn random(self, rng: &mut fastrand::Rng) -> f64 {
        self.reduce(rng.u32(..self.prime as u32).into())
    }

    pub(crate) fn pow(self, base: f64, exponent: u64) -> f64 {
        (0..64 - exponent.leading_zeros()).rev().fold(1.0, |power, bit| {
            let square = self.reduce(power * power);
            if exponent >> bit & 1 == 1 { self.reduce(square * base) } else { square }
        })
    }

    /// `value` must not be zero.
    pub(crate) fn inverse(self, value: f64) -> f64 {
        let (mut remainders, mut factors) = ((self.prime as i32, value as i32), (0, 1));
        while remainders.1.abs() > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        self.reduce((factors.1 * remainders.1).into())
    }

    pub(crate) fn image(self, poly: &[Int]) -> SmallPoly {
        trimmed(poly.iter().map(|coefficient| self.of(coefficient)).collect())
    }

    /// The polynomial of the residues of `sums`, which are below 2^51.
    pub(crate) fn reduced(self, mut sums: Vec<f64>) -> SmallPoly {
        reduce_all(self, &mut sums);
        trimmed(sums)
    }

    pub(super) fn scaled(self, poly: &[f64], factor: f64) -> SmallPoly {
        self.reduced(poly.iter().map(|value| value * factor).collect())
    }

    pub(crate) fn monic(self, poly: &[f64]) -> SmallPoly {
        poly.last().map_or_else(Vec::new, |&lead| self.scaled(poly, self.inverse(lead)))
    }

    /// `a + factor * b`.
    pub(crate) fn plus_multiple(self, a: &[f64], factor: f64, b: &[f64]) -> SmallPoly {
        let mut sums = a.to_vec();
        sums.resize(a.len().max(b.len()), 0.0);
        sums.iter_mut().zip(b).for_each(|(sum, value)| *sum += factor * value);
        self.reduced(sums)
    }

    pub(super) fn derivative(self, poly: &[f64]) -> SmallPoly {
        self.reduced(poly.iter().enumerate().skip(1).map(|(power, value)| value * power as f64).collect())
    }

    /// The residues of a product at the places in `range`, zeros included.
    pub(super) fn residues(self, mut planes: Planes, range: std::ops::Range<usize>) -> Vec<f64> {
        let mut sums = planes.swap_remove(0).1;
        sums.truncate(range.end);
        sums.drain(..range.start);
        for (weight, plane) in planes {
            sums.iter_mut()
                .zip(&plane[range.start..])
                .for_each(|(sum, &value)| *sum += weight * self.reduce(value));
        }
        reduce_all(self, &mut sums);
        sums
    }

    pub(crate) fn product(self, a: &[f64], b: &[f64]) -> SmallPoly {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        trimmed(self.residues(convolve(a, b, [a.len(), b.len()], self.largest()), 0..a.len() + b.len() - 1))
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    pub(super) fn divide(self, dividend: &[f64], divisor: &[f64]) -> (SmallPoly, SmallPoly) {
        let mut both = dividend.to_vec();
        divide_in_place(self, &mut both, divisor);
        let quotient = both.split_off(both.len().min(divisor.len() - 1));
        (quotient, trimmed(both))
    }

    pub(crate) fn remainder(self, dividend: &[f64], divisor: &[f64]) -> SmallPoly {
        self.divide(dividend, divisor).1
    }

    /// Monic, unless both are zero.
    pub(crate) fn gcd(self, a: &[f64], b: &[f64]) -> SmallPoly {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            divide_in_place(self, &mut a, &b);
            a.truncate(b.len() - 1);
            a = std::mem::replace(&mut b, trimmed(a));
        }
        self.monic(&a)
    }

    pub(crate) fn is_square_free(self, poly: &[f64]) -> bool {
        self.gcd(poly, &self.derivative(poly)).len() == 1
    }

    /// For `poly` coprime to `modulus`.
    pub(super) fn inverse_modulo(self, poly: &[f64], modulus: &[f64]) -> SmallPoly {
        let (mut remainders, mut factors) =
            ((modulus.to_vec(), self.remainder(poly, modulus)), (Vec::new(), vec![1.0]));
        while remainders.1.len() > 1 {
            let (quotient, next) = self.divide(&remainders.0, &remainders.1);
            let factor = self.plus_multiple(&factors.0, -1.0, &self.product(&quotient, &factors.1));
            (remainders, factors) = ((remainders.1, next), (factors.1, factor));
        }
        self.scaled(&factors.1, self.inverse(remainders.1[0]))
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn reduce_all(ring: SmallPrime, sums: &mut [f64]) {
    sums.iter_mut().for_each(|sum| *sum = ring.reduce(*sum));
}

/// Leaves the remainder below the degree of `divisor`, and the quotient from there on.
#[multiversion(targets("x86_64+avx2+fma"))]
fn divide_in_place(ring: SmallPrime, sums: &mut [f64], divisor: &[f64]) {
    let (&lead, lower) = divisor.split_last().expect("the divisor is not zero");
    let inverse = if lead == 1.0 { 1.0 } else { ring.inverse(lead) };
    for top in (lower.len()..sums.len()).rev() {
        let (rest, digit) = sums[..=top].split_at_mut(top);
        let (factor, start) = (ring.reduce(ring.reduce(digit[0]) * inverse), top - lower.len());
        digit[0] = factor;
        let pairs = rest[start..].iter_mut().zip(lower);
        if start.is_multiple_of(LAZY_STEPS) {
            pairs.for_each(|(sum, value)| *sum = ring.reduce(*sum - factor * value));
        } else {
            pairs.for_each(|(sum, value)| *sum -= factor * value);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::univariate::product_coefficient;

    #[test]
    fn products_and_divisions_agree_with_those_of_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for ring in [3, 4096, 300_000, PRIME_LIMIT - 100].map(|least| SmallPrime::from(least).next().unwrap())
        {
            for lengths in [[1, 1], [5, 90], [40, 33], [600, 300]] {
                let [a, b]: [Vec<Int>; 2] =
                    lengths.map(|length| (1..length).map(|_| rng.i32(..).into()).chain([Int::ONE]).collect());
                let naive: Vec<Int> =
                    (0..a.len() + b.len() - 1).map(|power| product_coefficient(&a, &b, power)).collect();
                let [a, b, naive] = [a, b, naive].map(|poly| ring.image(&poly));
                let is_same = |a: &[f64], b: &[f64]| ring.plus_multiple(a, -1.0, b).is_empty();
                let (quotient, remainder) = ring.divide(&naive, &ring.scaled(&a, 2.0));
                assert!(
                    is_same(&ring.product(&a, &b), &naive)
                        && is_same(&ring.scaled(&quotient, 2.0), &b)
                        && remainder.is_empty()
                );
                assert!(is_same(&ring.gcd(&naive, &b), &b));
            }
        }
    }
}
