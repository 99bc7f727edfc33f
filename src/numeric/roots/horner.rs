//! A polynomial in one variable with floating-point coefficients: its values, and all its roots.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::aberth::{Approximate, Equation, SETTLED_BITS, is_plain, iterate};
use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::poly::newton_polygon::{NewtonPolygon, slope};

/// Coefficients within this many bits of 1, times powers within twice as many, stay inside the range of
/// a double.
const DOUBLE_RANGE: i64 = 300;
/// A point with a larger backward error than 2^-2 is near no root, and is a worse start than a blind one.
const HINT_BITS: i64 = 2;

/// The value at `z` with its first two derivatives, the second halved. Coefficients ascend.
pub(crate) fn taylor<T: Approximate>(poly: &[T], z: T) -> [T; 3] {
    poly.iter()
        .rev()
        .fold([0.0.into(); 3], |[f, slope, bend], &c| [f * z + c, slope * z + f, bend * z + slope])
}

/// The sum of the moduli of the terms at `z`, which sets the scale of the rounding error in the value.
pub(crate) fn envelope<T: Approximate>(poly: &[T], z: T) -> T {
    let modulus = z.modulus();
    poly.iter().rev().fold(0.0.into(), |sum: T, c| sum * modulus + c.modulus())
}

/// Multiplies by `x - root`.
pub(crate) fn times_linear<T: Approximate>(poly: &mut Vec<T>, root: T) {
    poly.insert(0, 0.0.into());
    for power in 1..poly.len() {
        poly[power - 1] = poly[power - 1] - root * poly[power];
    }
}

/// Evaluates in plain doubles wherever their range allows.
pub(super) struct Horner {
    /// From the constant term up, the last one nonzero.
    pub(super) coefficients: Vec<WideFloat>,
    /// Each coefficient and its modulus, divided by `2^exponent`.
    doubles: Option<Vec<(Complex64, f64)>>,
    exponent: i64,
}

impl Horner {
    pub(super) fn new(coefficients: Vec<WideFloat>) -> Self {
        let exponent = coefficients[coefficients.len() - 1].exponent();
        let term = |value: &WideFloat| {
            let plain = value.shifted(-exponent).to_complex();
            (value.is_zero() || (value.exponent() - exponent).abs() <= DOUBLE_RANGE)
                .then(|| (plain, plain.modulus().re))
        };
        Self { doubles: coefficients.iter().map(term).collect(), coefficients, exponent }
    }

    /// The power of two that brings every term at `z` into the range of doubles, if there is one.
    pub(super) fn plain_scale(&self, z: WideFloat) -> Option<i64> {
        let highest_power = z.log2().abs() * self.coefficients.len() as f64;
        (self.doubles.is_some() && highest_power <= 2.0 * DOUBLE_RANGE as f64).then_some(self.exponent)
    }

    /// What `taylor` and `envelope` give.
    pub(super) fn at(&self, z: WideFloat) -> ([WideFloat; 3], WideFloat) {
        let Some((terms, exponent)) = self.doubles.as_ref().zip(self.plain_scale(z)) else {
            return (taylor(&self.coefficients, z), envelope(&self.coefficients, z));
        };
        let (point, modulus) = (z.to_complex(), z.magnitude());
        let step = |([f, slope, bend], size): ([Complex64; 3], f64), &(value, own): &(Complex64, f64)| {
            ([f * point + value, slope * point + f, bend * point + slope], size * modulus + own)
        };
        let (values, size) = terms.iter().rfold(([Complex64::ZERO; 3], 0.0), step);
        (values.map(|value| WideFloat::new(value, exponent)), WideFloat::new(size.into(), exponent))
    }

    /// Points on one circle for each edge of the Newton polygon, turned so that none is real.
    fn blind_starts(&self) -> Vec<WideFloat> {
        let terms = (0..).zip(&self.coefficients).filter(|term| !term.1.is_zero());
        let circle = |(from, to): ((u64, f64), (u64, f64))| {
            let (count, radius, turn) = (to.0 - from.0, -slope(from, to), 0.7 + from.0 as f64);
            (0..count).map(move |index| WideFloat::polar(radius, turn + TAU * index as f64 / count as f64))
        };
        NewtonPolygon::new(terms.map(|(power, value)| (power, value.log2())))
            .edges()
            .flat_map(circle)
            .collect()
    }

