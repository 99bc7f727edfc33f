//! An approximation made ready for the ladder: free of its scale's phase, with its possible leading terms.

use std::borrow::Cow;

use crate::number::Scaled;
use crate::numeric::{distance, largest_term};
use crate::poly::{Monomial, Poly};
use crate::problem::Approximation;

/// Imaginary parts this many bits below the largest term may be error, and rounding is tried.
const IMAGINARY_BITS: i64 = 4;
/// A term can lead only if it outweighs all those before it by this many bits: they are then noise.
const NOISE_BITS: i64 = 5;

pub(super) struct Input<'a> {
    pub(super) given: &'a Approximation,
    pub(super) floats: Poly<Scaled>,
    /// A real multiple, unless the approximation is truly complex.
    pub(super) real: Option<Cow<'a, Poly>>,
}

impl<'a> Input<'a> {
    pub(super) fn new(given: &'a Approximation) -> Self {
        let floats = given.numerator.to_floats();
        if given.numerator.is_real() {
            return Self { given, floats, real: Some(Cow::Borrowed(&given.numerator.real)) };
        }
        let turned = given.numerator.turned_real_at(&largest_term(&floats).0);
        let is_real = turned.imaginary.height() as i64 + IMAGINARY_BITS < turned.real.height() as i64;
        Self { given, floats, real: is_real.then_some(Cow::Owned(turned.real)) }
    }

    /// The terms of `real` that could lead a factor of a polynomial led by `lead`, earliest first.
    pub(super) fn possible_leads(&self, lead: &Monomial) -> impl Iterator<Item = usize> {
        let mut largest_before = i64::MIN;
        self.real.iter().flat_map(|real| real.terms.iter().enumerate()).filter_map(
            move |(index, (monomial, value))| {
                let stands_out = value.bits() as i64 - NOISE_BITS >= largest_before;
                largest_before = largest_before.max(value.bits() as i64);
                (stands_out && !monomial.is_one() && self.floats.layout.quotient(lead, monomial).is_some())
                    .then_some(index)
            },
        )
    }

    pub(super) fn distance_to(&self, exact: &Poly) -> f64 {
        distance(&exact.to_floats(), &self.floats)
    }

    /// The relative error up to which a match is no coincidence. Printed digits may be wrong,
    /// so many of them never make it tiny.
    pub(super) fn tolerance(&self) -> f64 {
        let digits = self.given.precisions.coefficients().map(|precision| precision.digits).max();
        digits.map_or(0.0, |digits| 10f64.powi(1 - digits.min(20) as i32)).clamp(1e-4, 5e-3)
    }
}
