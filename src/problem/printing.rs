//! The format that decimals were printed in, and the rounding error that it gives each of them.
//!
//! Programs keep a number of places or of significant digits, and many drop final zeros. So the longest decimals
//! tell the format, and `0.5` beside `0.333333` has six digits too. Errors are binary logarithms.

use std::f64::consts::LOG2_10;

use super::binary::DOUBLE;
use crate::number::continued::guess::PRINTED_DOUBLE;
use crate::number::{Literal, Precision};
use crate::priors::WHOLE_DIGITS;

/// A rounding error is uniform within half a unit, so its standard deviation is `1/sqrt(12)` of a unit.
pub(super) const ROUNDING: f64 = -1.79;

pub(super) struct Printing {
    pub(super) digits: u32,
    /// The last place, if all decimals were rounded to one.
    place: Option<i32>,
    pub(super) is_stated: bool,
}

impl Printing {
    pub(super) fn stated(digits: u32) -> Self {
        Self { digits, place: None, is_stated: true }
    }

    /// The format of `values`, which are coefficients or, with `is_list`, the entries of a list.
    pub(super) fn of<'a>(values: impl Iterator<Item = &'a Literal> + Clone, is_list: bool) -> Self {
        let digits = values.clone().map(|value| value.spread().digits).max().unwrap_or(0);
        let numerals: Vec<Precision> =
            values.filter(|value| !value.is_computed()).filter_map(Literal::precision).collect();
        let finest = numerals.iter().map(|each| each.place).min();
        let with_places = numerals.iter().filter(|each| Some(each.place) == finest).count();
        let with_digits = numerals.iter().filter(|each| each.digits == digits).count();
        let is_format = |&place: &i32| {
            // Python ends a whole double with `.0`, which is no format.
            let is_python = PRINTED_DOUBLE.contains(&digits) && place >= -1;
            // A list repeats its numbers, which spoils the counts. There the format must also drop fewer zeros.
            let extra_zeros =
                |each: &Precision| i64::from(each.place - place) - i64::from(digits - each.digits);
            with_places > with_digits.max(1)
                && !is_python
                && (!is_list || numerals.iter().map(extra_zeros).sum::<i64>() < 0)
        };
        Self { digits, place: finest.filter(is_format), is_stated: false }
    }

    /// The standard error of a number that is not zero.
    pub(super) fn error(&self, value: &Literal) -> f64 {
        let place_of = |digits: u32| value.leading_place() as i32 + 1 - digits as i32;
        let own = place_of(self.digits);
        let place = match (value.digits, self.place) {
            (0, Some(place)) => own.min(place),
            // A whole number may be rounded only if it is as long as the decimals.
            (0, None) if self.is_stated && own >= 0 && value.integer().is_some() => own,
            (0, None) if self.digits > 2 && own >= 0 && value.integer().is_some() => 0,
            (0, None) => place_of(self.digits.max(WHOLE_DIGITS)).min(0),
            (_, place) => place.unwrap_or(own),
        };
        let rounding = match value.spread().bits().filter(|_| value.is_computed()) {
            Some(bits) => bits - f64::from(self.digits) * LOG2_10,
            None => f64::from(place) * LOG2_10,
        };
        let is_double = PRINTED_DOUBLE.contains(&self.digits) && !self.is_stated;
        (rounding + ROUNDING).max(if is_double { value.log2() + DOUBLE } else { f64::MIN })
    }

    /// The standard error of a numeral that may have been rounded to its own length. One digit, or a final zero,
    /// is more likely exact, and a double is never cut short.
    pub(super) fn own_error(&self, value: &Literal) -> Option<f64> {
        let may_be_cut = value.digits > 1 && value.mantissa.residue(10) != 0 && !value.is_computed();
        let own = value
            .precision()
            .filter(|_| may_be_cut && self.digits < *PRINTED_DOUBLE.start() && !self.is_stated)?;
        Some(f64::from(own.place) * LOG2_10 + ROUNDING)
    }
}
