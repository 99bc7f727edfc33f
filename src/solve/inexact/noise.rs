//! The hypotheses about errors, and the price of each.
//!
//! A hypothesis is a *shape*, which is a standard error for every term, times a common factor, the *level*.
//! Rounding alone is free. Anything wider says that a computation lost digits, and pays for each of them.

use std::f64::consts::{LN_2, LN_10, LOG2_10};
use std::rc::Rc;

use super::reading::{Core, CoreReading};
use crate::number::Precise;
use crate::numeric::structure::{Scaling, Target};
use crate::poly::{Monomial, NewtonPolygon, Poly};
use crate::priors::{MOST_DIGITS_LOST, PRICE_OF_A_DIGIT, SHAPE_PRIOR};
use crate::problem::uncertainty::{Uncertain, UncertainList, Writing};
use crate::solve::options::InexactOptions;

/// The width in which a standard error of 1 fits: in many dimensions, a ball has the volume of a cube with sides
/// `sqrt(2*pi*e)`.
pub(super) const WINDOW: f64 = 4.13;
/// Shapes that differ by less than a factor of four lead to the same answers.
const ALIKE_BITS: f64 = 2.0;
/// Errors that grow by fewer bits a degree are within the scatter of the digits, and are not levelled.
const LEAST_SLOPE_BITS: f64 = 2.0;
/// Sums of squares of the weights must stay within the range of doubles.
const RANGE_BITS: f64 = 480.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoiseShape {
    /// The uncertainty that the coefficients were read with.
    Printed,
    /// The same for every term, as measurement and a tolerance have it.
    Uniform,
    /// In step with the Newton polygon, as multiplying out computed roots leaves it.
    Outline,
    /// Rounding of each decimal to its own last place, however short it is.
    OwnDigits,
}

/// A shape for one side.
pub(super) struct Noise {
    pub(super) shape: NoiseShape,
    /// The binary logarithm of the standard error of each term of the core.
    pub(super) bits: Poly<f64>,
    /// The norm of the errors, divided by the norm of the core.
    pub(super) relative: f64,
    /// For each term, the logarithm of the chance that a random number of its size is within its error.
    windows: Vec<f64>,
    /// The bits that the arithmetic must have lost to leave these errors, as a mean over the terms.
    lost_bits: f64,
    /// The bits that the arithmetic had.
    working_bits: f64,
    allowance: Allowance,
}

/// What the user has said of the noise.
#[derive(Clone, Copy, PartialEq)]
enum Allowance {
    Unknown,
    /// It is no wider than the rounding to the stated digits.
    Rounding,
    /// It is anything within a tolerance, which the answer is held to in the end.
    Any,
}

impl Allowance {
    fn of(options: &InexactOptions) -> Self {
        match (options.tolerance, options.digits) {
            (Some(_), _) => Self::Any,
            (None, Some(_)) => Self::Rounding,
            (None, None) => Self::Unknown,
        }
    }
}

/// A hypothesis, with the evidence for its level.
#[derive(Clone)]
pub(super) struct Misfit {
    pub(super) noise: Rc<Noise>,
    pub(super) level: f64,
    /// How many residuals show that level.
    pub(super) freedom: usize,
}

/// The price of the dearest side, since one computation made them all.
pub(super) fn price(misfits: &[Misfit]) -> f64 {
    misfits.iter().map(Misfit::price).fold(0.0, f64::max)
}

/// The `price` of one level for all the `noises`.
pub(super) fn price_at(noises: &[Rc<Noise>], level: f64, freedom: usize) -> f64 {
    noises.iter().map(|noise| noise.price(level, freedom)).fold(0.0, f64::max)
}

impl Misfit {
    /// The same level for each side.
    pub(super) fn of_sides(noises: &[Rc<Noise>], level: f64, freedom: usize) -> Vec<Self> {
        noises.iter().map(|noise| Self { noise: noise.clone(), level, freedom }).collect()
    }

    pub(super) fn price(&self) -> f64 {
        self.noise.price(self.level, self.freedom)
    }

    /// For each term, the logarithm of the chance that a random number of its size would fit as well.
    pub(super) fn windows(&self) -> impl Iterator<Item = f64> {
        self.noise.windows.iter().map(|window| (window + self.level.ln()).min(0.0))
    }

