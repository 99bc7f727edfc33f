//! Long decimals that are short binary numbers.
//!
//! `4.39648317751562e-14` is `396 * 2^-53`: what a subtraction left, with three digits and not fifteen.
//! A single that was widened to a double is the same.

use std::f64::consts::LOG2_10;

use crate::number::continued::guess::PRINTED_DOUBLE;
use crate::number::{Fraction, Int, Literal};

/// The bits that a double has beyond those of a single.
pub(super) const WIDENING: f64 = (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ShortBinary {
    /// The binary logarithm of its lowest bit.
    pub(super) unit: f64,
    /// How many zero bits the decimal shows after that.
    pub(super) zeros: f64,
}

/// The binary number that a numeral was printed from, if the numeral shows `least_zeros` final zero bits of it.
/// One that is exactly a binary fraction, as `0.015625` is, counts only if it is as long as a double.
pub(super) fn short_binary(numeral: &Literal, least_zeros: f64) -> Option<ShortBinary> {
    let place = numeral.precision().filter(|_| !numeral.is_zero() && !numeral.is_computed())?.place;
    let power = |bits: i64| Fraction::new(Int::ONE.shifted(bits.max(0)), Int::ONE.shifted((-bits).max(0)));
    let value = numeral.value();
    let rough = value.to_float().exponent();
    let double = rough + i64::from(value.abs() >= power(rough)) - i64::from(f64::MANTISSA_DIGITS);
    let shown = (f64::from(place) * LOG2_10).max(double as f64);
    let step = (shown + least_zeros).ceil() as i64;
    let steps = &value * &power(-step);
    let count = steps.numerator.div_round(&steps.denominator);
    let miss = value.distance(&(&power(step) * &count.clone().into()));
    let is_printed = match miss.is_zero() {
        true => numeral.clone().without_final_zeros().digits >= *PRINTED_DOUBLE.start(),
        false => numeral.digits <= *PRINTED_DOUBLE.end() && miss.to_float().log2() <= shown - 1.0,
    };
    let unit = step as f64 + f64::from(count.small().filter(|&count| count != 0)?.trailing_zeros());
    is_printed.then_some(ShortBinary { unit, zeros: unit - shown })
}

/// Whether the numerals are singles that were widened: some show it, and none has more bits.
pub(super) fn are_singles<'a>(numerals: impl Iterator<Item = &'a Literal>) -> bool {
    let is_single = |numeral: &Literal| {
        let value = numeral.value().to_float();
        let mantissa = value.shifted(-value.exponent()).to_complex().re;
        (mantissa - f64::from(mantissa as f32)).abs() <= 10f64.powi(1 - *PRINTED_DOUBLE.start() as i32)
    };
    let mut is_shown = false;
    let mut decimals = numerals.filter(|numeral| numeral.digits > 0);
    decimals.all(|numeral| {
        is_shown |=
            PRINTED_DOUBLE.contains(&numeral.digits) && short_binary(numeral, WIDENING / 2.0).is_some();
        is_single(numeral)
    }) && is_shown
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
            are_singles(values.iter().map(|&v| Literal::shortest(v)).collect::<Vec<_>>().iter())
        };
        assert!(are(&[1.0, f64::from(0.1f32), 2.5]));
        assert!(!are(&[1.0, f64::from(0.1f32), 0.1]) && !are(&[1.0, 2.5]));
    }
}
