//! All complex roots of a polynomial in one variable, by Aberth's simultaneous iteration.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::poly::newton_polygon::{NewtonPolygon, slope};

/// Convergence is cubic at simple roots. At multiple ones it is linear, and gains a bit or so a step.
pub(super) const ITERATIONS: usize = 80;
/// A root has converged when its backward error is 2^-48: a few roundings of a double.
const SETTLED_BITS: i64 = 48;

/// A step of one root takes about 100 ns for each coefficient, and a word multiplication 1 ns.
pub(crate) const STEP_WORK: usize = 100;

/// Plain doubles are tried if all coefficients, and the powers of all starting points, are within this many bits of 1.
const PLAIN_RANGE: f64 = 200.0;

/// The complex numbers that the iteration runs on. A quotient by zero is zero.
pub(crate) trait Approximate:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + From<f64>
{
    fn over(self, divisor: Self) -> Self;
    fn modulus(self) -> Self;
    /// Whether the modulus is above `2^-bits` times that of `other`.
    fn exceeds_part_of(self, other: Self, bits: i64) -> bool;
}

impl Approximate for WideFloat {
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }

    fn modulus(self) -> Self {
        self.abs()
    }

    fn exceeds_part_of(self, other: Self, bits: i64) -> bool {
        self.shifted(bits).exceeds(other)
    }
}

impl Approximate for Complex64 {
    fn over(self, divisor: Self) -> Self {
        if divisor == Self::ZERO { divisor } else { self / divisor }
    }

    fn modulus(self) -> Self {
        self.norm_sqr().sqrt().into()
    }

    fn exceeds_part_of(self, other: Self, bits: i64) -> bool {
        // An overflow is no convergence.
        !other.norm_sqr().is_finite() || self.norm_sqr() * 4f64.powi(bits as i32) > other.norm_sqr()
    }
}

/// The value at `z` with its first two derivatives, the second halved. Coefficients ascend.
pub(crate) fn taylor<T: Approximate>(poly: &[T], z: T) -> [T; 3] {
    poly.iter()
        .rev()
        .fold([0.0.into(); 3], |[f, slope, bend], &c| [f * z + c, slope * z + f, bend * z + slope])
}

/// Multiplies by `x - root`.
pub(crate) fn times_linear(poly: &mut Vec<WideFloat>, root: WideFloat) {
    poly.insert(0, WideFloat::ZERO);
    for power in 1..poly.len() {
        poly[power - 1] = poly[power - 1] - root * poly[power];
    }
}

/// The sum of the moduli of the terms at `z`, which sets the scale of the rounding error in the value.
pub(crate) fn envelope<T: Approximate>(poly: &[T], z: T) -> T {
    let modulus = z.modulus();
    poly.iter().rev().fold(0.0.into(), |sum: T, c| sum * modulus + c.modulus())
}

/// Every root, repeated by its multiplicity. The last coefficient must not be zero.
pub(crate) fn roots(poly: &[WideFloat], budget: &Budget) -> Result<Vec<WideFloat>, Stopped> {
    let zeros = poly.iter().take_while(|coefficient| coefficient.is_zero()).count();
    let poly = &poly[zeros..];
    let mut roots =
        if let [constant, lead] = poly { vec![-*constant / *lead] } else { starting_points(poly) };
    match in_plain_doubles(poly, &roots, budget)? {
        Some(found) => roots = found,
        None => iterate(poly, &mut roots, budget)?,
    }
    roots.extend(std::iter::repeat_n(WideFloat::ZERO, zeros));
    Ok(roots)
}

/// The same iteration, several times faster. `None` if it leaves the range of doubles.
fn in_plain_doubles(
    poly: &[WideFloat],
    starts: &[WideFloat],
    budget: &Budget,
) -> Result<Option<Vec<WideFloat>>, Stopped> {
    let plain = |values: &[WideFloat], power: usize| -> Option<Vec<Complex64>> {
        let fits = |value: &WideFloat| value.is_zero() || value.log2().abs() * power as f64 <= PLAIN_RANGE;
        values.iter().map(|value| fits(value).then(|| value.to_complex())).collect()
    };
    let Some((poly, mut roots)) = plain(poly, 1).zip(plain(starts, poly.len())) else { return Ok(None) };
    iterate(&poly, &mut roots, budget)?;
    let is_sound = |root: &Complex64| envelope(&poly, *root).norm_sqr().is_finite();
    Ok(roots.iter().map(|root| is_sound(root).then(|| (*root).into())).collect())
}

fn iterate<T: Approximate>(poly: &[T], roots: &mut [T], budget: &Budget) -> Result<(), Stopped> {
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..ITERATIONS {
        if moving.is_empty() {
            break;
        }
        budget.spend(STEP_WORK * moving.len() * poly.len())?;
        moving.retain(|&index| {
            let z = roots[index];
            let [value, slope, _] = taylor(poly, z);
            if !value.exceeds_part_of(envelope(poly, z), SETTLED_BITS) {
                return false;
            }
            let repulsion =
                roots.iter().fold(0.0.into(), |sum: T, &other| sum + T::from(1.0).over(z - other));
            roots[index] = z - value.over(slope - value * repulsion);
            true
        });
    }
    Ok(())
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
    fn plain_doubles_find_the_roots_that_wide_ones_do() {
        let (budget, mut rng) = (Budget::unlimited(), fastrand::Rng::with_seed(1));
        for degree in 2..30 {
            let poly: Vec<_> =
                (0..=degree).map(|_| WideFloat::polar(4.0 * rng.f64(), TAU * rng.f64())).collect();
            let mut wide = starting_points(&poly);
            let plain = in_plain_doubles(&poly, &wide, &budget).unwrap().unwrap();
            iterate(&poly, &mut wide, &budget).unwrap();
            assert!(
                wide.iter().all(|&a| plain.iter().any(|&b| ((a - b) / a).magnitude() < 1e-10)),
                "{degree}"
            );
        }
    }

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
