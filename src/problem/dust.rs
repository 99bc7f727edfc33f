//! Dust: the tiny coefficients that rounding leaves in place of zeros. Every command decides it here.
//!
//! A term is dust if it looks computed, lies far below the numbers that it was computed from, and lies far below
//! the size that the real terms predict for it. Both distances are shorter for a term that a subtraction left.

use super::Approximation;
use super::binary::{WIDENING, are_singles, further_bits, short_binary};
use crate::budget::{Budget, Stopped};
use crate::number::continued::guess;
use crate::number::{Literal, WideFloat};
use crate::numeric::closeness;
use crate::poly::{NewtonPolygon, Poly};
use crate::priors::{
    DUST_CREDIT, DUST_DEPTH, DUST_GAP, DUST_ZEROS, SMALLEST_FRACTION, SUBTRACTED_DUST_GAP, SURE_DUST_DEPTH,
};

/// What is known of the numbers beforehand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presumed {
    Exact,
    Inexact,
}

/// A coefficient, a part of a complex one, or an entry of a list.
#[derive(Clone, Copy)]
pub(crate) struct Summand<'a> {
    pub(crate) value: &'a Literal,
    /// Its power, in a polynomial in one variable.
    pub(crate) power: Option<u64>,
    /// The binary logarithm of the same term on the other side of a quotient.
    pub(crate) opposite: Option<f64>,
}

/// Whether there can be dust among numbers that are presumed exact. It is quick, since every sum asks.
pub(crate) fn may_have_dust<'a>(mut values: impl Iterator<Item = &'a Literal>) -> bool {
    values.any(|value| {
        guess::is_printed_double(value)
            || value.digits >= guess::FEWEST_DIGITS && f64::from(value.exponent) < SMALLEST_FRACTION.log10()
    })
}

/// Marks the dust.
pub(crate) fn dust(terms: &[Summand], presumed: Presumed) -> Vec<bool> {
    let size = |term: &Summand| if term.value.is_zero() { f64::MIN } else { term.value.log2() };
    let sizes: Vec<f64> = terms.iter().map(size).collect();
    let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
    let widening = std::cell::LazyCell::new(|| {
        if are_singles(terms.iter().map(|term| term.value)) { WIDENING } else { 0.0 }
    });
    let further = std::cell::LazyCell::new(|| further_bits(terms.iter().map(|term| term.value)));
    // For each term that is small enough, the bits of credit for its being what a subtraction left.
    let suspicion = |(term, &size): (&Summand, &f64)| {
        let value = term.value;
        let origin = term.opposite.map_or(largest, |opposite| opposite.max(largest));
        if value.digits == 0 || value.is_zero() || size == largest || size > origin - DUST_DEPTH + DUST_CREDIT
        {
            return None;
        }
        let zeros = short_binary(value, DUST_ZEROS).map(|binary| binary.zeros - *widening);
        let credit =
            zeros.filter(|&zeros| zeros >= DUST_ZEROS).map(|zeros| (zeros - DUST_ZEROS).min(DUST_CREDIT));
        let is_long = value.digits >= guess::FEWEST_DIGITS;
        let looks_computed = guess::is_printed_double(value)
            || size < 0.0 && (presumed == Presumed::Inexact || is_long && credit.is_some());
        let size_in_doubles = size + *further;
        let is_deep = match (presumed, credit) {
            (Presumed::Inexact, Some(credit)) if is_long => size_in_doubles <= origin - DUST_DEPTH + credit,
            (Presumed::Inexact, _) if is_long => size_in_doubles <= largest - DUST_DEPTH,
            _ => size_in_doubles <= largest - SURE_DUST_DEPTH,
        };
        let is_fraction = || {
            credit.is_none() && size > SMALLEST_FRACTION.log2() && guess::simpler_fraction(value, 1).is_some()
        };
        (looks_computed && is_deep && !is_fraction()).then_some(credit.filter(|_| is_long))
    };
    let mut suspects: Vec<Option<Option<f64>>> = terms.iter().zip(&sizes).map(suspicion).collect();
    // Each term that is cleared predicts the size of others.
    while suspects.iter().any(Option::is_some) {
        let is_real = |index: &usize| suspects[*index].is_none() && !terms[*index].value.is_zero();
        let real: Vec<_> =
            (0..terms.len()).filter(is_real).map(|index| (terms[index].power, sizes[index])).collect();
        let predicted = prediction(&real);
        let mut is_settled = true;
        for ((suspect, term), size) in suspects.iter_mut().zip(terms).zip(&sizes) {
            let Some(credit) = *suspect else { continue };
            // One term sets no scale for the variable: `1.5e-18*s^2 + 1` is a circuit. Only the digits can tell then.
            let is_unscaled = real.len() == 1
                && credit.is_none()
                && (term.value.digits < guess::LONG_DIGITS || term.power > real[0].0);
            let gap = credit.map_or(DUST_GAP, |credit| SUBTRACTED_DUST_GAP - credit);
            if is_unscaled || size + *further > predicted(term.power) - gap {
                (*suspect, is_settled) = (None, false);
            }
        }
        if is_settled {
            break;
        }
    }
    suspects.iter().map(Option::is_some).collect()
}

/// The size that `real` terms predict for a power: their Newton polygon in one variable, and else their smallest.
fn prediction(real: &[(Option<u64>, f64)]) -> impl Fn(Option<u64>) -> f64 + use<> {
    let least = real.iter().map(|term| term.1).fold(f64::MAX, f64::min);
    let mut points: Vec<(u64, f64)> = real.iter().filter_map(|&(power, size)| Some((power?, size))).collect();
    points.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    points.dedup_by_key(|point| point.0);
    let polygon = (!points.is_empty()).then(|| NewtonPolygon::new(points));
    move |power| polygon.as_ref().zip(power).map_or(least, |(polygon, power)| polygon.height_at(power))
}

/// Whether some approximation is a factor of the polynomial as `typed`, and of nothing like the `cleaned` one.
/// The terms that were taken for dust are then real.
pub(crate) fn is_confirmed(
    typed: &Poly<WideFloat>,
    cleaned: &Poly<WideFloat>,
    approximations: &[Approximation],
    budget: &Budget,
) -> Result<bool, Stopped> {
    for given in approximations {
        let own = given.to_floats();
        let misfit = |poly: &Poly<WideFloat>| closeness::misfit(poly, &own, budget);
        if closeness::is_unrelated(misfit(cleaned)?) && closeness::is_near(misfit(typed)?) {
            return Ok(true);
        }
    }
    Ok(false)
}