    /// The distinct `hints` that are near a root, filled up with blind starts.
    /// Too few or too many hints are no help.
    fn starts(&self, hints: &[WideFloat]) -> Vec<WideFloat> {
        let (mut starts, mut kept) = (self.blind_starts(), Vec::new());
        for &hint in hints {
            let ([value, ..], size) = self.at(hint);
            kept.extend((!value.exceeds_part_of(size, HINT_BITS) && !kept.contains(&hint)).then_some(hint));
        }
        if (starts.len().div_ceil(2)..=starts.len()).contains(&kept.len()) {
            starts[..kept.len()].copy_from_slice(&kept);
        }
        starts
    }
}

impl<T: Approximate> Equation<T> for Horner {
    fn log_derivative(&self, _: usize, point: T) -> Option<T> {
        let ([value, slope, _], size) = self.at(point.into());
        value.exceeds_part_of(size, SETTLED_BITS).then(|| T::from_wide(slope / value))
    }
}

/// Every root, repeated by its multiplicity. The last coefficient must not be zero.
/// `hints` are approximations of roots, in any number and of any quality.
pub(crate) fn roots(
    poly: &[WideFloat],
    hints: &[WideFloat],
    budget: &Budget,
) -> Result<Vec<WideFloat>, Stopped> {
    let zeros = poly.iter().take_while(|coefficient| coefficient.is_zero()).count();
    let mut roots = match &poly[zeros..] {
        [constant, lead] => vec![-*constant / *lead],
        rest => {
            let horner = Horner::new(rest.to_vec());
            budget.spend(WideFloat::WORK * hints.len() * rest.len())?;
            let starts = horner.starts(hints);
            let is_in_range = horner.doubles.is_some() && starts.iter().copied().all(is_plain);
            let plain = is_in_range.then(|| iterate::<Complex64>(&horner, &starts, budget)).transpose()?;
            match plain.filter(|roots| roots.iter().all(|root| root.is_finite())) {
                Some(roots) => roots.into_iter().map(Into::into).collect(),
                None => iterate(&horner, &starts, budget)?,
            }
        }
    };
    roots.extend(std::iter::repeat_n(WideFloat::ZERO, zeros));
    Ok(roots)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_among(found: &[WideFloat], wanted: &[WideFloat]) -> bool {
        wanted.iter().all(|&a| found.iter().any(|&b| ((a - b) / a).magnitude() < 1e-10))
    }

    #[test]
    fn plain_doubles_and_any_hints_lead_to_the_roots_that_wide_floats_find() {
        let (budget, mut rng) = (Budget::unlimited(), fastrand::Rng::with_seed(1));
        for degree in 2..30 {
            let poly: Vec<_> =
                (0..=degree).map(|_| WideFloat::polar(4.0 * rng.f64(), TAU * rng.f64())).collect();
            let slow = Horner { doubles: None, ..Horner::new(poly.clone()) };
            let wide: Vec<WideFloat> = iterate(&slow, &slow.blind_starts(), &budget).unwrap();
            let far: Vec<_> = wide.iter().map(|root| root.shifted(90)).collect();
            let repeated = [&wide[1..], &wide[1..2]].concat();
            for hints in [&[][..], &wide, &far, &repeated, &vec![WideFloat::ZERO; degree]] {
                assert!(are_among(&roots(&poly, hints, &budget).unwrap(), &wide), "{degree}");
            }
        }
    }

    #[test]
    fn plain_doubles_give_the_values_of_wide_ones() {
        let mut rng = fastrand::Rng::with_seed(1);
        let floats: Vec<_> =
            (0..40).map(|_| WideFloat::polar(2_000.0 + 50.0 * rng.f64(), rng.f64())).collect();
        let (horner, z) = (Horner::new(floats.clone()), WideFloat::polar(3.0, 1.0));
        let (values, size) = horner.at(z);
        let wide = taylor(&floats, z).into_iter().chain([envelope(&floats, z)]);
        assert!(values.into_iter().chain([size]).zip(wide).all(|(a, b)| ((a - b) / b).magnitude() < 1e-12));
        let scales = [z, z.shifted(20), WideFloat::ZERO].map(|z| horner.plain_scale(z).is_some());
        assert_eq!(scales, [true, false, false]);
    }

    #[test]
    fn roots_beyond_the_range_of_f64_are_found() {
        let (tiny, huge) = (WideFloat::polar(-3000.0, 0.0), WideFloat::polar(3000.0, 1.0));
        let poly = [WideFloat::ZERO, tiny * huge, -(tiny + huge), WideFloat::ONE];
        let found = roots(&poly, &[], &Budget::unlimited()).unwrap();
        assert!(found[2].is_zero() && are_among(&found, &[tiny, huge]));
    }
}
