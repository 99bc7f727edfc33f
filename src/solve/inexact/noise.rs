//! How the errors may be spread over the coefficients. Each shape is a standard error for every term,
//! and may be widened by a common factor, the level, if the evidence calls for that.

use std::f64::consts::LOG2_10;

use super::luck::Windows;
use super::reading::CoreReading;
use crate::number::continued::guess::PRINTED_DOUBLE;
use crate::number::{DoubleDouble, Literal, Precision};
use crate::numeric::structure::{Scaling, Target};
use crate::poly::{NewtonPolygon, Poly};

/// Rounding errs evenly within half a unit, and the standard error of that is `1/sqrt(12)` of a unit.
const ROUNDING_BITS: f64 = -1.79;
/// A short whole number is exact, or has lost its zeros. It counts as having at least the digits of C's `%g`.
const WHOLE_DIGITS: u32 = 6;
/// The standard error of rounding to a double, relative to the value.
const DOUBLE_BITS: f64 = -54.0;
/// The arithmetic has 104 bits, and loses a few. Digits beyond these are not used.
const FINEST_BITS: f64 = -94.0;
/// Shapes that differ by less than a factor of four lead to the same answers.
const ALIKE_BITS: f64 = 2.0;
/// Sums of squares of the weights must stay within the range of doubles.
const RANGE_BITS: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoiseShape {
    /// Rounding to the digits or the places that the longest decimals show.
    Printed,
    /// The same for every term, as measurement and a tolerance have it.
    Uniform,
    /// In step with the Newton polygon, as multiplying out computed roots leaves it.
    Outline,
    /// Rounding of each decimal to its own last place, however short it is.
    OwnDigits,
}

#[derive(Clone)]
pub(super) struct Noise {
    pub(super) shape: NoiseShape,
    /// The binary logarithm of the standard error of each term of the core.
    pub(super) bits: Poly<f64>,
}

impl Noise {
    /// The shapes that differ from one another for this core, `Printed` first.
    pub(super) fn shapes(reading: &CoreReading) -> Vec<Self> {
        Self::shapes_among(reading, std::slice::from_ref(reading))
    }

    /// The same for one of several polynomials that were printed together, and so in one format.
    pub(super) fn shapes_among(reading: &CoreReading, all: &[CoreReading]) -> Vec<Self> {
        let decimals =
            all.iter().filter(|each| !each.is_plainly_exact()).flat_map(|each| each.core.coefficients());
        let decimals: Vec<Precision> = decimals.filter_map(Literal::precision).collect();
        let (core, sizes) = (&reading.core, reading.core.map(Literal::log2));
        let outline = outline(&sizes);
        let longest = decimals.iter().map(|each| each.digits).max().unwrap_or(0);
        // Whole numbers have no noise but that of the doubles that they may have been.
        let printed = if reading.is_plainly_exact() {
            sizes.map(|size| size + DOUBLE_BITS)
        } else {
            printed(core, &decimals, longest)
        };
        let printed = zip(&printed, &outline, |printed, outline| printed.max(outline + FINEST_BITS));
        let (coarsest, relative) =
            (largest(&printed), largest(&zip(&printed, &outline, |noise, size| noise - size)));
        // One digit, or a final zero, is more likely exact than rounded.
        let is_rounded = |value: &Literal| {
            value.digits > 1 && value.mantissa.residue(10) != 0 && longest < *PRINTED_DOUBLE.start()
        };
        let own = core.map(|value| {
            value.precision().filter(|_| is_rounded(value)).map_or(f64::MIN, |own| rounding_error(own.place))
        });
        let over_own_size = largest(&zip(&printed, &sizes, |noise, size| noise - size));
        let others = [
            (NoiseShape::Uniform, printed.map(|_| coarsest)),
            (NoiseShape::Outline, outline.map(|size| size + relative.min(over_own_size))),
            (NoiseShape::OwnDigits, zip(&printed, &own, f64::max)),
        ];
        let mut shapes = vec![Self { shape: NoiseShape::Printed, bits: printed }];
        for (shape, bits) in others {
            let differs = |known: &Self| {
                let ratios = zip(&bits, &known.bits, |a, b| a - b);
                largest(&ratios) + largest(&ratios.map(|ratio| -ratio)) > ALIKE_BITS
            };
            if shapes.iter().all(differs) {
                shapes.push(Self { shape, bits });
            }
        }
        shapes
    }

    /// The largest error for every term, so that a fit minimizes the plain 2-norm.
    pub(super) fn uniform(&self) -> Self {
        let coarsest = largest(&self.bits);
        Self { shape: NoiseShape::Uniform, bits: self.bits.map(|_| coarsest) }
    }

    /// The norm of the noise, divided by the norm of the core.
    pub(super) fn relative(&self, reading: &CoreReading) -> f64 {
        let sizes = reading.core.map(Literal::log2);
        let top = largest(&sizes);
        let squares =
            |bits: &Poly<f64>| bits.coefficients().map(|bits| (2.0 * (bits - top)).exp2()).sum::<f64>();
        (squares(&self.bits) / squares(&sizes)).sqrt()
    }

    pub(super) fn windows(&self, reading: &CoreReading) -> Windows {
        Windows::new(
            self.bits
                .coefficients()
                .zip(reading.core.coefficients())
                .map(|(bits, value)| (bits - value.log2()).exp2()),
        )
    }

