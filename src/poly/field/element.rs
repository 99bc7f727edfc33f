//! A number of Q(a), where `a` is a root of the irreducible integer polynomial `minimal`.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::limits;
use crate::number::{Ball, Fraction, Int};
use crate::poly::univariate::{Univariate, height, product_coefficient};
use crate::poly::{Coefficient, Monomial, Poly, SizeBound, balls};

/// A polynomial in `a` over a positive denominator.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Element {
    pub(crate) numerator: Univariate,
    pub(crate) denominator: Int,
}

impl Default for Element {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<Fraction> for Element {
    fn from(value: Fraction) -> Self {
        Self::new(vec![value.numerator], value.denominator)
    }
}

impl From<Int> for Element {
    fn from(value: Int) -> Self {
        Self::new(vec![value], Int::ONE)
    }
}

impl Coefficient for Element {
    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn absorb(&mut self, other: &Self) {
        *self = self.plus(other);
    }
}

impl Element {
    pub(crate) const ZERO: Self = Self { numerator: Vec::new(), denominator: Int::ONE };

    pub(crate) fn new(mut numerator: Univariate, denominator: Int) -> Self {
        while numerator.pop_if(|top| top.is_zero()).is_some() {}
        Self { numerator, denominator }
    }

    /// `a` itself.
    pub(crate) fn generator() -> Self {
        Self::new(vec![Int::ZERO, Int::ONE], Int::ONE)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub(crate) fn rational(&self) -> Option<Fraction> {
        (self.numerator.len() <= 1).then(|| self.fractions().next().unwrap_or(Fraction::ZERO))
    }

    /// The coefficient of each power of `a`.
    pub(crate) fn fractions(&self) -> impl DoubleEndedIterator<Item = Fraction> {
        self.numerator.iter().map(|value| Fraction::new(value.clone(), self.denominator.clone()))
    }

    pub(crate) fn value_at(&self, root: &Ball, bits: u64) -> Ball {
        let scale = Ball::of_fraction(&Fraction::new(Int::ONE, self.denominator.clone()), bits);
        &balls::value(&balls::exact(&self.numerator), root) * &scale
    }

    pub(crate) fn scaled(&self, factor: &Fraction) -> Self {
        let numerator = self.numerator.iter().map(|value| value * &factor.numerator).collect();
        Self::new(numerator, &self.denominator * &factor.denominator).in_lowest_terms()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.minus_product(other, &Int::from(-1).into()).in_lowest_terms()
    }

    pub(crate) fn times(&self, other: &Self, minimal: &[Int]) -> Self {
        let length = (self.numerator.len() + other.numerator.len()).saturating_sub(1);
        let numerator =
            (0..length).map(|power| product_coefficient(&self.numerator, &other.numerator, power));
        Self::new(numerator.collect(), &self.denominator * &other.denominator).reduced(minimal)
    }

    /// Refuses a power whose digits are past the limit.
    pub(crate) fn pow(&self, exponent: u64, minimal: &[Int], budget: &Budget) -> Result<Self> {
        let mut power = Self::from(Int::ONE);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            let bits = height(&power.numerator).max(power.denominator.bits());
            if 2.0 * bits as f64 * std::f64::consts::LOG10_2 > limits::DIGITS as f64 {
                return Err(SizeBound::digits_error());
            }
            budget.spend((minimal.len() * (10 + bits as usize / 64)).pow(2))?;
            power = power.times(&power, minimal);
            if exponent >> bit & 1 == 1 {
                power = power.times(self, minimal);
            }
        }
        Ok(power)
    }

    /// With `value`, a number of the field of `minimal`, in place of `a`.
    pub(crate) fn at(&self, value: &Self, minimal: &[Int]) -> Self {
        self.fractions().rev().fold(Self::ZERO, |sum, next| sum.times(value, minimal).plus(&next.into()))
    }

