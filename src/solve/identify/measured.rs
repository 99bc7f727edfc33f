//! A number with the error bounds that it may have, and the two tests that every form comes down to: the simplest
//! fraction, and the shortest integer relation.
//!
//! Each test gives the natural logarithm of a chance, already divided by its share of the threshold. See `shares`.

use std::f64::consts::{LN_2, PI};

use super::shares;
use crate::budget::{Budget, Stopped};
use crate::lattice::feed::RelationLattice;
use crate::number::continued::best::simplest;
use crate::number::continued::guess;
use crate::number::{Ball, Fraction, Int, Literal, WideFloat};
use crate::priors::THRESHOLD;

/// A lattice is shown no more than 1,000 digits, which take seconds. A match must still fit all of them.
pub(super) const LATTICE_BITS: u64 = 3_322;
/// The bits that values have beyond those of the narrowest window.
pub(super) const SPARE_BITS: u64 = 64;
/// The bits that the entries of a lattice have beyond those that it is fed, so that their rounding does not show.
pub(super) const GUARD_BITS: u64 = 16;

/// How far the true number may be from the given one, and the share of that hypothesis.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) radius: WideFloat,
    pub(super) share: f64,
}

/// A real or complex number other than zero.
#[derive(Clone)]
pub(in crate::solve) struct Measured {
    pub(super) value: Ball,
    pub(super) is_real: bool,
    /// Roughly in order, from the narrowest to the widest.
    pub(super) windows: Vec<Window>,
    pub(super) bits: u64,
}

fn windows(radii: impl Iterator<Item = WideFloat>) -> Vec<Window> {
    radii.zip(shares::WINDOWS).map(|(radius, share)| Window { radius, share }).collect()
}

impl Measured {
    /// Known to its digits. At least one part is a decimal.
    pub(super) fn new(parts: &[Literal; 2]) -> Self {
        let decimals = || parts.iter().filter(|part| part.digits > 0 && !part.is_zero());
        let radii = |part: &Literal| Vec::from_iter(guess::windows(part).map(|window| window.to_float()));
        let coarsest = decimals().map(radii).max_by(|a, b| a[0].compare_moduli(b[0])).unwrap_or_default();
        let bits = Ball::bits_beyond(decimals().map(|part| part.digits).max().unwrap_or(1));
        Self::of_parts(parts, windows(coarsest.into_iter()), bits)
    }

    /// Known within an `error` in each part, whatever its digits are.
    pub(super) fn stated(parts: &[Literal; 2], error: WideFloat) -> Self {
        let size = parts.iter().filter(|part| !part.is_zero()).map(Literal::log2).fold(f64::MIN, f64::max);
        let bits = (size - error.log2()).max(0.0) as u64 + SPARE_BITS;
        Self::of_parts(parts, vec![Window { radius: error, share: 1.0 }], bits)
    }

    fn of_parts(parts: &[Literal; 2], mut windows: Vec<Window>, bits: u64) -> Self {
        let [real, imaginary] = parts.each_ref().map(|part| Ball::of_fraction(&part.value(), bits));
        let is_real = parts[1].is_zero();
        let diagonal = WideFloat::from(if is_real { 1.0 } else { 2f64.sqrt() });
        windows.iter_mut().for_each(|window| window.radius = window.radius * diagonal);
        Self { value: (&real + &imaginary.times_i()).blurred(bits), is_real, windows, bits }
    }

    /// A real decimal that is known to its digits, or else to the narrower `radius` of the others in its list.
    pub(super) fn among_longer(decimal: &Literal, radius: WideFloat) -> Self {
        let parts = [decimal.clone(), Literal::default()];
        let mut trimmed = Self::stated(&parts, radius).sharing(shares::TRIMMED);
        trimmed.windows.extend(Self::new(&parts).sharing(1.0 - shares::TRIMMED).windows);
        trimmed
    }

    /// A real number whose error is within `window`, or else within `widest` times that.
    pub(in crate::solve) fn within(value: Ball, window: WideFloat, widest: f64, bits: u64) -> Self {
        let steps = shares::WINDOWS.len() as f64 - 1.0;
        let radii = (0..).map(|step| window * widest.powf(f64::from(step) / steps).into());
        Self { value: value.blurred(bits), is_real: true, windows: windows(radii), bits }
    }

    /// The same number, for a hypothesis that has this `share` of the present one.
    pub(super) fn sharing(&self, share: f64) -> Self {
        let windows = self.windows.iter().map(|own| Window { share: own.share * share, ..*own }).collect();
        Self { windows, value: self.value.clone(), ..*self }
    }

    /// The `value` of a function at this number, with the `slope` that it has there.
    pub(super) fn mapped(&self, value: Ball, slope: WideFloat) -> Self {
        let windows = self.windows.iter().map(|own| Window { radius: own.radius * slope.abs(), ..*own });
        Self { value, windows: windows.collect(), ..*self }
    }

    pub(super) fn pow(&self, exponent: u32) -> Self {
        let power = self.value.pow(exponent);
        let slope = power.to_float() / self.value.to_float() * f64::from(exponent).into();
        self.mapped(power, slope)
    }

    /// Times a `factor` that may have an error of its own.
    pub(super) fn times(&self, factor: &Ball) -> Self {
        let mut product = self.mapped(&self.value * factor, factor.to_float());
        let error = factor.radius() * self.size();
        product.windows.iter_mut().for_each(|own| own.radius = own.radius + error);
        product
    }

    pub(super) fn size(&self) -> WideFloat {
        self.value.to_float().abs()
    }

