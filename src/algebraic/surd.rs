//! Sums of rational multiples of square roots.

use std::collections::BTreeMap;

use crate::number::{Ball, Fraction, Int};

/// Trial division takes the squares of primes up to this out of a radicand, and then the rest if it is
/// a square.
/// A square that stays inside makes the root longer to write, but no less exact.
const LARGEST_TRIAL_DIVISOR: u64 = 20_000;

/// The reduced coefficient of the square root of each radicand. The radicand 1 has the rational part.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Surd(pub(super) BTreeMap<Int, Fraction>);

impl From<Fraction> for Surd {
    fn from(value: Fraction) -> Self {
        Self::default().plus_term(Int::ONE, &value)
    }
}

impl Surd {
    /// The principal root of a whole number other than zero.
    pub(super) fn square_root(value: &Int) -> Self {
        let (mut rest, mut outside, mut inside) =
            (value.abs(), Int::ONE, Int::ONE.negated_if(value.is_negative()));
        for divisor in [2].into_iter().chain((3..LARGEST_TRIAL_DIVISOR).step_by(2)) {
            if rest < Int::from(divisor * divisor) {
                break;
            }
            let mut count = 0;
            while rest.residue(divisor) == 0 {
                (rest, count) = (rest / &divisor.into(), count + 1);
            }
            if count > 0 {
                outside = outside * &Int::from(divisor).pow(count / 2);
                inside = inside * &Int::from(divisor).pow(count % 2);
            }
        }
        let root = rest.floor_sqrt();
        if &root * &root == rest {
            outside = outside * &root
        } else {
            inside = inside * &rest
        }
        Self::default().plus_term(inside, &outside.into())
    }

    fn plus_term(mut self, radicand: Int, coefficient: &Fraction) -> Self {
        let sum = (&self.0.remove(&radicand).unwrap_or(Fraction::ZERO) + coefficient).reduced();
        self.0.extend((!sum.is_zero()).then_some((radicand, sum)));
        self
    }

    pub(super) fn plus(self, other: &Self) -> Self {
        other.0.iter().fold(self, |sum, (radicand, coefficient)| sum.plus_term(radicand.clone(), coefficient))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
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

    pub(super) fn scaled(&self, factor: Fraction) -> Self {
        self.times(&factor.into())
    }

    pub(super) fn to_ball(&self, bits: u64) -> Ball {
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
