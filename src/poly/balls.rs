//! Polynomials whose coefficients are balls. A dense one lists them from the constant term up.

use super::{Coefficient, FieldPoly, Poly};
use crate::number::{Ball, Int};

impl Coefficient for Ball {
    fn vanishes(&self) -> bool {
        self.greatest().is_zero()
    }

    fn absorb(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

pub(crate) fn exact(poly: &[Int]) -> Vec<Ball> {
    poly.iter().cloned().map(Ball::from).collect()
}

pub(crate) fn value(poly: &[Ball], point: &Ball) -> Ball {
    let Some((lead, lower)) = poly.split_last() else { return Ball::default() };
    lower.iter().rev().fold(lead.clone(), |sum, coefficient| &(&sum * point) + coefficient)
}

/// The value of each of `polys`.
pub(crate) fn values(polys: &[Vec<Int>], point: &Ball) -> Vec<Ball> {
    polys.iter().map(|poly| value(&exact(poly), point)).collect()
}

pub(crate) fn derivative(poly: &[Ball]) -> Vec<Ball> {
    poly.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient.scaled(&power.into())).collect()
}

/// The monic polynomial with these roots.
pub(crate) fn from_roots<'a>(roots: impl IntoIterator<Item = &'a Ball>) -> Vec<Ball> {
    let mut poly = vec![Ball::from(Int::ONE)];
    for root in roots {
        poly.insert(0, Ball::default());
        for power in 1..poly.len() {
            poly[power - 1] = &poly[power - 1] - &(root * &poly[power]);
        }
    }
    poly
}

/// The quotient by `x - root`.
pub(crate) fn without_root(poly: &[Ball], root: &Ball) -> Vec<Ball> {
    let mut quotient = poly[1..].to_vec();
    for power in (1..quotient.len()).rev() {
        quotient[power - 1] = &quotient[power - 1] + &(root * &quotient[power]);
    }
    quotient
}

/// The primitive integer polynomial with these roots, if the balls are small enough to show one.
pub(crate) fn rational_from_roots<'a>(roots: impl IntoIterator<Item = &'a Ball>) -> Option<Vec<Int>> {
    let mut descending = from_roots(roots);
    // The trace has the least error, and its denominator helps the others.
    descending.reverse();
    Some(Ball::to_rationals(&descending)?.0.into_iter().rev().collect())
}

impl Poly<Ball> {
    pub(crate) fn value_at(&self, point: &[Ball]) -> Ball {
        let term = |(monomial, coefficient): &(_, Ball)| {
            let powers = self.layout.powers(monomial);
            powers.fold(coefficient.clone(), |value, (variable, power)| &value * &point[variable].pow(power))
        };
        self.terms.iter().map(term).sum()
    }

    /// The centers, as Gaussian integers that keep every certain bit, and the power of two that is their unit.
    /// A part that may be zero is dropped.
    pub(crate) fn to_gaussian(&self) -> (FieldPoly, i64) {
        let finest = |ball: &Ball| ball.radius().exponent();
        let inexact = self.coefficients().filter(|ball| !ball.radius().is_zero());
        let unit = inexact.map(finest).min().unwrap_or(0).min(0);
        let part = |part: fn(&Ball) -> Ball| {
            let present = self.map(part).filtered(|_, value| !value.may_be_zero());
            present.map(|value| value.in_units(unit)[0].clone())
        };
        (FieldPoly::complex([Ball::real_part, Ball::imaginary_part].map(part)), unit)
    }
}

impl FieldPoly {
    /// Over Q or Q(i).
    pub(crate) fn to_balls(&self) -> Poly<Ball> {
        let part = |poly: &Poly| poly.map(|value| Ball::from(value.clone()));
        part(self.real()).plus(&part(&self.imaginary()).map(Ball::times_i))
    }
}