    /// The leading `bits` of the number. `None` if it has no more.
    pub(super) fn cut_to(&self, bits: u64) -> Option<Self> {
        let radius = self.size().shifted(-(bits as i64));
        let widest = self.windows.iter().map(|own| own.radius).fold(WideFloat::ZERO, WideFloat::larger);
        let (windows, bits) = (vec![Window { radius: radius + widest, share: 1.0 }], bits + SPARE_BITS);
        radius.exceeds(widest).then(|| Self { value: self.value.blurred(bits), windows, bits, ..*self })
    }

    /// The first window that a `miss` lies within.
    pub(super) fn window_for(&self, miss: WideFloat) -> Option<Window> {
        self.windows.iter().copied().find(|window| !miss.exceeds(window.radius))
    }

    /// The simplest fraction near a real number, other than zero, and its chance.
    pub(super) fn fraction(&self, budget: &Budget) -> Result<Option<(Fraction, f64)>, Stopped> {
        budget.spend(10 * Ball::work(self.bits + self.value.to_float().exponent().unsigned_abs()))?;
        let [center, _] = self.value.to_fractions();
        let candidates = self.windows.iter().map(|window| {
            let [radius, _] = Ball::point(window.radius).to_fractions();
            let fraction = simplest(&center, &radius);
            let chance = guess::chance(&fraction, &radius, &center).log2() * LN_2 - window.share.ln();
            (fraction, chance)
        });
        Ok(candidates.filter(|(fraction, _)| !fraction.is_zero()).min_by(|a, b| a.1.total_cmp(&b.1)))
    }

    /// The integer relation among `values` that fits this real number with the least chance.
    ///
    /// The first values depend on the number, with these `slopes`. `density` gives the logarithm of how many
    /// relations as simple as one are expected in a window of radius 1.
    pub(super) fn relation(
        &self,
        values: &[&Ball],
        slopes: &[WideFloat],
        density: impl Fn(&[Int]) -> f64,
        budget: &Budget,
    ) -> Result<Option<(Vec<Int>, f64)>, Stopped> {
        let top = norm(values.iter().map(|value| value.to_float())).exponent() + 1;
        let blur = values.iter().map(|value| value.radius()).fold(WideFloat::ZERO, WideFloat::larger);
        let finest = (self.windows[0].radius * norm(slopes.iter().copied())).larger(blur);
        let most = (top - finest.exponent()).clamp(1, LATTICE_BITS as i64) as u64;
        let bits = most + GUARD_BITS;
        let column = values.iter().map(|value| value.in_units(top - bits as i64)[0].clone()).collect();
        let (mut lattice, mut best) = (RelationLattice::new(vec![column], bits), None::<(_, f64)>);
        while best.as_ref().is_none_or(|best| best.1 >= THRESHOLD.ln()) && lattice.settle(most, budget)? {
            let relation = lattice.shortest();
            let residual: Ball =
                values.iter().zip(relation).map(|(value, weight)| value.scaled(weight)).sum();
            let slope =
                slopes.iter().zip(relation).map(|(&slope, weight)| slope * weight.into()).sum::<WideFloat>();
            let miss = (!slope.is_zero()).then(|| residual.least() / slope.abs());
            let Some(window) = miss.and_then(|miss| self.window_for(miss)) else { continue };
            let radius = window.radius + residual.radius() / slope.abs();
            let chance = density(relation) + radius.log2() * LN_2 - window.share.ln();
            if best.as_ref().is_none_or(|best| chance < best.1) {
                best = Some((relation.to_vec(), chance));
            }
        }
        Ok(best)
    }

    /// [`relation`](Self::relation), where the simplest is the shortest.
    pub(super) fn short_relation(
        &self,
        values: &[&Ball],
        slopes: &[WideFloat],
        budget: &Budget,
    ) -> Result<Option<(Vec<Int>, f64)>, Stopped> {
        let slab = norm(slopes.iter().copied()) / norm(values.iter().map(|value| value.to_float()));
        self.relation(values, slopes, |relation| log_of_expected_relations(relation, slab), budget)
    }
}

fn norm(values: impl Iterator<Item = WideFloat>) -> WideFloat {
    values.map(|value| value.abs().pow(2)).sum::<WideFloat>().sqrt()
}

/// The logarithm of the volume of the ball of radius 1.
pub(super) fn log_of_unit_ball(dimension: u32) -> f64 {
    let steps = (2 + dimension % 2..=dimension).step_by(2).map(|n| (2.0 * PI / f64::from(n)).ln());
    steps.sum::<f64>() + f64::from(dimension % 2) * LN_2
}

/// The logarithm of the radius of a ball whose volume counts the integer vectors no longer than `relation`.
/// Each vector takes up a unit cube, which reaches a little beyond the vector's length.
pub(super) fn log_of_reach(relation: &[Int]) -> f64 {
    let squares: WideFloat = relation.iter().map(|weight| WideFloat::from(weight).pow(2)).sum();
    (squares + (relation.len() as f64 / 8.0).into()).log2() * LN_2 / 2.0
}

/// The logarithm of the expected number of relations that are as short and fit as well, by the Gaussian heuristic:
/// the volume of a `slab` through the center of their ball. Its half width is relative to the radius.
pub(in crate::solve) fn log_of_expected_relations(relation: &[Int], slab: WideFloat) -> f64 {
    let size = relation.len();
    log_of_unit_ball(size as u32 - 1) + size as f64 * log_of_reach(relation) + slab.log2() * LN_2
}
