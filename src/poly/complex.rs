//! Polynomials with Gaussian integer coefficients: the exact values of approximate factors.

use super::{Layout, Monomial, Poly, SizeBound};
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

    pub(crate) fn times(&self, other: &Self) -> Self {
        if self.is_real() && other.is_real() {
            return self.real.times(&other.real).into();
        }
        let real = self.real.times(&other.real).minus(&self.imaginary.times(&other.imaginary));
        let imaginary = self.real.times(&other.imaginary).plus(&self.imaginary.times(&other.real));
        let layout = real.layout.wider(imaginary.layout);
        Self { real, imaginary }.into_layout(layout)
    }

    /// The caller bounds the size of the result.
    pub(crate) fn pow(&self, exponent: u32) -> Self {
        if self.is_real() {
            return self.real.pow(exponent).into();
        }
        match exponent {
            0 => Poly::constant(self.real.layout, Int::ONE).into(),
            1 => self.clone(),
            _ => {
                let half = self.pow(exponent / 2);
                let square = half.times(&half);
                if exponent % 2 == 1 { square.times(self) } else { square }
            }
        }
    }

    /// The product of `(factor, multiplicity)` pairs, unless it is past a limit or needs more than `work`.
    pub(crate) fn product(layout: Layout, factors: &[(&Self, u32)], work: f64) -> Result<Self> {
        let envelopes: Vec<_> = factors.iter().map(|(factor, m)| (factor.envelope(), *m)).collect();
        SizeBound::of_product(layout.variables(), envelopes.iter().map(|(each, m)| (each, *m)))
            .check_within(work)?;
        let powers = factors.iter().map(|(factor, multiplicity)| factor.pow(*multiplicity));
        Ok(powers
            .reduce(|product, power| product.times(&power))
            .unwrap_or_else(|| Poly::constant(layout, Int::ONE).into()))
    }

    /// A real polynomial with the same monomials, and coefficients at least as large.
    fn envelope(&self) -> Poly {
        self.real.map(Int::abs).plus(&self.imaginary.map(Int::abs))
    }

    /// A multiple of `self` whose coefficient of `monomial` is real.
    pub(crate) fn turned_real_at(&self, monomial: &Monomial) -> Self {
        let part = |poly: &Poly| poly.coefficient(monomial).cloned().unwrap_or_default();
        let layout = self.real.layout;
        let conjugate = Self {
            real: Poly::constant(layout, part(&self.real)),
            imaginary: Poly::constant(layout, -&part(&self.imaginary)),
        };
        self.times(&conjugate)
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
