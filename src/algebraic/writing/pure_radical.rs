//! Products of roots of whole numbers, in a normal form: `sqrt(2)*sqrt(6)` is `2*sqrt(3)`.

use std::collections::BTreeMap;

use super::surd::coprime_factors;
use super::written::Written;
use crate::number::{Expression, Fraction, Int};

/// Each prime with its exponent, which lies between 0 and 1. The imaginary unit is -1 with the exponent 1/2.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PureRadical(BTreeMap<Int, Fraction>);

impl PureRadical {
    /// The principal root of a fraction other than zero, as a fraction times a radical.
    /// Only a square root may be of a negative one.
    pub(crate) fn root(radicand: &Fraction, index: u32) -> (Fraction, Self) {
        let Fraction { numerator, denominator } = radicand.reduced();
        let sign = numerator.is_negative().then(|| (Int::from(-1), Int::ONE));
        let above = coprime_factors(&numerator).into_iter().map(|(prime, count)| (prime, count.into()));
        let below =
            coprime_factors(&denominator).into_iter().map(|(prime, count)| (prime, -&Int::from(count)));
        let powers = above.chain(below).chain(sign);
        Self::of_powers(powers.map(|(prime, count)| (prime, Fraction::new(count, index.into()))))
    }

    /// The product of rational powers of primes, as a fraction times a radical.
    pub(super) fn of_powers(powers: impl Iterator<Item = (Int, Fraction)>) -> (Fraction, Self) {
        Self::default().times_powers(powers)
    }

    pub(crate) fn times(&self, other: &Self) -> (Fraction, Self) {
        self.clone().times_powers(other.0.clone().into_iter())
    }

    fn times_powers(mut self, powers: impl Iterator<Item = (Int, Fraction)>) -> (Fraction, Self) {
        let mut outside = Fraction::ONE;
        for (prime, exponent) in powers {
            let Fraction { numerator, denominator } =
                (&self.0.remove(&prime).unwrap_or(Fraction::ZERO) + &exponent).reduced();
            let rest = numerator.modulo(&denominator);
            let whole = (numerator - &rest) / &denominator;
            let power = Fraction::from(prime.pow(small(&whole)));
            outside = &outside * &if whole.is_negative() { power.reciprocal() } else { power };
            self.0.extend((!rest.is_zero()).then_some((prime, Fraction::new(rest, denominator))));
        }
        (outside.reduced(), self)
    }

    /// `x^n - r` from the constant term up, for the least power `n` that is rational.
    pub(crate) fn binomial(&self) -> Vec<Int> {
        let index = self.0.values().fold(Int::ONE, |index, exponent| index.lcm(&exponent.denominator));
        let power =
            |(prime, own): (&Int, &Fraction)| prime.pow(small(&(&own.numerator * &index / &own.denominator)));
        let mut poly = vec![Int::ZERO; small(&index) as usize];
        poly[0] = self.0.iter().map(power).fold(Int::from(-1), |product, each| product * &each);
        poly.push(Int::ONE);
        poly
    }

    pub(crate) fn to_expression(&self) -> Expression {
        let power = |(prime, own): (&Int, &Fraction)| {
            (Expression::from(prime.clone()).radical(small(&own.denominator)), small(&own.numerator).into())
        };
        Expression::Product(self.0.iter().map(power).collect())
    }

    /// Primes with one exponent share a radical.
    pub(crate) fn to_written(&self) -> Written {
        let mut bases = BTreeMap::<&Fraction, Int>::new();
        for (prime, exponent) in self.0.iter().filter(|(prime, _)| !prime.is_negative()) {
            bases.entry(exponent).and_modify(|base| *base = &*base * prime).or_insert_with(|| prime.clone());
        }
        let unit = if self.0.keys().any(Int::is_negative) { Written::unit() } else { Fraction::ONE.into() };
        bases.into_iter().fold(unit, |product, (exponent, base)| {
            product.times(&Written::radical(&base, small(&exponent.numerator), small(&exponent.denominator)))
        })
    }
}

fn small(value: &Int) -> u32 {
    value.word_magnitude().and_then(|word| word.try_into().ok()).expect("it is an index or an exponent")
}
