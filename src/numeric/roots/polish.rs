//! One root to any precision, of a polynomial that may be sparse and of any degree.
//!
//! Schröder's step is Newton's on `f/f'`, so it converges as fast at a multiple root. The radius of the
//! result is an estimate, and whatever is built on it must be confirmed exactly.

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Int, WideFloat};
use crate::poly::Poly;

/// From three digits, each step doubles them. More steps mean that the start was near no root.
const STEPS: usize = 12;
/// A root of multiplicity m needs m times the bits. This many doublings allow for 64.
const DOUBLINGS: u32 = 6;
/// A value in doubles errs by up to 2^-50 of the sum of its terms' sizes.
const DOUBLE_BITS: i64 = 50;
/// A slope within this many bits of the rounding noise is that of a multiple root.
const FLAT_BITS: i64 = 10;
/// The bits of a multiple root that doubles are trusted for: 50 bits shared among up to six copies.
const MULTIPLE_ROOT_BITS: i64 = 8;
/// Evaluation loses bits to cancellation. With these extra ones, a simple root seldom needs a doubling.
const SPARE_BITS: u64 = 32;

pub(crate) struct Polisher {
    /// Each power with its coefficient, highest first.
    terms: Vec<(u32, Int)>,
}

impl Polisher {
    pub(crate) fn new(poly: &Poly, variable: usize) -> Self {
        Self {
            terms: poly
                .terms
                .iter()
                .map(|(monomial, value)| (poly.layout.exponent(monomial, variable), value.clone()))
                .collect(),
        }
    }

    /// The root that `start` leads to, with `bits` bits. `start` is not zero.
    pub(crate) fn polish(&self, start: &Ball, bits: u64, budget: &Budget) -> Result<Option<Ball>, Stopped> {
        let mut root = if start.radius().is_zero() {
            self.in_doubles(start.to_float(), budget)?
        } else {
            Some(start.clone())
        };
        for doublings in 0..=DOUBLINGS {
            match &root {
                Some(rough) if rough.accuracy() < bits as f64 => {
                    root = self.in_balls(rough, (bits + SPARE_BITS) << doublings, budget)?
                }
                _ => return Ok(root),
            }
        }
        Ok(root.filter(|root| root.accuracy() >= bits as f64))
    }

    /// The exponent of the largest term at `z`. Dividing by that power of the variable keeps the roots, and
    /// removes the steep growth of a high degree.
    fn dominant_power(&self, z: WideFloat) -> u32 {
        let size = |(power, value): &&(u32, Int)| value.bits() as f64 + f64::from(*power) * z.log2();
        self.terms.iter().max_by(|a, b| size(a).total_cmp(&size(b))).map_or(0, |term| term.0)
    }

    /// The value of `f / z^divided` and its first two derivatives by `log z`, all times one power of `z`.
    /// `step` is one step of Horner's rule, from the sums so far, the gap in the exponents, and the next terms.
    fn moments<T>(
        &self,
        divided: u32,
        start: [T; 3],
        step: impl Fn([T; 3], u32, [Int; 3]) -> [T; 3],
    ) -> [T; 3] {
        let mut before = self.terms[0].0;
        self.terms.iter().fold(start, |sums, (power, value)| {
            let exponent = Int::from(i64::from(*power) - i64::from(divided));
            let first = value * &exponent;
            let second = &first * &exponent;
            step(sums, std::mem::replace(&mut before, *power) - power, [value.clone(), first, second])
        })
    }

    /// Iterates until the value is rounding noise. `None` if that takes more than `STEPS`.
    fn in_doubles(&self, mut z: WideFloat, budget: &Budget) -> Result<Option<Ball>, Stopped> {
        let divided = self.dominant_power(z);
        for _ in 0..STEPS {
            budget.spend(200 * self.terms.len())?;
            let at = |z: WideFloat, size: fn(WideFloat) -> WideFloat| {
                self.moments(divided, [WideFloat::ZERO; 3], |sums, gap, next| {
                    let power = if gap == 1 { z } else { z.pow(gap) };
                    [0, 1, 2].map(|order| sums[order] * power + size((&next[order]).into()))
                })
            };
            let ([value, first, second], [noise, ..]) = (at(z, |value| value), at(z.abs(), WideFloat::abs));
            let noise = noise.shifted(-DOUBLE_BITS);
            if !value.exceeds(noise) {
                // At a multiple root the slope vanishes too, and only the leading bits are sure.
                let error = if first.exceeds(noise.shifted(FLAT_BITS)) {
                    (noise / first).abs().shifted(2)
                } else {
                    WideFloat::ONE.shifted(-MULTIPLE_ROOT_BITS)
                };
                return Ok(Some(
                    Ball::point(z).widened(z.abs() * error.larger(WideFloat::ONE.shifted(-DOUBLE_BITS))),
                ));
            }
            z = z - z * value * first / (first * first - value * second);
        }
        Ok(None)
    }

    /// Iterates until the value is lost in the radius that `precision` leaves. `None` if that does not happen.
    fn in_balls(&self, start: &Ball, precision: u64, budget: &Budget) -> Result<Option<Ball>, Stopped> {
        let (mut z, mut error) = (start.center().blurred(precision), start.radius());
        let divided = self.dominant_power(z.to_float());
        for _ in 0..STEPS + precision.ilog2() as usize {
            budget.spend(4 * self.terms.len() * Ball::work(precision))?;
            let [value, first, second] = self.moments(divided, <[Ball; 3]>::default(), |sums, gap, next| {
                let power = z.pow(gap);
                [0, 1, 2].map(|order| &(&sums[order] * &power) + &next[order].clone().into())
            });
            if value.accuracy() < 2.0 {
                // At a multiple root the slope vanishes too, and the last step is the only measure.
                let by_slope = (z.to_float().abs() * value.greatest() / first.least()).shifted(2);
                let is_multiple = first.may_be_zero() || by_slope.exceeds(error);
                return Ok(Some(z.widened(if is_multiple { error } else { by_slope })));
            }
            let [value, first, second] = [value, first, second].map(|each| each.center());
            let Some(scale) = (&(&first * &first) - &(&value * &second)).reciprocal(precision) else { break };
            let step = &(&z * &scale) * &(&value * &first);
            (z, error) = ((&z - &step).center().blurred(precision), step.to_float().abs());
        }
        Ok(None)
    }
}
