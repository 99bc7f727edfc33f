//! The points at which a random complex line meets the zero set of a polynomial.

use std::f64::consts::TAU;

use fastrand::Rng;
use num_complex::Complex64;

use super::float_poly::{FloatPoly, roots_of};
use crate::budget::{Budget, Stopped};
use crate::poly::{Layout, Monomial};

pub(super) type ComplexPoint = Vec<Complex64>;

pub(super) fn monomial_at(layout: Layout, monomial: &Monomial, point: &[Complex64]) -> Complex64 {
    layout.powers(monomial).map(|(variable, exponent)| point[variable].powu(exponent)).product()
}

impl FloatPoly {
    pub(super) fn at(&self, point: &[Complex64]) -> Complex64 {
        self.terms
            .iter()
            .map(|(monomial, value)| monomial_at(self.layout, monomial, point) * value.to_complex())
            .sum()
    }

    /// The derivative at `point`, along `direction`.
    pub(super) fn slope_at(&self, point: &[Complex64], direction: &[Complex64]) -> Complex64 {
        let term = |monomial: &Monomial| {
            let rate = |(variable, exponent): (usize, u32)| {
                direction[variable] / point[variable] * f64::from(exponent)
            };
            monomial_at(self.layout, monomial, point)
                * self.layout.powers(monomial).map(rate).sum::<Complex64>()
        };
        self.terms.iter().map(|(monomial, value)| term(monomial) * value.to_complex()).sum()
    }
}

/// The direction of a line, and the zeros on it.
pub(super) struct LineSection {
    pub(super) direction: ComplexPoint,
    pub(super) points: Vec<ComplexPoint>,
}

impl LineSection {
    /// The line stays near the unit torus, where no term outweighs the others.
    pub(super) fn new(poly: &FloatPoly, rng: &mut Rng, budget: &Budget) -> Result<Self, Stopped> {
        let mut random = |size: f64| -> ComplexPoint {
            (0..poly.layout.variables()).map(|_| Complex64::from_polar(size, TAU * rng.f64())).collect()
        };
        let (origin, direction) = (random(0.4), random(1.0));
        let at = |t: Complex64| -> ComplexPoint {
            origin.iter().zip(&direction).map(|(a, b)| a + b * t).collect()
        };
        // The polynomial on the line, by interpolation at the roots of unity.
        let count = poly.degree() as usize + 1;
        budget.spend(200 * count * (count + poly.len()))?;
        let unit = |power: usize| Complex64::from_polar(1.0, TAU * power as f64 / count as f64);
        let values: Vec<_> = (0..count).map(|index| poly.at(&at(unit(index)))).collect();
        let coefficient = |power: usize| {
            values
                .iter()
                .enumerate()
                .map(|(index, value)| value * unit(index * power).conj())
                .sum::<Complex64>()
                .into()
        };
        let roots = roots_of((0..count).map(coefficient).collect(), budget)?;
        Ok(Self { points: roots.iter().map(|root| at(root.to_complex())).collect(), direction })
    }
}
