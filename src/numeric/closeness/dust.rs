//! Dust: the tiny coefficients that rounding in doubles leaves in place of zeros.

use crate::number::continued::guess;
use crate::number::{Literal, WideFloat};
use crate::poly::{NewtonPolygon, Poly};

/// Dust is up to 64 roundings of the largest term, and a rounding is 2^-52.
const DUST_BITS: f64 = 46.0;
/// Half a double's digits lie between dust and every real term. A series that falls gradually has no such gap.
const DUST_GAP_BITS: f64 = 26.0;

/// The terms that cancelled may have been 16 times smaller than the largest one left.
const FINEST_ROUNDING_BITS: f64 = 56.0;
/// A short decimal that ends above this place is a measurement, whatever stands beside it.
const SMALLEST_SHORT_PLACE: i32 = -8;
/// Above 10 to this power, a decimal that matches a simple fraction is a real term: beside a huge
/// coefficient, `0.333333333333333` is still a third.
const SMALLEST_FRACTION_LOG10: f64 = -6.0;
/// The dust of an eigenvalue solver is up to 2^16 roundings of the largest term.
const SOLVER_DUST_BITS: f64 = 36.0;

/// Marks the dust among the coefficients of one sum. `None` if there can be none.
pub(crate) fn dust<'a>(coefficients: impl Iterator<Item = &'a Literal> + Clone) -> Option<Vec<bool>> {
    let is_small = |literal: &Literal| literal.digits >= 3 && literal.exponent < SMALLEST_SHORT_PLACE;
    if !coefficients.clone().any(|literal| guess::is_printed_double(literal) || is_small(literal)) {
        return None;
    }
    let nonzero = coefficients.clone().filter(|literal| !literal.is_zero());
    let largest = nonzero.clone().map(Literal::log2).fold(f64::MIN, f64::max);
    let is_suspect = |literal: &Literal| {
        literal.log2() <= largest - DUST_BITS
            && (guess::is_printed_double(literal)
                || is_small(literal) && is_whole_roundings(literal, largest))
            && !(literal.log10() > SMALLEST_FRACTION_LOG10 && guess::simpler_fraction(literal, 1).is_some())
    };
    let smallest_real =
        nonzero.filter(|literal| !is_suspect(literal)).map(Literal::log2).fold(f64::MAX, f64::min);
    let is_dust = |literal| is_suspect(literal) && literal.log2() <= smallest_real - DUST_GAP_BITS;
    Some(coefficients.map(is_dust).collect())
}

/// Marks the dust in a polynomial that is known to be inexact, and has no zero term.
///
/// Every tiny term starts as dust. A term is then taken for real if it is within `DUST_GAP_BITS` of the size
/// that the real terms predict: their Newton polygon in one variable, and their smallest in several.
pub(crate) fn dust_below_outline(poly: &Poly<Literal>) -> Vec<bool> {
    let (layout, is_univariate) = (poly.layout, poly.variables().len() == 1);
    let bits: Vec<f64> = poly.coefficients().map(Literal::log2).collect();
    let largest = bits.iter().copied().fold(f64::MIN, f64::max);
    // A short decimal such as `1e-12` was typed, not computed, so it gets the stricter bound.
    // Above 1, only what was printed from a double can be dust.
    let is_suspect = |(value, bits): (&Literal, &f64)| {
        let depth = if value.digits < 3 { DUST_BITS } else { SOLVER_DUST_BITS };
        (value.digits > 0 && *bits < 0.0 || guess::is_printed_double(value)) && *bits <= largest - depth
    };
    let mut is_dust: Vec<bool> = poly.coefficients().zip(&bits).map(is_suspect).collect();
    let degree = |index: usize| layout.degree(&poly.terms[index].0);
    while is_dust.contains(&true) {
        let real =
            (0..bits.len()).rev().filter(|&index| !is_dust[index]).map(|index| (degree(index), bits[index]));
        let least = real.clone().map(|point| point.1).fold(f64::MAX, f64::min);
        let polygon = is_univariate.then(|| NewtonPolygon::new(real));
        let expected =
            |index: usize| polygon.as_ref().map_or(least, |polygon| polygon.height_at(degree(index)));
        let is_real = |&index: &usize| is_dust[index] && bits[index] > expected(index) - DUST_GAP_BITS;
        let found: Vec<usize> = (0..bits.len()).filter(is_real).collect();
        if found.is_empty() {
            break;
        }
        found.into_iter().for_each(|index| is_dust[index] = false);
    }
    // One term sets no scale for the variables: `1.5e-18*s^2 + 1` is a circuit. Only the digits can tell then.
    if is_dust.iter().filter(|is_dust| !**is_dust).count() == 1 {
        let plain = dust(poly.coefficients()).unwrap_or_default();
        let is_computed = |index: usize| {
            poly.terms[index].1.digits >= guess::LONG_DIGITS || plain.get(index) == Some(&true)
        };
        if is_dust[0] || !(1..is_dust.len()).all(is_computed) {
            is_dust.fill(false);
        }
    }
    is_dust
}

/// Whether the digits are those of a whole number of roundings: `2.665e-15` is 12 * 2^-52, and `1e-20` is none.
fn is_whole_roundings(literal: &Literal, largest_bits: f64) -> bool {
    let count = (literal.log2() - (largest_bits.floor() - FINEST_ROUNDING_BITS)).exp2();
    let half_unit = count / 2.0 / WideFloat::from(&literal.mantissa).magnitude();
    count >= 0.5 && (count - count.round()).abs() <= half_unit
}
