//! An approximation made ready for the ladder: free of its scale's phase, with its possible leading terms.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::number::{Int, WideFloat};
use crate::numeric::{NEAR, distance, largest_term};
use crate::poly::{ComplexPoly, Monomial, Poly};
use crate::problem::Approximation;

/// Imaginary parts this many bits below the largest term may be error, and rounding is tried.
const IMAGINARY_BITS: i64 = 4;
/// A term can lead only if it outweighs all those before it by this many bits: they are then noise.
const NOISE_BITS: i64 = 5;

/// Coefficients that agree to this many bits are well within `NEAR`.
const AGREEING_BITS: u64 = 5;

pub(crate) struct Input<'a> {
    pub(crate) given: &'a Approximation,
    floats: OnceCell<Poly<WideFloat>>,
    /// A real multiple, unless the approximation is truly complex.
    pub(crate) real: Option<Cow<'a, Poly>>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(given: &'a Approximation) -> Self {
        if given.numerator.is_real() {
            return Self { given, floats: OnceCell::new(), real: Some(Cow::Borrowed(&given.numerator.real)) };
        }
        let floats = given.numerator.to_floats();
        let turned = given.numerator.turned_real_at(&largest_term(&floats).0);
        let is_real = turned.imaginary.height() as i64 + IMAGINARY_BITS < turned.real.height() as i64;
        Self { given, floats: floats.into(), real: is_real.then_some(Cow::Owned(turned.real)) }
    }

    pub(crate) fn floats(&self) -> &Poly<WideFloat> {
        self.floats.get_or_init(|| self.given.numerator.to_floats())
    }

    /// The terms of `real` that could lead a factor of a polynomial led by `lead`, earliest first.
    pub(crate) fn possible_leads(&self, lead: &Monomial) -> impl Iterator<Item = usize> {
        let mut largest_before = i64::MIN;
        self.real.iter().flat_map(|real| real.terms.iter().enumerate()).filter_map(
            move |(index, (monomial, value))| {
                let stands_out = value.bits() as i64 - NOISE_BITS >= largest_before;
                largest_before = largest_before.max(value.bits() as i64);
                (stands_out
                    && !monomial.is_one()
                    && self.given.numerator.real.layout.quotient(lead, monomial).is_some())
                .then_some(index)
            },
        )
    }

    /// Whether this approximates `exact` at all.
    pub(crate) fn is_near(&self, exact: &Poly) -> bool {
        let ComplexPoly { real, imaginary } = &self.given.numerator;
        // Good input agrees term by term, which takes no floating point to see.
        let agrees = |((monomial, own), (other, wanted)): (&(Monomial, Int), &(Monomial, Int))| {
            let wanted = wanted * real.leading_coefficient();
            monomial == other
                && (own * exact.leading_coefficient() - &wanted).bits() + AGREEING_BITS < wanted.bits()
        };
        imaginary.is_zero() && real.len() == exact.len() && real.terms.iter().zip(&exact.terms).all(agrees)
            || self.distance_to(exact) <= NEAR
    }

    pub(crate) fn distance_to(&self, exact: &Poly) -> f64 {
        distance(&exact.to_floats(), self.floats())
    }

    /// The relative error up to which a match is no coincidence. Printed digits may be wrong,
    /// so many of them never make it tiny.
    pub(crate) fn tolerance(&self) -> f64 {
        let digits = self.given.precisions.coefficients().map(|precision| precision.digits).max();
        digits.map_or(0.0, |digits| 10f64.powi(1 - digits.min(20) as i32)).clamp(1e-4, 5e-3)
    }
}
