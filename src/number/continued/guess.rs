//! What a decimal probably stands for, when no bound or error is given.

use super::best::{Radius, simplest};
use crate::number::{Fraction, Int, Literal};

/// Shorter decimals are taken as typed: `0.14` is not 1/7.
const FEWEST_DIGITS: u32 = 3;
/// A computed double is rarely right to its last bit.
const DOUBLE_ULPS_LOG2: i64 = 4;

pub(crate) fn is_printed_double(literal: &Literal) -> bool {
    (15..=17).contains(&literal.digits) && !literal.is_zero()
}

/// Half a unit in the last place, and at least 16 ulps for what looks like a printed double.
pub(crate) fn uncertainty(literal: &Literal) -> Fraction {
    let Some(precision) = literal.precision() else { return Fraction::ZERO };
    let half_unit = Literal::decimal(5.into(), precision.place - 1, 0).value();
    if !is_printed_double(literal) {
        return half_unit;
    }
    let exponent = literal.value().to_float().log2().floor() as i64 - 52 + DOUBLE_ULPS_LOG2;
    half_unit.max(Fraction::new(Int::ONE.shifted(exponent.max(0)), Int::ONE.shifted((-exponent).max(0))))
}

/// A far simpler fraction that rounds to `literal`, if there is one.
///
/// This is the paper's bound turned round: the simplest `p/q` within the uncertainty `u`
/// is accepted if `u < 1/(4q(q-1))`.
pub(crate) fn simpler_fraction(literal: &Literal) -> Option<Fraction> {
    if literal.digits < FEWEST_DIGITS {
        return None;
    }
    let (value, uncertainty) = (literal.value(), uncertainty(literal));
    let candidate = simplest(&value, &uncertainty);
    let radius = Radius::Paper.at(&candidate.denominator.clone().max(2.into()));
    (uncertainty < radius && candidate != value).then_some(candidate)
}
