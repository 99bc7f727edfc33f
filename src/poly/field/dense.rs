//! Euclid's arithmetic on dense polynomials in one variable over a number field.
//!
//! Each operation clears the denominators first and cancels once at its end, since a gcd costs many products.

use super::element::Element;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::univariate::height;
use crate::poly::{Layout, Poly};

/// Coefficients from the constant term up, with no zeros at the top. They need not be in lowest terms.
pub(crate) type Elements = Vec<Element>;

type Computed<T = Elements> = Result<T, Stopped>;

#[derive(Clone, Copy)]
pub(crate) struct PolyRing<'a> {
    /// The minimal polynomial of the field's generator.
    pub(crate) minimal: &'a [Int],
    pub(crate) budget: &'a Budget<'a>,
}

fn trimmed(mut poly: Elements) -> Elements {
    while poly.pop_if(|top| top.is_zero()).is_some() {}
    poly
}

impl Poly<Element> {
    /// `dense` with no zeros at the top.
    pub(crate) fn to_dense(&self) -> Elements {
        trimmed(self.dense())
    }

    /// The sparse form of a polynomial in `variable`, which is one of so many `variables`.
    pub(crate) fn of_dense(dense: &[Element], variable: usize, variables: usize) -> Self {
        let layout = Layout::new(variables, dense.len() as u64);
        let term = |(value, power): (&Element, u32)| {
            (layout.pack((power > 0).then_some((variable, power))), value.clone().in_lowest_terms())
        };
        Self::collect(layout, dense.iter().zip(0..).map(term).collect())
    }
}

/// The multiple of `poly` with integer coordinates, and the multiplier.
fn cleared(poly: &[Element]) -> (Elements, Int) {
    let common = poly.iter().fold(Int::ONE, |common, each| common.lcm(&each.denominator));
    let integral = |own: &Element| {
        let scale = &common / &own.denominator;
        Element::new(own.numerator.iter().map(|value| value * &scale).collect(), Int::ONE)
    };
    (poly.iter().map(integral).collect(), common)
}

fn coordinates(poly: &mut [Element]) -> impl Iterator<Item = &mut Int> {
    poly.iter_mut().flat_map(|own| &mut own.numerator)
}

fn scale(integral: &mut [Element], factor: &Int) {
    coordinates(integral).for_each(|value| *value = &*value * factor);
}

/// `integral / denominator`, with the common factor of all coordinates cancelled.
fn over(mut integral: Elements, denominator: Int) -> Elements {
    let common =
        Int::gcd_of([&denominator].into_iter().chain(integral.iter().flat_map(|own| &own.numerator)));
    coordinates(&mut integral).for_each(|value| *value = &*value / &common);
    let denominator = denominator / &common;
    integral.iter_mut().filter(|own| !own.is_zero()).for_each(|own| own.denominator = denominator.clone());
    trimmed(integral)
}