    /// The printed digits that it takes for noise.
    pub(super) fn digits_lost(&self) -> f64 {
        self.level.log10()
    }

    /// The noise as a fraction of the norm.
    pub(super) fn relative(&self) -> f64 {
        self.level * self.noise.relative
    }
}

impl Noise {
    fn new(reading: &CoreReading, core: &Core, shape: NoiseShape, bits: Poly<f64>) -> Rc<Self> {
        let (sizes, options) = (core.sizes(), reading.question.options);
        let (top, outline) = (largest(&sizes), outline(&sizes));
        let norm = |bits: &Poly<f64>| {
            let own = largest(bits);
            (own - top).exp2()
                * bits.coefficients().map(|bits| (2.0 * (bits - own)).exp2()).sum::<f64>().sqrt()
        };
        let lost = |((term, size), bits): ((&Uncertain, &f64), &f64)| {
            bits - (size + core.precision).max(if term.is_arithmetic { term.error } else { f64::MIN })
        };
        let lost = core.terms.coefficients().zip(outline.coefficients()).zip(bits.coefficients()).map(lost);
        let windows = zip(&bits, &sizes, |bits, size| (bits - size) * LN_2 + WINDOW.ln());
        Rc::new(Self {
            shape,
            relative: norm(&bits) / norm(&sizes),
            windows: windows.coefficients().copied().collect(),
            lost_bits: lost.map(|bits| bits.max(0.0)).sum::<f64>() / sizes.len() as f64,
            working_bits: -core.precision,
            allowance: Allowance::of(options),
            bits,
        })
    }

    /// The rounding of the `list` that a polynomial was computed from. `windows` are for the numbers that are fitted.
    pub(super) fn of_list(reading: &CoreReading, list: &UncertainList, mut windows: Vec<f64>) -> Rc<Self> {
        let bits = (-f64::from(reading.question.options.digits.unwrap_or(list.digits)) * LOG2_10)
            .max(list.precision);
        // A score spends the narrowest window of each side on its constant. A list has none, so it gets a spare window.
        windows.push(f64::MIN_POSITIVE.ln());
        Rc::new(Self {
            shape: NoiseShape::Printed,
            bits: Poly::zero(reading.cores[0].layout()),
            relative: bits.exp2(),
            windows,
            lost_bits: bits - list.precision,
            working_bits: -list.precision,
            allowance: Allowance::of(reading.question.options),
        })
    }

    /// The negative logarithm of the prior of this shape at a `level` that `freedom` residuals show.
    /// Infinite if it is ruled out.
    pub(super) fn price(&self, level: f64, freedom: usize) -> f64 {
        // Rounding errors are bounded, so their tail is taken twice as steep as a Gaussian's.
        let tail = freedom.max(1) as f64 * (level * level - 1.0 - 2.0 * level.ln());
        let as_rounding = if matches!(self.shape, NoiseShape::Printed | NoiseShape::OwnDigits) {
            tail
        } else {
            f64::INFINITY
        };
        let of_shape = if self.shape == NoiseShape::Printed { 0.0 } else { -SHAPE_PRIOR.ln() };
        let digits = (self.lost_bits + level.log2()).clamp(0.0, self.working_bits) * LN_2 / LN_10;
        match self.allowance {
            Allowance::Any => 0.0,
            Allowance::Unknown if digits <= MOST_DIGITS_LOST => {
                of_shape + as_rounding.min(PRICE_OF_A_DIGIT * digits * LN_10)
            }
            _ => of_shape + as_rounding,
        }
    }

    /// Whether the user has allowed any level.
    pub(super) fn is_free(&self) -> bool {
        self.allowance == Allowance::Any
    }

    pub(super) fn of_shape(reading: &CoreReading, core: &Core, shape: NoiseShape) -> Rc<Self> {
        let (printed, sizes) = (core.terms.map(|term| term.error), core.sizes());
        let bits = match shape {
            NoiseShape::Printed => printed,
            NoiseShape::OwnDigits => core.terms.map(|term| term.own_error),
            NoiseShape::Uniform => {
                let coarsest = largest(&printed);
                printed.map(|_| coarsest)
            }
            NoiseShape::Outline => {
                let outline = outline(&sizes);
                let relative = largest(&zip(&printed, &outline, |error, size| error - size));
                outline.map(|size| size + relative)
            }
        };
        Self::new(reading, core, shape, bits)
    }

