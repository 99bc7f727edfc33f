//! Exact arithmetic in Q(a), where `a` is a root of an irreducible integer polynomial.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Fraction, Int};
use crate::poly::univariate::{Univariate, height, product_coefficient};
use crate::poly::{Monomial, Poly, balls};

/// A polynomial in `a` over a positive denominator.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) numerator: Univariate,
    pub(super) denominator: Int,
}

impl From<Int> for Element {
    fn from(value: Int) -> Self {
        Self::new(vec![value], Int::ONE)
    }
}

impl Element {
    pub(super) fn new(mut numerator: Univariate, denominator: Int) -> Self {
        while numerator.pop_if(|top| top.is_zero()).is_some() {}
        Self { numerator, denominator }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    /// The coefficient of each power of `a`.
    pub(super) fn fractions(&self) -> impl DoubleEndedIterator<Item = Fraction> {
        self.numerator.iter().map(|value| Fraction::new(value.clone(), self.denominator.clone()))
    }

    pub(super) fn value_at(&self, root: &Ball, bits: u64) -> Ball {
        let scale = Ball::of_fraction(&Fraction::new(Int::ONE, self.denominator.clone()), bits);
        &balls::value(&balls::exact(&self.numerator), root) * &scale
    }

    /// `self - a * b`, not reduced.
    fn minus_product(&self, a: &Self, b: &Self) -> Self {
        let other = &a.denominator * &b.denominator;
        let denominator =
            if other == self.denominator { other.clone() } else { other.lcm(&self.denominator) };
        let (own_scale, other_scale) = (&denominator / &self.denominator, &denominator / &other);
        let coefficient = |power: usize| {
            let own = self.numerator.get(power).map_or(Int::ZERO, |value| value * &own_scale);
            own - &(product_coefficient(&a.numerator, &b.numerator, power) * &other_scale)
        };
        let length = self.numerator.len().max(a.numerator.len() + b.numerator.len() - 1);
        Self::new((0..length).map(coefficient).collect(), denominator)
    }

    /// The remainder by `minimal`, in lowest terms.
    fn reduced(self, minimal: &[Int]) -> Self {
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
        let shared =
            |common: Int, value: &Int| if common.divides(value) { common } else { common.gcd(value) };
        let common = numerator.iter().fold(denominator.clone(), shared);
        Self::new(numerator.iter().map(|value| value / &common).collect(), denominator / &common)
    }
}

/// Whether the monic `factor` divides `poly` over the field of `minimal`.
pub(super) fn divides(
    factor: &Poly<Element>,
    poly: &Poly,
    minimal: &[Int],
    budget: &Budget,
) -> Result<bool, Stopped> {
    let mut remainder: BTreeMap<Monomial, Element> =
        poly.terms.iter().map(|(monomial, value)| (monomial.clone(), value.clone().into())).collect();
    let factor = factor.in_layout(poly.layout);
    let size = factor.coefficients().map(|each| each.numerator.len()).sum::<usize>() + minimal.len();
    while let Some((monomial, value)) = remainder.pop_last() {
        budget.spend(size * minimal.len() * (100 + (height(&value.numerator) as usize / 64).pow(2)))?;
        let value = value.reduced(minimal);
        if value.is_zero() {
            continue;
        }
        let Some(shift) = poly.layout.quotient(&monomial, factor.lead()) else { return Ok(false) };
        for (other, coefficient) in &factor.terms[1..] {
            let entry = remainder.entry(shift.times(other)).or_insert_with(|| Int::ZERO.into());
            *entry = entry.minus_product(&value, coefficient);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Layout;

    #[test]
    fn only_a_true_factor_divides() {
        // With 3a^2 = 2, x - 3a/2 divides 2x^2 - 3.
        let (layout, minimal) = (Layout::new(1, 2), [-2, 0, 3].map(Int::from));
        let poly = Poly::univariate(layout, 0, &[-3, 0, 2].map(Int::from));
        for (numerator, is_factor) in [([0, -3], true), ([0, 3], true), ([1, -3], false), ([0, -2], false)] {
            let constant = Element::new(numerator.map(Int::from).into(), 2.into());
            let terms = vec![(layout.pack([(0, 1)]), Int::ONE.into()), (layout.one(), constant)];
            assert_eq!(
                divides(&Poly { layout, terms }, &poly, &minimal, &Budget::unlimited()),
                Ok(is_factor)
            );
        }
    }
}