    /// The scaling that suits the polynomial. A quotient takes that of the side with the higher degree.
    pub(super) fn scaling(&self, reading: &CoreReading) -> Scaling {
        match reading.core.variables().len() {
            1 => Scaling::levelling(&reading.core.map(Literal::log2), 0.0),
            // The null spaces suppose even noise. A slope of under two bits is within the scatter of the digits.
            _ => Scaling::levelling(&self.bits, 2.0),
        }
    }

    /// The same shape, at this fraction of the core's norm.
    pub(super) fn widened_to(&self, relative: f64, reading: &CoreReading) -> Self {
        let shift = (relative / self.relative(reading)).log2();
        Self { shape: self.shape, bits: self.bits.map(|bits| bits + shift) }
    }

    /// The core and its noise, scaled for a fit. `None` if the terms differ too much for doubles.
    pub(super) fn target(&self, reading: &CoreReading, scaling: Scaling) -> Option<Target> {
        let (core, layout, sizes) = (&reading.core, reading.layout(), reading.core.map(Literal::log2));
        let noise = match core.variables()[..] {
            [variable] => interpolated(&self.bits, variable),
            _ => self.bits.clone(),
        };
        let scaled = |bits: &Poly<f64>| Poly {
            layout,
            terms: bits
                .terms
                .iter()
                .map(|(term, bits)| (term.clone(), bits + scaling.of(layout, term) as f64))
                .collect(),
        };
        let top = largest(&scaled(&sizes)).round();
        let noise = scaled(&noise).map(|bits| bits - top);
        if noise.coefficients().any(|bits| bits.abs() > RANGE_BITS) {
            return None;
        }
        let value =
            |value: &Literal, shift: i64| DoubleDouble::from_fraction(&value.value(), shift - top as i64);
        let terms = core.terms.iter().map(|(term, own)| (term.clone(), value(own, scaling.of(layout, term))));
        let noise = noise.map(|bits| bits.exp2());
        let absent_noise = noise.coefficients().fold(f64::MAX, |least, noise| noise.min(least));
        Some(Target {
            poly: Poly { layout, terms: terms.collect() },
            noise,
            absent_noise,
            scaling,
            partner: None,
        })
    }
}

/// The binary logarithm of the standard error of rounding to `10^place`.
fn rounding_error(place: i32) -> f64 {
    f64::from(place) * LOG2_10 + ROUNDING_BITS
}

/// The noise of the shape `Printed`.
///
/// Programs print a fixed number of places or of significant digits, and many drop final zeros.
/// So the longest decimals tell the format, and `0.5` beside `0.333333` has six digits too.
fn printed(core: &Poly<Literal>, decimals: &[Precision], longest: u32) -> Poly<f64> {
    let finest = decimals.iter().map(|each| each.place).min().unwrap_or(0);
    let is_double = PRINTED_DOUBLE.contains(&longest);
    let with_places = decimals.iter().filter(|each| each.place == finest).count();
    let with_digits = decimals.iter().filter(|each| each.digits == longest).count();
    // Python ends a whole double with `.0`, which is no format.
    let has_fixed_places = with_places > with_digits && !(is_double && finest >= -1);
    core.map(|value| {
        let place_of = |digits: u32| (value.log10() + 1e-12).floor() as i32 + 1 - digits as i32;
        let place = match value.digits {
            0 if has_fixed_places => place_of(longest).min(finest),
            // A whole number may be rounded only if it is as long as the decimals.
            0 if longest > 2 && place_of(longest) >= 0 => 0,
            0 => place_of(longest.max(WHOLE_DIGITS)).min(0),
            _ if has_fixed_places => finest,
            _ => place_of(longest),
        };
        rounding_error(place).max(if is_double { value.log2() + DOUBLE_BITS } else { f64::MIN })
    })
}

/// The size that each term would have if nothing had cancelled in it: in one variable, the Newton polygon.
fn outline(sizes: &Poly<f64>) -> Poly<f64> {
    if sizes.variables().len() > 1 {
        return sizes.clone();
    }
    let layout = sizes.layout;
    let polygon =
        NewtonPolygon::new(sizes.terms.iter().rev().map(|(term, size)| (layout.degree(term), *size)));
    let height = |term| (Clone::clone(term), polygon.height_at(layout.degree(term)));
    Poly { layout, terms: sizes.monomials().map(height).collect() }
}

/// Fills in the absent powers by linear interpolation.
fn interpolated(bits: &Poly<f64>, variable: usize) -> Poly<f64> {
    let layout = bits.layout;
    let between = |pair: &[(_, f64)]| {
        let [(high, from), (low, to)] = [&pair[0], &pair[1]].map(|(term, bits)| (layout.degree(term), *bits));
        let at = move |power: u64| to + (from - to) * (power - low) as f64 / (high - low) as f64;
        (low..high).rev().map(move |power| (layout.pack([(variable, power as u32)]), at(power)))
    };
    let first = bits.terms.first().cloned();
    Poly { layout, terms: first.into_iter().chain(bits.terms.windows(2).flat_map(between)).collect() }
}

fn largest(values: &Poly<f64>) -> f64 {
    values.coefficients().fold(f64::MIN, |largest, value| value.max(largest))
}

/// Combines the coefficients of two polynomials with the same monomials.
fn zip(a: &Poly<f64>, b: &Poly<f64>, combine: impl Fn(f64, f64) -> f64) -> Poly<f64> {
    let mut others = b.coefficients();
    a.map(|own| others.next().map_or(*own, |other| combine(*own, *other)))
}