    /// The shapes that are open for these `cores` and differ from one another, `Printed` first. Each has one
    /// noise for each core.
    pub(super) fn hypotheses(reading: &CoreReading, cores: &[Core]) -> Vec<Vec<Rc<Self>>> {
        let has_tolerance = reading.question.options.tolerance.is_some();
        let mut all: Vec<Vec<Rc<Self>>> = Vec::new();
        for shape in [NoiseShape::Printed, NoiseShape::Outline, NoiseShape::Uniform, NoiseShape::OwnDigits] {
            let mut sides: Vec<_> = cores.iter().map(|core| Self::of_shape(reading, core, shape)).collect();
            // A tolerance holds for both sides alike, and so does noise that the digits do not show.
            let is_shared = has_tolerance || cores.iter().all(|core| core.writing != Writing::Exactly);
            if shape == NoiseShape::Uniform && is_shared && cores.len() > 1 {
                let widest = sides.iter().map(|noise| noise.relative).fold(f64::MIN_POSITIVE, f64::max);
                for (noise, core) in sides.iter_mut().zip(cores) {
                    let shift = (widest / noise.relative.max(f64::MIN_POSITIVE)).log2();
                    *noise = Self::new(reading, core, shape, noise.bits.map(|bits| bits + shift));
                }
            }
            let is_open = sides.iter().all(|noise| noise.price(1.0, 0).is_finite());
            let is_new = all.iter().all(|known| differ_in_shape(&sides, known));
            if is_open && is_new || has_tolerance && shape == NoiseShape::Uniform {
                all.push(sides);
            }
        }
        all
    }

    /// The scaling of the variables that suits a fit.
    pub(super) fn scaling(&self, core: &Core) -> Scaling {
        match core.terms.variables().len() {
            1 => Scaling::levelling(&core.sizes(), 0.0),
            // The null spaces suppose even noise.
            _ => Scaling::levelling(&self.bits, LEAST_SLOPE_BITS),
        }
    }

    /// The core and its noise, scaled for a fit. `None` if the terms differ too much for doubles.
    pub(super) fn target(&self, core: &Core, scaling: Scaling) -> Option<Target> {
        let (layout, sizes) = (core.layout(), core.sizes());
        let scaled = |bits: &Poly<f64>| {
            let term =
                |(term, bits): &(Monomial, f64)| (term.clone(), bits + scaling.of(layout, term) as f64);
            Poly { layout, terms: bits.terms.iter().map(term).collect() }
        };
        let top = largest(&scaled(&sizes)).round();
        let poly = core.floats(|term| scaling.of(layout, term) - top as i64);
        // A fit cannot see below the rounding of its own arithmetic.
        let finest = Precise::BITS[usize::from(poly.is_long())];
        let noise = zip(&self.bits, &outline(&sizes), |bits, size| bits.max(size - finest));
        let noise = match core.terms.variables()[..] {
            [variable] => interpolated(&noise, variable),
            _ => noise,
        };
        let noise = scaled(&noise).map(|bits| bits - top);
        if noise.coefficients().any(|bits| bits.abs() > RANGE_BITS) {
            return None;
        }
        let noise = noise.map(|bits| bits.exp2());
        let absent_noise = noise.coefficients().fold(f64::MAX, |least, noise| noise.min(least));
        Some(Target { poly, noise, absent_noise, scaling, partner: None })
    }
}

/// Whether no level makes one hypothesis like the other.
fn differ_in_shape(a: &[Rc<Noise>], b: &[Rc<Noise>]) -> bool {
    let pairs = a.iter().zip(b).flat_map(|(a, b)| a.bits.coefficients().zip(b.bits.coefficients()));
    let (least, most) =
        pairs.fold((f64::MAX, f64::MIN), |(least, most), (a, b)| (least.min(a - b), most.max(a - b)));
    most - least > ALIKE_BITS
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
