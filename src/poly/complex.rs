//! Polynomials with Gaussian integer coefficients: the exact values of approximate factors.

use super::{Layout, Monomial, Poly, SizeBound};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Int, WideFloat};

#[derive(Clone, Debug)]
pub(crate) struct ComplexPoly {
    pub(crate) real: Poly,
    pub(crate) imaginary: Poly,
}

impl From<Poly> for ComplexPoly {
    fn from(real: Poly) -> Self {
        Self { imaginary: Poly::zero(real.layout), real }
    }
}

impl ComplexPoly {
    pub(crate) fn is_real(&self) -> bool {
        self.imaginary.is_zero()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.real.is_zero() && self.is_real()
    }

    pub(crate) fn degree(&self) -> u64 {
        self.real.degree().max(self.imaginary.degree())
    }

    pub(crate) fn into_layout(self, layout: Layout) -> Self {
        Self { real: self.real.into_layout(layout), imaginary: self.imaginary.into_layout(layout) }
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let times = |a: &Poly, b: &Poly| a.times(b, budget);
        budget.poll()?;
        if self.is_real() && other.is_real() {
            return Ok(times(&self.real, &other.real)?.into());
        }
        let real = times(&self.real, &other.real)?.minus(&times(&self.imaginary, &other.imaginary)?);
        let imaginary = times(&self.real, &other.imaginary)?.plus(&times(&self.imaginary, &other.real)?);
        let layout = real.layout.wider(imaginary.layout);
        Ok(Self { real, imaginary }.into_layout(layout))
    }

    /// For `exponent >= 1`.
    fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        if exponent == 1 {
            return Ok(self.clone());
        }
        if self.is_real() {
            return Ok(self.real.pow(exponent, budget)?.into());
        }
        let half = self.pow(exponent / 2, budget)?;
        let square = half.times(&half, budget)?;
        if exponent % 2 == 1 { square.times(self, budget) } else { Ok(square) }
    }

    /// The product of `(factor, multiplicity)` pairs, unless it is past a limit or the budget.
    pub(crate) fn product(layout: Layout, factors: &[(&Self, u32)], budget: &Budget) -> Result<Self> {
        let envelopes: Vec<_> = factors.iter().map(|(factor, m)| (factor.envelope(), *m)).collect();
        let size = SizeBound::of_product(layout.variables(), envelopes.iter().map(|(each, m)| (each, *m)));
        size.check()?;
        budget.spend(size.work() as usize)?;
        let mut powers = factors.iter().map(|(factor, multiplicity)| factor.pow(*multiplicity, budget));
        let first = powers.next().unwrap_or_else(|| Ok(Poly::constant(layout, Int::ONE).into()))?;
        powers.try_fold(first, |product, power| product.times(&power?, budget))
    }

    /// A real polynomial with the same monomials, and coefficients at least as large.
    fn envelope(&self) -> Poly {
        self.real.map(Int::abs).plus(&self.imaginary.map(Int::abs))
    }

    /// A multiple of `self` whose coefficient of `monomial` is real.
    pub(crate) fn turned_real_at(&self, monomial: &Monomial) -> Self {
        let part = |poly: &Poly| poly.coefficient(monomial).cloned().unwrap_or_default();
        let (a, b) = (part(&self.real), part(&self.imaginary));
        Self {
            real: self.real.scaled(&a).plus(&self.imaginary.scaled(&b)),
            imaginary: self.imaginary.scaled(&a).minus(&self.real.scaled(&b)),
        }
    }

    pub(crate) fn to_floats(&self) -> Poly<WideFloat> {
        let real = self.real.to_floats();
        if self.is_real() {
            real
        } else {
            real.plus(&self.imaginary.map(|c| WideFloat::complex(&Int::ZERO, c)))
        }
    }
}
