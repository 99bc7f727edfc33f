//! Products, quotients and norms over a number field.

use std::borrow::Cow;

use super::parts::FieldPoly;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::Int;
use crate::poly::{Layout, Monomial, Poly, SizeBound};

impl FieldPoly {
    pub(crate) fn scaled(&self, factor: &Int) -> Self {
        self.map_parts(|part| part.scaled(factor))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.map(|value| -value))
    }

    /// The unique multiple whose parts have no common divisor, and whose leading coefficient is a positive integer.
    pub(crate) fn primitive(&self) -> Self {
        let turned = self.turned_rational_at(self.lead());
        let content = Int::gcd_of(turned.coefficients());
        let content = content.negated_if(turned.real().leading_coefficient().is_negative());
        if content.is_one() { turned } else { turned.map(|value| value / &content) }
    }

    /// A multiple of `self` whose coefficient of `monomial` is rational.
    pub(crate) fn turned_rational_at(&self, monomial: &Monomial) -> Self {
        let number = self.element_at(monomial);
        if number.rational().is_some() {
            return self.clone();
        }
        let weights = number.reciprocal(self.basis.minimal()).numerator;
        let product = self.convolved(weights.len(), |part, power| Ok(part.scaled(&weights[power])));
        product.expect("nothing stops it")
    }

    /// The product with a polynomial in θ of `length` terms. `times` multiplies a part by the term of one power.
    fn convolved(&self, length: usize, times: impl Fn(&Poly, usize) -> Result<Poly>) -> Result<Self> {
        let mut sums = vec![Poly::zero(self.layout()); self.parts.len() + length - 1];
        let add = |sum: &mut Poly, term: Poly| *sum = if sum.is_zero() { term } else { sum.plus(&term) };
        for (own, part) in self.parts.iter().enumerate().filter(|(_, part)| !part.is_zero()) {
            for other in 0..length {
                add(&mut sums[own + other], times(part, other)?);
            }
        }
        // Reduces by the minimal polynomial, from the highest power of θ down.
        let lower = &self.basis.minimal()[..self.parts.len()];
        while sums.len() > lower.len() {
            let (top, start) = (sums.pop().expect("it is the longer"), sums.len() - lower.len());
            for (sum, weight) in sums[start..].iter_mut().zip(lower).filter(|(_, weight)| !weight.is_zero()) {
                add(sum, top.scaled(&-weight));
            }
        }
        Ok(Self::new(&self.basis, sums))
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        budget.poll()?;
        let (wide, narrow) =
            if self.parts.len() >= other.parts.len() { (self, other) } else { (other, self) };
        let length = narrow.parts.iter().rposition(|part| !part.is_zero()).unwrap_or(0) + 1;
        wide.convolved(length, |part, power| Ok(part.times(&narrow.parts[power], budget)?))
    }

    /// For `exponent >= 1`.
    fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        if exponent == 1 {
            return Ok(self.clone());
        }
        if self.is_rational() {
            return Ok(Self::new(&self.basis, vec![self.real().pow(exponent, budget)?]));
        }
        let half = self.pow(exponent / 2, budget)?;
        let square = half.times(&half, budget)?;
        if exponent % 2 == 1 { square.times(self, budget) } else { Ok(square) }
    }

    pub(in crate::poly) fn size_of_product(layout: Layout, factors: &[(&Self, u32)]) -> SizeBound {
        let envelopes: Vec<_> = factors.iter().map(|(factor, m)| (factor.envelope(), *m)).collect();
        SizeBound::of_product(layout.variables(), envelopes.iter().map(|(each, m)| (each, *m)))
    }

    /// The product of `(factor, multiplicity)` pairs, unless it is past a limit or the budget.
    pub(crate) fn product(layout: Layout, factors: &[(&Self, u32)], budget: &Budget) -> Result<Self> {
        let size = Self::size_of_product(layout, factors);
        size.check()?;
        budget.spend(size.work() as usize)?;
        let paired = Self::with_conjugates_paired(factors, budget)?;
        let mut powers = paired.iter().map(|(factor, multiplicity)| factor.pow(*multiplicity, budget));
        let first = powers.next().unwrap_or_else(|| Ok(Poly::constant(layout, Int::ONE).into()))?;
        powers.try_fold(first, |product, power| product.times(&power?, budget))
    }

    /// The factors with each pair of complex conjugates multiplied out, and the rational ones first:
    /// a rational product takes a quarter of the work or less.
    pub(in crate::poly) fn with_conjugates_paired<'a>(
        factors: &[(&'a Self, u32)],
        budget: &Budget,
    ) -> Result<Vec<(Cow<'a, Self>, u32)>> {
        let (mut rational, mut others) = (Vec::new(), Vec::<(&Self, u32)>::new());
        for &(factor, multiplicity) in factors {
            let is_conjugate = |&(other, own): &(&Self, u32)| {
                own == multiplicity && other.real() == factor.real() && *other == factor.other_conjugates()
            };
            if factor.is_rational() {
                rational.push((Cow::Borrowed(factor), multiplicity));
            } else if let Some(place) = others.iter().rposition(is_conjugate) {
                rational.push((Cow::Owned(factor.times(others.swap_remove(place).0, budget)?), multiplicity));
            } else {
                others.push((factor, multiplicity));
            }
        }
        rational
            .extend(others.into_iter().map(|(factor, multiplicity)| (Cow::Borrowed(factor), multiplicity)));
        Ok(rational)
    }

    fn trace(&self) -> Poly {
        let terms = self.parts.iter().zip(self.basis.traces()).map(|(part, trace)| part.scaled(&trace));
        terms.reduce(|sum, term| sum.plus(&term)).expect("there is a part")
    }

    /// The sum of the other conjugates. In a quadratic field there is one.
    fn other_conjugates(&self) -> Self {
        Self::from(self.trace()).minus(self)
    }

    /// The primitive part of the product of all the conjugates, which is rational. It is the determinant of the
    /// multiplication by `self`, which Faddeev and LeVerrier's recurrence finds from traces.
    pub(crate) fn norm(&self, budget: &Budget) -> Result<Poly> {
        let degree = self.basis.degree();
        let size = Self::size_of_product(self.layout(), &[(self, degree as u32)]);
        size.check()?;
        let mut product = self.clone();
        for step in 1..degree {
            budget.spend(size.work() as usize * degree)?;
            let coefficient = product.trace().map(|value| value / &step.into());
            product.parts[0] = product.real().minus(&coefficient);
            product = self.times(&product, budget)?;
        }
        Ok(product.parts.swap_remove(0).primitive())
    }

    /// The primitive part of `self / divisor`, or `None` if the division leaves a remainder.
    pub(crate) fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        if divisor.degree() > self.degree() {
            return Ok(None);
        }
        // Division by a rational polynomial is far faster, and one conjugate costs little.
        let quotient = match divisor.basis.degree() {
            _ if divisor.is_rational() => self.over_rational(&divisor.real().clone().primitive(), budget)?,
            2 => {
                let dividend =
                    Self::product(self.layout(), &[(self, 1), (&divisor.other_conjugates(), 1)], budget)?;
                dividend.over_rational(&divisor.norm(budget)?, budget)?
            }
            _ => {
                let (basis, monic) = (&divisor.basis, divisor.primitive().to_monic());
                let quotient = self.to_elements(&Int::ONE).over_monic(&monic, basis.minimal(), budget)?;
                quotient.map(|quotient| Self::of_elements(&quotient, basis).0)
            }
        };
        Ok(quotient.map(|quotient| quotient.into_layout(self.layout()).primitive()))
    }

    fn over_rational(&self, divisor: &Poly, budget: &Budget) -> Result<Option<Self>> {
        let part =
            |part: &Poly| if part.is_zero() { Ok(Some(part.clone())) } else { part.divide(divisor, budget) };
        let parts = self.parts.iter().map(|own| part(own).transpose());
        let parts = parts.collect::<Option<std::result::Result<Vec<_>, _>>>().transpose()?;
        Ok(parts.map(|parts| Self::new(&self.basis, parts)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Element;
    use crate::testing::{bases, field_poly};

    #[test]
    fn products_agree_with_those_of_the_coefficients_and_divide_back() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(6), &Budget::unlimited());
        for (round, basis) in bases().iter().cycle().take(30).enumerate() {
            let [a, b] = [0; 2].map(|_| field_poly(&mut rng, basis, 1 + round % 3, 20));
            let (product, elements) =
                (a.times(&b, budget).unwrap(), |poly: &FieldPoly| poly.to_elements(&Int::ONE));
            let times = |a: &Element, b: &Element| a.times(b, basis.minimal());
            assert_eq!(
                elements(&product),
                elements(&a).hashed_product(&elements(&b), times, budget).unwrap()
            );
            assert_eq!(product.divide(&b, budget).unwrap(), Some(a.primitive()));
            let off_by_one = product.plus(&Poly::constant(product.layout(), Int::ONE).into());
            assert_eq!(off_by_one.divide(&b, budget).unwrap(), None);
        }
    }

    #[test]
    fn the_norm_has_the_degree_of_all_conjugates_and_each_divides_it() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(7), &Budget::unlimited());
        for basis in bases() {
            let poly = field_poly(&mut rng, &basis, 2, 6);
            let norm = FieldPoly::from(poly.norm(budget).unwrap());
            assert_eq!(norm.degree(), poly.degree() * basis.degree() as u64);
            assert!(norm.divide(&poly, budget).unwrap().is_some());
        }
    }
}
