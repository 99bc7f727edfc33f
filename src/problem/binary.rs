//! Long decimals that are short binary numbers.
//!
//! `4.39648317751562e-14` is `396 * 2^-53`: what a subtraction left, with three digits and not fifteen.
//! A single that was widened to a double is the same.

use std::f64::consts::LOG2_10;

use crate::number::continued::guess::PRINTED_DOUBLE;
use crate::number::{Fraction, Int, Literal};
use crate::priors::{BINARY_ZEROS, CANCELLED_BITS, PLAIN_BITS};

/// The binary logarithms of the standard errors of rounding to a double and to a single, relative to the value.
pub(crate) const DOUBLE: f64 = -1.0 - f64::MANTISSA_DIGITS as f64;
pub(super) const SINGLE: f64 = -1.0 - f32::MANTISSA_DIGITS as f64;
/// The bits that a double has beyond those of a single.
pub(super) const WIDENING: f64 = (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS) as f64;
/// The digits that the longest of several singles needs.
const PRINTED_SINGLE: std::ops::RangeInclusive<u32> = 8..=9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ShortBinary {
    /// The binary logarithm of its lowest bit.
    pub(super) unit: f64,
    /// How many zero bits the decimal shows after that.
    pub(super) zeros: f64,
}

fn power_of_two(bits: i64) -> Fraction {
    Fraction::dyadic(&Int::ONE, bits)
}

/// The binary logarithm of the last bit of `value` in a format with `bits` significant bits.
fn last_bit(value: &Fraction, bits: u32) -> i64 {
    let rough = value.to_float().exponent();
    rough + i64::from(value.abs() >= power_of_two(rough)) - i64::from(bits)
}

/// The multiple of `2^step` that is nearest to `value`, and the binary logarithm of its distance if it has any.
fn nearest(value: &Fraction, step: i64) -> (Int, Option<f64>) {
    let steps = value * &power_of_two(-step);
    let count = steps.numerator.div_round(&steps.denominator);
    let miss = value.distance(&(&power_of_two(step) * &count.clone().into()));
    (count, (!miss.is_zero()).then(|| miss.to_float().log2()))
}

/// The binary number that a numeral was printed from, if the numeral shows `least_zeros` final zero bits of it.
/// One that is exactly a binary fraction, as `0.015625` is, counts only if it is as long as a double.
pub(super) fn short_binary(numeral: &Literal, least_zeros: f64) -> Option<ShortBinary> {
    let place = numeral.precision().filter(|_| !numeral.is_zero() && !numeral.is_computed())?.place;
    let value = numeral.value();
    let shown = (f64::from(place) * LOG2_10).max(last_bit(&value, f64::MANTISSA_DIGITS) as f64);
    let step = (shown + least_zeros).ceil() as i64;
    let (count, miss) = nearest(&value, step);
    let is_printed = match miss {
        None => numeral.clone().without_final_zeros().digits >= *PRINTED_DOUBLE.start(),
        Some(miss) => numeral.digits <= *PRINTED_DOUBLE.end() && miss <= shown - 1.0,
    };
    let unit = step as f64 + f64::from(count.small().filter(|&count| count != 0)?.trailing_zeros());
    is_printed.then_some(ShortBinary { unit, zeros: unit - shown })
}

/// Whether a numeral that is not zero fits in `bits` significant bits, printed with the digits of a double or more.
fn has_bits(numeral: &Literal, bits: u32) -> bool {
    let (value, digits) = (numeral.value(), numeral.digits.max(*PRINTED_DOUBLE.start()));
    let printed = (numeral.log10().floor() + 1.0 - f64::from(digits)) * LOG2_10;
    let of_double =
        PRINTED_DOUBLE.contains(&digits).then(|| last_bit(&value, f64::MANTISSA_DIGITS) as f64 - 1.0);
    nearest(&value, last_bit(&value, bits))
        .1
        .is_none_or(|miss| miss <= printed.max(of_double.unwrap_or(printed)))
}

/// How singles were printed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Singles {
    /// As doubles.
    Widened,
    Shortest,
}

impl Singles {
    /// `None` unless the numerals look like singles.
    pub(super) fn of<'a>(numerals: impl Iterator<Item = &'a Literal> + Clone) -> Option<Self> {
        let widened = are_widened_singles(numerals.clone()).then_some(Self::Widened);
        widened.or_else(|| are_shortest_singles(numerals).then_some(Self::Shortest))
    }
}

/// Whether the numerals are singles that were widened: some show it, and none has more bits.
pub(super) fn are_widened_singles<'a>(numerals: impl Iterator<Item = &'a Literal> + Clone) -> bool {
    let mut decimals = numerals.filter(|numeral| numeral.digits > 0 && !numeral.is_zero());
    let shows = |numeral: &Literal| {
        PRINTED_DOUBLE.contains(&numeral.digits) && short_binary(numeral, WIDENING / 2.0).is_some()
    };
    decimals.clone().all(|numeral| has_bits(numeral, f32::MANTISSA_DIGITS)) && decimals.any(shows)
}

