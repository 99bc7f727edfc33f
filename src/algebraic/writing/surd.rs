//! Sums of rational multiples of square roots.

use std::collections::BTreeMap;

use crate::number::{Ball, Fraction, Int};

/// Trial division takes the squares of primes up to this out of a radicand, and then the rest if it is a square.
/// A square that stays inside makes the root longer to write, but no less exact.
const LARGEST_TRIAL_DIVISOR: u64 = 20_000;

/// The reduced coefficient of the square root of each radicand. The radicand 1 has the rational part.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Surd(pub(crate) BTreeMap<Int, Fraction>);

/// The small primes of a whole number other than zero, and then the rest, each with its exponent.
pub(crate) fn coprime_factors(value: &Int) -> Vec<(Int, u32)> {
    let (mut rest, mut factors) = (value.abs(), Vec::new());
    for divisor in [2].into_iter().chain((3..LARGEST_TRIAL_DIVISOR).step_by(2)) {
        if rest < Int::from(divisor * divisor) {
            break;
        }
        // Dividing by squares of squares keeps a high power quick.
        let mut count = 0;
        while rest.residue(divisor) == 0 {
            let (mut power, mut exponent) = (Int::from(divisor), 1);
            while let Some(quotient) = rest.div_exact(&power) {
                (rest, count, power, exponent) = (quotient, count + exponent, power.pow(2), 2 * exponent);
            }
        }
        factors.extend((count > 0).then(|| (divisor.into(), count)));
    }
    let root = rest.floor_sqrt();
    factors.extend((!rest.is_one()).then(|| if root.pow(2) == rest { (root, 2) } else { (rest, 1) }));
    factors
}

impl From<Fraction> for Surd {
    fn from(value: Fraction) -> Self {
        Self::default().plus_term(Int::ONE, &value)
    }
}

impl Surd {
    /// The principal root of a whole number other than zero.
    pub(crate) fn square_root(value: &Int) -> Self {
        let (mut outside, mut inside) = (Int::ONE, Int::ONE.negated_if(value.is_negative()));
        for (factor, count) in coprime_factors(value) {
            (outside, inside) = (outside * &factor.pow(count / 2), inside * &factor.pow(count % 2));
        }
        Self::default().plus_term(inside, &outside.into())
    }

    fn plus_term(mut self, radicand: Int, coefficient: &Fraction) -> Self {
        let sum = (&self.0.remove(&radicand).unwrap_or(Fraction::ZERO) + coefficient).reduced();
        self.0.extend((!sum.is_zero()).then_some((radicand, sum)));
        self
    }

    pub(crate) fn plus(self, other: &Self) -> Self {
        other.0.iter().fold(self, |sum, (radicand, coefficient)| sum.plus_term(radicand.clone(), coefficient))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (a, first) in &self.0 {
            for (b, second) in &other.0 {
                let shared = a.gcd(b);
                let outside = shared.negated_if(a.is_negative() && b.is_negative());
                product =
                    product.plus_term((a / &shared) * &(b / &shared), &(&(first * second) * &outside.into()));
            }
        }
        product
    }

    pub(crate) fn scaled(&self, factor: Fraction) -> Self {
        self.times(&factor.into())
    }

    pub(crate) fn to_ball(&self, bits: u64) -> Ball {
        let term = |(radicand, value)| &Ball::square_root(radicand, bits) * &Ball::of_fraction(value, bits);
        self.0.iter().map(term).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_multiply_as_their_values_do() {
        let radicands = [-48, -3, -1, 2, 6, 9, 50, 2 * 1_000_003_i64.pow(2)].map(Int::from);
        for (a, b) in radicands.iter().flat_map(|a| radicands.iter().map(move |b| (a, b))) {
            let product = Surd::square_root(a).times(&Surd::square_root(b));
            assert!(product.to_ball(90).overlaps(&(&Ball::square_root(a, 90) * &Ball::square_root(b, 90))));
            assert!(product.0.keys().all(|radicand| radicand.abs() <= 6.into()), "{product:?}");
        }
    }
}
