//! All complex roots of a polynomial in one variable, by Aberth's simultaneous iteration.

use std::f64::consts::TAU;

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::poly::newton_polygon::{NewtonPolygon, slope};

/// Convergence is cubic at simple roots. At multiple ones it is linear, and gains a bit or so a step.
pub(super) const ITERATIONS: usize = 80;
/// A root has converged when its backward error is 2^-48: a few roundings of a double.
const SETTLED_BITS: i64 = 48;

/// A step of one root takes about 100 ns for each coefficient, and a word multiplication 1 ns.
pub(crate) const STEP_WORK: usize = 100;

/// The value at `z` with its first two derivatives, the second halved. Coefficients ascend.
pub(crate) fn taylor(poly: &[WideFloat], z: WideFloat) -> [WideFloat; 3] {
    poly.iter()
        .rev()
        .fold([WideFloat::ZERO; 3], |[f, slope, bend], &c| [f * z + c, slope * z + f, bend * z + slope])
}

/// Multiplies by `x - root`.
pub(crate) fn times_linear(poly: &mut Vec<WideFloat>, root: WideFloat) {
    poly.insert(0, WideFloat::ZERO);
    for power in 1..poly.len() {
        poly[power - 1] = poly[power - 1] - root * poly[power];
    }
}

/// The sum of the moduli of the terms at `z`, which sets the scale of the rounding error in the value.
pub(crate) fn envelope(poly: &[WideFloat], z: WideFloat) -> WideFloat {
    let modulus = z.abs();
    poly.iter().rev().fold(WideFloat::ZERO, |sum, c| sum * modulus + c.abs())
}

/// Every root, repeated by its multiplicity. The last coefficient must not be zero.
pub(crate) fn roots(poly: &[WideFloat], budget: &Budget) -> Result<Vec<WideFloat>, Stopped> {
    let zeros = poly.iter().take_while(|coefficient| coefficient.is_zero()).count();
    let poly = &poly[zeros..];
    let mut roots =
        if let [constant, lead] = poly { vec![-*constant / *lead] } else { starting_points(poly) };
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..ITERATIONS {
        if moving.is_empty() {
            break;
        }
        budget.spend(STEP_WORK * moving.len() * poly.len())?;
        moving.retain(|&index| {
            let z = roots[index];
            let [value, slope, _] = taylor(poly, z);
            if !value.shifted(SETTLED_BITS).exceeds(envelope(poly, z)) {
                return false;
            }
            let repulsion: WideFloat = roots.iter().map(|&other| WideFloat::ONE / (z - other)).sum();
            roots[index] = z - value / (slope - value * repulsion);
            true
        });
    }
    roots.extend(std::iter::repeat_n(WideFloat::ZERO, zeros));
    Ok(roots)
}

/// Points on one circle for each edge of the Newton polygon, turned so that none is real.
fn starting_points(poly: &[WideFloat]) -> Vec<WideFloat> {
    let points = (0..).zip(poly).filter(|term| !term.1.is_zero()).map(|(power, value)| (power, value.log2()));
    let circle = |(from, to): ((u64, f64), (u64, f64))| {
        let (count, radius, turn) = (to.0 - from.0, -slope(from, to), 0.7 + from.0 as f64);
        (0..count).map(move |index| WideFloat::polar(radius, turn + TAU * index as f64 / count as f64))
    };
    NewtonPolygon::new(points).edges().flat_map(circle).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_beyond_the_range_of_f64_are_found() {
        let (tiny, huge) = (WideFloat::polar(-3000.0, 0.0), WideFloat::polar(3000.0, 1.0));
        let mut found =
            roots(&[WideFloat::ZERO, tiny * huge, -(tiny + huge), WideFloat::ONE], &Budget::unlimited())
                .unwrap();
        found.sort_by(|a, b| a.compare_moduli(*b));
        assert!(found[0].is_zero());
        assert!((found[1] / tiny - WideFloat::ONE).magnitude() < 1e-12);
        assert!((found[2] / huge - WideFloat::ONE).magnitude() < 1e-12);
    }
}