/// The nearest single, if one is in range.
pub(super) fn as_single(numeral: &Literal) -> Option<f32> {
    numeral.to_string().parse::<f32>().ok().filter(|single| single.is_normal())
}

/// Whether each numeral is the shortest one for a single, as NumPy prints them, and some need all the digits.
fn are_shortest_singles<'a>(numerals: impl Iterator<Item = &'a Literal> + Clone) -> bool {
    let is_shortest = |numeral: &Literal| {
        as_single(numeral).is_some_and(|own| Literal::shortest(own).value() == numeral.value())
    };
    let mut decimals = numerals.filter(|numeral| numeral.digits > 0 && !numeral.is_zero());
    decimals.clone().map(|numeral| numeral.digits).max().is_some_and(|most| PRINTED_SINGLE.contains(&most))
        && decimals.all(is_shortest)
}

/// The binary logarithm of the lowest bit of a numeral that is exactly a binary fraction, and not zero.
pub(super) fn exact_lowest_bit(numeral: &Literal) -> Option<f64> {
    let value = numeral.value();
    let step = last_bit(&value, f64::MANTISSA_DIGITS);
    let (count, None) = nearest(&value, step) else { return None };
    Some(step as f64 + f64::from(count.small()?.trailing_zeros()))
}

/// The bits that the arithmetic behind the numerals had beyond those of doubles.
pub(super) fn extra_bits<'a>(numerals: impl Iterator<Item = &'a Literal>) -> f64 {
    let is_longer = |numeral: &&Literal| {
        numeral.digits > *PRINTED_DOUBLE.end()
            && !numeral.is_zero()
            && !numeral.is_computed()
            && !has_bits(numeral, f64::MANTISSA_DIGITS)
    };
    let digits = numerals.filter(is_longer).map(|numeral| numeral.digits).min();
    digits.map_or(0.0, |digits| f64::from(digits) * LOG2_10 - f64::from(f64::MANTISSA_DIGITS))
}

/// Whether the numerals are short in binary because they are exact, as when roots such as 5/64 are multiplied out.
/// Each numeral comes with the number of roots in its terms. The first, short numerals show the lowest bit of a
/// root, and a product of k roots can end no lower than k times that.
pub(super) fn are_exact_products<'a>(numerals: impl Iterator<Item = (u64, &'a Literal)>) -> bool {
    let mut lowest_bits = Vec::new();
    let mut of_a_root = f64::MAX;
    for (roots, numeral) in numerals {
        let roots = roots.max(1) as f64;
        let plain = exact_lowest_bit(numeral).filter(|unit| numeral.log2() - unit < PLAIN_BITS.into());
        match (plain, short_binary(numeral, BINARY_ZEROS)) {
            // After a long numeral, a plain one may be dust.
            (Some(_), _) if !lowest_bits.is_empty() => {}
            (Some(unit), _) => of_a_root = of_a_root.min(unit / roots),
            (_, Some(binary)) => lowest_bits.push(binary.unit / roots),
            _ if has_bits(numeral, f64::MANTISSA_DIGITS - BINARY_ZEROS as u32) => {}
            _ => return false,
        }
    }
    lowest_bits.iter().all(|unit| *unit >= of_a_root - CANCELLED_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_bit_is_that_of_the_double() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (bits, unit) = (rng.u32(1..36), rng.i32(-120..-50));
            let value = (rng.u64(..1 << bits) | 1) as f64 * f64::from(unit).exp2();
            let found = short_binary(&Literal::shortest(value), 6.0);
            assert_eq!(found.map(|found| found.unit), Some(unit.into()), "{value}");
        }
        let lucky = (0..2000).filter_map(|_| short_binary(&Literal::shortest(1.0 + rng.f64()), 10.0));
        assert!(lucky.count() < 10);
        for plain in [0.0009765625, 0.9999999999999999, 1.9999999999999998, 1.0000000000000002] {
            assert_eq!(short_binary(&Literal::shortest(plain), 5.0), None, "{plain}");
        }
    }

    #[test]
    fn widened_singles_are_told_from_doubles() {
        let are = |values: &[f64]| {
            are_widened_singles(values.iter().map(|&v| Literal::shortest(v)).collect::<Vec<_>>().iter())
        };
        assert!(are(&[1.0, f64::from(0.1f32), 2.5]));
        assert!(!are(&[1.0, f64::from(0.1f32), 0.1]) && !are(&[1.0, 2.5]));
    }
}