    /// `self - a * b`, not reduced.
    pub(super) fn minus_product(&self, a: &Self, b: &Self) -> Self {
        let other = &a.denominator * &b.denominator;
        let denominator =
            if other == self.denominator { other.clone() } else { other.lcm(&self.denominator) };
        let (own_scale, other_scale) = (&denominator / &self.denominator, &denominator / &other);
        let coefficient = |power: usize| {
            let own = self.numerator.get(power).map_or(Int::ZERO, |value| value * &own_scale);
            own - &(product_coefficient(&a.numerator, &b.numerator, power) * &other_scale)
        };
        let length = self.numerator.len().max((a.numerator.len() + b.numerator.len()).saturating_sub(1));
        Self::new((0..length).map(coefficient).collect(), denominator)
    }

    /// The remainder by `minimal`, in lowest terms.
    pub(super) fn reduced(self, minimal: &[Int]) -> Self {
        let Self { mut numerator, mut denominator } = self;
        let (lead, lower) = minimal.split_last().expect("a minimal polynomial is not zero");
        while numerator.len() >= minimal.len() {
            let top = numerator.pop().expect("the numerator is the longer");
            if !lead.is_one() {
                numerator.iter_mut().chain([&mut denominator]).for_each(|value| *value = &*value * lead);
            }
            let start = numerator.len() - lower.len();
            numerator[start..].iter_mut().zip(lower).for_each(|(value, c)| *value = &*value - &(&top * c));
        }
        Self::new(numerator, denominator).in_lowest_terms()
    }

    pub(crate) fn in_lowest_terms(mut self) -> Self {
        let common = Int::gcd_of([&self.denominator].into_iter().chain(&self.numerator));
        if !common.is_one() {
            self.numerator
                .iter_mut()
                .chain([&mut self.denominator])
                .for_each(|value| *value = &*value / &common);
        }
        self
    }
}

impl Poly<Element> {
    /// The quotient by a monic `divisor`, or `None` if the division leaves a remainder.
    pub(crate) fn over_monic(
        self,
        divisor: &Self,
        minimal: &[Int],
        budget: &Budget,
    ) -> std::result::Result<Option<Self>, Stopped> {
        let layout = self.layout.wider(divisor.layout);
        let mut remainder: BTreeMap<Monomial, Element> = self.into_layout(layout).terms.into_iter().collect();
        let (divisor, mut terms) = (divisor.in_layout(layout), Vec::new());
        let size = divisor.coefficients().map(|each| each.numerator.len()).sum::<usize>() + minimal.len();
        while let Some((monomial, value)) = remainder.pop_last() {
            budget.spend(size * minimal.len() * (100 + (height(&value.numerator) as usize / 64).pow(2)))?;
            let value = value.reduced(minimal);
            if value.is_zero() {
                continue;
            }
            let Some(shift) = layout.quotient(&monomial, divisor.lead()) else { return Ok(None) };
            for (other, coefficient) in &divisor.terms[1..] {
                let entry = remainder.entry(shift.times(other)).or_insert(Element::ZERO);
                *entry = entry.minus_product(&value, coefficient);
            }
            terms.push((shift, value));
            if terms.len().max(remainder.len()) >= limits::TERMS {
                return Err(Stopped::Limit);
            }
        }
        Ok(Some(Self { layout, terms }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Layout;

    #[test]
    fn only_a_true_factor_divides() {
        // With 3a^2 = 2, x - 3a/2 divides 2x^2 - 3.
        let (layout, minimal) = (Layout::new(1, 2), [-2, 0, 3].map(Int::from));
        let poly = Poly::univariate(layout, 0, &[-3, 0, 2].map(|value| Element::from(Int::from(value))));
        for (numerator, is_factor) in [([0, -3], true), ([0, 3], true), ([1, -3], false), ([0, -2], false)] {
            let constant = Element::new(numerator.map(Int::from).into(), 2.into());
            let divisor = Poly::univariate(layout, 0, &[constant, Int::ONE.into()]);
            let quotient = poly.clone().over_monic(&divisor, &minimal, &Budget::unlimited()).unwrap();
            assert_eq!(quotient.is_some(), is_factor);
        }
    }
}
