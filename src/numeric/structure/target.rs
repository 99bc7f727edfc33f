//! The polynomial that is fitted, with the noise of each coefficient, at a scale that suits doubles.

use super::float_poly::FloatPoly;
use crate::number::Precise;
use crate::poly::{Layout, Monomial, Poly};

/// The substitution of `2^shift * x` for each variable `x`. It is exact, so it can be undone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scaling(Vec<i64>);

impl Scaling {
    /// The scaling that brings the terms nearest to one size, by least squares on `sizes`, their binary
    /// logarithms. A variable whose slope is below `least` bits a degree is not scaled.
    pub(crate) fn levelling(sizes: &Poly<f64>, least: f64) -> Self {
        /// Sweeps of coordinate descent. Only the nearest whole number is wanted.
        const ROUNDS: usize = 20;
        let (layout, count) = (sizes.layout, sizes.len() as f64);
        let mut left: Vec<f64> = sizes.coefficients().copied().collect();
        let mut slopes = vec![0.0; layout.variables()];
        let variables = sizes.variables();
        for &variable in variables.iter().cycle().take(ROUNDS * variables.len()) {
            let exponents =
                || sizes.monomials().map(|monomial| f64::from(layout.exponent(monomial, variable)));
            let mean = exponents().sum::<f64>() / count;
            let variance: f64 = exponents().map(|exponent| (exponent - mean).powi(2)).sum();
            let covariance: f64 =
                exponents().zip(&left).map(|(exponent, size)| (exponent - mean) * size).sum();
            let slope = if variance > 0.0 { covariance / variance } else { 0.0 };
            exponents().zip(&mut left).for_each(|(exponent, size)| *size -= slope * exponent);
            slopes[variable] += slope;
        }
        Self(slopes.iter().map(|slope| if slope.abs() < least { 0 } else { -slope.round() as i64 }).collect())
    }

    /// The power of two by which the substitution multiplies a term.
    pub(crate) fn of(&self, layout: Layout, monomial: &Monomial) -> i64 {
        layout.powers(monomial).map(|(variable, exponent)| self.0[variable] * i64::from(exponent)).sum()
    }

    /// The value of the new variable at which the user's is 1.
    pub(super) fn one(&self, variable: usize) -> f64 {
        (-self.0[variable] as f64).exp2()
    }

    /// `poly` after the substitution, up to a constant.
    pub(crate) fn apply(&self, poly: &FloatPoly) -> FloatPoly {
        self.shifted(poly, 1)
    }

    /// `poly` in the user's variables again, up to a constant.
    pub(crate) fn undo(&self, poly: &FloatPoly) -> FloatPoly {
        self.shifted(poly, -1)
    }

    fn shifted(&self, poly: &FloatPoly, direction: i64) -> FloatPoly {
        let shift = |monomial: &Monomial| direction * self.of(poly.layout, monomial);
        let size = |(monomial, value): &(Monomial, Precise)| {
            (value.magnitude() != 0.0).then(|| shift(monomial) + value.magnitude().log2() as i64)
        };
        let top = poly.terms.iter().filter_map(size).max().unwrap_or(0);
        // Only a zero can be shifted up so far, and an infinite scale would make it NaN.
        let terms =
            poly.terms.iter().map(|(m, value)| (m.clone(), value.shifted((shift(m) - top).min(1000))));
        Poly { layout: poly.layout, terms: terms.collect() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// Scaled, with its largest coefficient near 1.
    pub(crate) poly: FloatPoly,
    /// The standard error of each coefficient, up to a common factor called the level.
    pub(crate) noise: Poly<f64>,
    /// The standard error of every term that `noise` lacks.
    pub(crate) absent_noise: f64,
    pub(crate) scaling: Scaling,
    /// The other side of a quotient, in the same scaled variables, with which this one shares factors.
    pub(crate) partner: Option<Box<Target>>,
}

impl Target {
    pub(crate) fn noise_at(&self, monomial: &Monomial) -> f64 {
        self.noise.coefficient(monomial).copied().unwrap_or(self.absent_noise)
    }

    /// This target, and its partner if there is one.
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.partner.as_deref())
    }

    pub(crate) fn is_real(&self) -> bool {
        self.sides().all(|side| side.poly.is_real())
    }

    /// The variable, if all sides together have only one.
    pub(crate) fn only_variable(&self) -> Option<usize> {
        let mut variables = self.sides().flat_map(|side| side.poly.variables());
        variables.next().filter(|first| variables.all(|other| other == *first))
    }
}