impl PolyRing<'_> {
    /// Takes `factor * source` from the start of `target`. All have integer coordinates.
    fn subtract(self, target: &mut [Element], factor: &Element, source: &[Element]) -> Computed<()> {
        let words = |number: &Element| self.minimal.len() * (4 + height(&number.numerator) as usize / 64);
        for (sum, value) in
            target.iter_mut().zip(source).filter(|(_, value)| !value.is_zero() && !factor.is_zero())
        {
            self.budget.spend((words(sum) + words(value)) * words(factor))?;
            *sum = sum.minus_product(factor, value).reduced(self.minimal);
        }
        Ok(())
    }

    /// `from - a * b`.
    pub(crate) fn minus_product(self, from: Elements, a: &[Element], b: &[Element]) -> Computed {
        let [(mut from, own), (mut a, first), (b, second)] = [&from[..], a, b].map(cleared);
        let other = first * &second;
        let common = own.lcm(&other);
        scale(&mut from, &(&common / &own));
        scale(&mut a, &(&common / &other));
        from.resize(from.len().max(a.len() + b.len()), Element::ZERO);
        for (power, factor) in a.iter().enumerate() {
            self.subtract(&mut from[power..], factor, &b)?;
        }
        Ok(over(from, common))
    }

    pub(crate) fn times(self, a: &[Element], b: &[Element]) -> Computed {
        let mut product = self.minus_product(Vec::new(), a, b)?;
        coordinates(&mut product).for_each(|value| *value = -&*value);
        Ok(product)
    }

    /// The quotient and the remainder, by a monic `divisor`.
    pub(crate) fn divide(self, rest: Elements, divisor: &[Element]) -> Computed<(Elements, Elements)> {
        let Some(steps @ 1..) = (rest.len() + 1).checked_sub(divisor.len()) else {
            return Ok((Vec::new(), rest));
        };
        let ((mut rest, own), (lower, lead)) = (cleared(&rest), cleared(&divisor[..divisor.len() - 1]));
        // Pseudo-division: after a scaling by `lead^steps`, each step divides by `lead` exactly.
        self.budget.spend(rest.len() * (steps * lead.bits() as usize / 64).pow(2))?;
        let (spare, mut quotient) = (lead.pow(steps as u32 - 1), Vec::new());
        scale(&mut rest, &(&spare * &lead));
        while rest.len() > lower.len() {
            let (mut top, start) = (rest.pop().expect("it is the longer"), rest.len() - lower.len());
            top.numerator.iter_mut().for_each(|value| *value = &*value / &lead);
            self.subtract(&mut rest[start..], &top, &lower)?;
            quotient.push(top);
        }
        quotient.reverse();
        let denominator = own * &spare;
        Ok((over(quotient, denominator.clone()), over(rest, denominator * &lead)))
    }

    pub(crate) fn are_equal(self, a: &[Element], b: &[Element]) -> Computed<bool> {
        Ok(self.minus_product(a.to_vec(), &[Int::ONE.into()], b)?.is_empty())
    }

    /// The inverse of `poly` modulo a monic `modulus`, or `None` if they share a factor.
    pub(crate) fn inverse(self, poly: Elements, modulus: &[Element]) -> Computed<Option<Elements>> {
        // The extended Euclidean algorithm: each remainder is `poly` times its cofactor, modulo `modulus`.
        // Monic remainders have the shortest coefficients.
        let mut earlier = (modulus.to_vec(), Vec::new());
        let mut latest = (self.divide(poly, modulus)?.1, vec![Int::ONE.into()]);
        while let Some(lead) = latest.0.last() {
            let scale = [lead.clone().in_lowest_terms().reciprocal(self.minimal)];
            let monic = (self.times(&scale, &latest.0)?, self.times(&scale, &latest.1)?);
            if monic.0.len() == 1 {
                return Ok(Some(monic.1));
            }
            let (quotient, remainder) = self.divide(earlier.0, &monic.0)?;
            latest = (remainder, self.minus_product(earlier.1, &quotient, &monic.1)?);
            earlier = monic;
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{bases, field_poly};

    #[test]
    fn an_inverse_times_its_polynomial_leaves_one() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(9), &Budget::unlimited());
        for basis in bases().iter().cycle().take(12) {
            let ring = PolyRing { minimal: basis.minimal(), budget };
            let [a, b] = [0; 2].map(|_| field_poly(&mut rng, basis, 1, 8).primitive().to_monic().to_dense());
            let product = ring.times(&a, &b).unwrap();
            let (quotient, remainder) = ring.divide(product.clone(), &b).unwrap();
            assert!(
                remainder.is_empty()
                    && ring.are_equal(&quotient, &a).unwrap()
                    && !ring.are_equal(&a, &b).unwrap()
            );
            assert_eq!(ring.inverse(product, &b).unwrap(), None);
            let inverse = ring.inverse(a.clone(), &b).unwrap().unwrap();
            assert_eq!(ring.divide(ring.times(&a, &inverse).unwrap(), &b).unwrap().1, [Int::ONE.into()]);
        }
    }
}
