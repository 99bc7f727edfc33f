//! Multiplicities that were not stated, by least squares: at any point,
//! `log|p| = c + m1*log|g1| + m2*log|g2| + ...`, which is linear in the multiplicities.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};

use crate::number::WideFloat;
use crate::numeric::linear::least_squares::least_squares;
use crate::poly::Poly;

/// Equations beyond twice the unknowns, so that a point near a root does not sway the fit.
const SPARE_POINTS: usize = 8;
/// Halfway from a whole number to where rounding would be a toss-up.
const LARGEST_MISS: f64 = 0.25;

/// The powers of `factors` whose product is `poly`, if they come out whole. An unrelated factor gets 0.
pub(crate) fn fit_multiplicities(poly: &Poly<WideFloat>, factors: &[&Poly<WideFloat>]) -> Option<Vec<u32>> {
    let mut rng = fastrand::Rng::with_seed(0);
    // Each coordinate is a binary logarithm and an angle, so that high powers stay in range.
    let point = |_| (0..poly.layout.variables()).map(|_| (2.0 * rng.f64() - 1.0, TAU * rng.f64())).collect();
    let points: Vec<Vec<(f64, f64)>> = (0..2 * factors.len() + SPARE_POINTS).map(point).collect();
    let log_at = |poly: &Poly<WideFloat>, point: &[(f64, f64)]| {
        let term = |(monomial, coefficient): &(_, WideFloat)| {
            let powers =
                poly.layout.powers(monomial).map(|(variable, power)| (point[variable], f64::from(power)));
            let (log, angle) =
                powers.fold((0.0, 0.0), |sum, (at, power)| (sum.0 + at.0 * power, sum.1 + at.1 * power));
            *coefficient * WideFloat::polar(log, angle)
        };
        poly.terms.iter().map(term).sum::<WideFloat>().log2()
    };
    let entry =
        |row: usize, column: usize| factors.get(column).map_or(1.0, |factor| log_at(factor, &points[row]));
    let wanted = DVector::from_fn(points.len(), |row, _| log_at(poly, &points[row]));
    let fitted = least_squares(DMatrix::from_fn(points.len(), factors.len() + 1, entry))(&wanted)?;
    let whole = |&power: &f64| {
        ((power - power.round()).abs() < LARGEST_MISS && power > -0.5).then(|| power.round() as u32)
    };
    fitted.iter().take(factors.len()).map(whole).collect()
}
