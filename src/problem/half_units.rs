//! How far the value behind a printed coefficient can be from it: half a unit of its last digit.

use std::f64::consts::LOG2_10;

use super::{Approximation, Problem};
use crate::number::{Int, Precision, WideFloat};
use crate::poly::{Monomial, Poly};

/// A number with this many digits shows its own precision. A shorter one may have lost trailing zeros.
const DELIBERATE_DIGITS: u32 = 3;
/// A bare `3.` comes from a printer that drops zeros: of six digits in Mathematica, and eight in NumPy.
const BARE_POINT_DIGITS: u32 = 6;

/// How the inputs of a problem were printed.
pub(crate) struct HalfUnits {
    /// The precision assumed for a short real part, and for a short imaginary one: beside 0.333333, a 0.5 has
    /// lost its trailing zeros. NumPy chooses a format for each part.
    finest: [Precision; 2],
    /// Whether every factor leads with 1. A program divided by that coefficient, so `1.0` was not rounded.
    are_monic: bool,
}

impl HalfUnits {
    pub(crate) fn new(problem: &Problem) -> Self {
        let inputs = || problem.approximations.iter().chain(&problem.constants);
        let decimals = || inputs().flat_map(Approximation::decimals);
        let of_part = |part: usize| {
            finest(inputs().filter_map(|each| each.precisions.parts.get(part)).flat_map(Poly::coefficients))
        };
        let mut finest = [0, 1].map(|part| deliberate(of_part(part)).unwrap_or_else(|| finest(decimals())));
        if decimals().any(|each| each.has_bare_point) {
            finest = finest.map(|Precision { digits, place, .. }| Precision {
                has_bare_point: true,
                digits: digits.max(BARE_POINT_DIGITS),
                place: if place == 0 { i32::MIN } else { place },
            });
        }
        Self { finest, are_monic: problem.approximations.iter().all(is_monic) }
    }

    /// Half a unit for each coefficient that is not exact. The real and the imaginary part have their own.
    pub(crate) fn of(&self, given: &Approximation) -> Poly<WideFloat> {
        let imaginary = self.of_part(given, 1).map(|&half| half * WideFloat::I);
        let is_exact =
            |monomial: &Monomial| self.are_monic && !monomial.is_one() && monomial == given.numerator.lead();
        self.of_part(given, 0).plus(&imaginary).filtered(|monomial, _| !is_exact(monomial))
    }

    /// For the real (0) or the imaginary (1) part.
    fn of_part(&self, given: &Approximation, part: usize) -> Poly<WideFloat> {
        let values = &*given.numerator.part(part);
        let decimals = &*given.precisions.part(part);
        let finest = deliberate(finest(decimals.coefficients())).unwrap_or(self.finest[part]);
        // The printer kept either a number of digits or a number of places, so the coarser counts.
        let half_unit = |&Precision { digits, place, .. }: &Precision| {
            let place = (i64::from(place) - i64::from(finest.digits - digits)).max(finest.place.into());
            WideFloat::polar(place as f64 * LOG2_10 - 1.0, 0.0)
        };
        let mut rounded_integers = Vec::new();
        for (monomial, value) in values.terms.iter().filter(|term| decimals.coefficient(&term.0).is_none()) {
            let Some(integer) = value.div_exact(&given.denominator) else { continue };
            // The 1 before a variable is not written, and is exact.
            let is_complex = given.numerator.imaginary().coefficient(monomial).is_some();
            let is_written = is_complex || monomial.is_one() || !integer.abs().is_one();
            if is_written && let Some(precision) = as_rounded(&integer, finest) {
                rounded_integers.push((monomial.clone(), half_unit(&precision)));
            }
        }
        decimals.map(half_unit).plus(&Poly::collect(values.layout, rounded_integers))
    }
}

/// A written zero before the leading term, as in `0.00x^2 + 1.0x`, shows that nothing was divided out.
fn is_monic(given: &Approximation) -> bool {
    let (parts, lead) = (&given.numerator, given.numerator.lead());
    parts.real().coefficient(lead) == Some(&given.denominator)
        && parts.imaginary().coefficient(lead).is_none()
        && given.written_degree() == parts.degree()
}

/// `precision`, if it is long enough to be the printer's own.
fn deliberate(precision: Precision) -> Option<Precision> {
    (precision.digits >= DELIBERATE_DIGITS && precision.place != 0).then_some(precision)
}

/// The precision of an integer among decimals, since `%g` drops the point with the zeros: 123.04 is
/// `123` beside `4.567`.
fn as_rounded(integer: &Int, finest: Precision) -> Option<Precision> {
    let digits = integer.small()?.unsigned_abs().checked_ilog10()? + 1;
    (finest.digits >= digits.max(DELIBERATE_DIGITS)).then_some(Precision {
        digits,
        place: 0,
        has_bare_point: false,
    })
}

/// The most digits, and the lowest place.
fn finest<'a>(decimals: impl Iterator<Item = &'a Precision>) -> Precision {
    decimals.fold(Precision { digits: 0, place: i32::MAX, has_bare_point: false }, |finest, each| Precision {
        has_bare_point: false,
        digits: finest.digits.max(each.digits),
        place: finest.place.min(each.place),
    })
}
