//! Arithmetic modulo a prime just below 2^50.

use crate::number::Int;

/// At this size 2^28 products add up in a `u128`, and a quotient is within one of its `f64` estimate.
const PRIME_BITS: u64 = 50;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) prime: u64,
    reciprocal: f64,
}

impl Field {
    /// What each prime adds to a modulus, at least.
    pub(crate) const LEAST_BITS: usize = PRIME_BITS as usize - 1;

    /// The fields of the largest primes below 2^50, in decreasing order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        const LARGEST: u64 = (1 << PRIME_BITS) - 27;
        let primes =
            (3..=LARGEST).rev().step_by(2).filter(|&n| n == LARGEST || primal_check::miller_rabin(n));
        primes.map(|prime| Self { prime, reciprocal: 1.0 / prime as f64 })
    }

    pub(crate) fn of(self, value: &Int) -> u64 {
        value.residue(self.prime)
    }

    /// Never zero.
    pub(crate) fn random(self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(1..self.prime)
    }

    pub(crate) fn random_point(self, variables: usize, rng: &mut fastrand::Rng) -> Vec<u64> {
        (0..variables).map(|_| self.random(rng)).collect()
    }

    #[inline]
    pub(crate) fn reduce(self, value: u128) -> u64 {
        (value % u128::from(self.prime)) as u64
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime - b)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        let quotient = (a as i64 as f64 * b as i64 as f64 * self.reciprocal + 0.5) as i64 as u64;
        let remainder = a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.prime));
        remainder.min(remainder.wrapping_add(self.prime))
    }

    #[inline]
    pub(crate) fn dot<'a>(
        self,
        a: impl IntoIterator<Item = &'a u64>,
        b: impl IntoIterator<Item = &'a u64>,
    ) -> u64 {
        self.reduce(a.into_iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum())
    }

    /// Takes `factor * source` from `target`. One division serves all the products (Shoup).
    pub(crate) fn subtract_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        let negated = self.sub(0, factor);
        let scaled = (u128::from(negated) << 64) / u128::from(self.prime);
        for (value, &other) in target.iter_mut().zip(source) {
            let quotient = ((u128::from(scaled as u64) * u128::from(other)) >> 64) as u64;
            let product = negated.wrapping_mul(other).wrapping_sub(quotient.wrapping_mul(self.prime));
            *value = self.add(*value, product.min(product.wrapping_sub(self.prime)));
        }
    }

    pub(crate) fn pow(self, base: u64, exponent: impl Into<u64>) -> u64 {
        let exponent = exponent.into();
        (0..64 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `value` must not be zero.
    pub(crate) fn inverse(self, value: u64) -> u64 {
        let (mut remainders, mut factors) = ((self.prime, value), (0i64, 1i64));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            factors = (factors.1, factors.0 - quotient as i64 * factors.1);
        }
        factors.1.rem_euclid(self.prime as i64) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fast_products_agree_with_wide_division() {
        let mut rng = fastrand::Rng::with_seed(9);
        for field in Field::all().take(3) {
            assert!(primal_check::miller_rabin(field.prime));
            let edges = [1, 2, field.prime / 2, field.prime / 2 + 1, field.prime - 2, field.prime - 1];
            let values: Vec<u64> =
                edges.into_iter().chain((0..300).map(|_| field.random(&mut rng))).collect();
            for &a in &values {
                assert_eq!(field.mul(a, field.inverse(a)), 1);
                let mut differences = values.clone();
                field.subtract_multiple(&mut differences, a, &values);
                assert!(differences.into_iter().eq(values.iter().map(|&b| field.sub(b, field.mul(a, b)))));
                for &b in &values {
                    assert_eq!(field.mul(a, b), field.reduce(u128::from(a) * u128::from(b)));
                    assert_eq!(field.add(field.sub(a, b), b), a);
                }
            }
        }
    }
}
