//! The numbers that options take.

use std::time::Duration;

use exactify::{BigInt, BigRational, RationalizeOptions};
use num_traits::ToPrimitive;

/// Exactly, so that `1e40`, `10^40` and `1/3` all work.
fn exact_number(text: &str) -> Result<BigRational, String> {
    let options = RationalizeOptions::default().with_absolute_error(0);
    let value = exactify::rationalize(text, &options).map_err(|error| error.message().to_string())?;
    value.number().ok_or_else(|| "expected a number".into())
}

pub(crate) fn bound(text: &str) -> Result<BigInt, String> {
    let value = Some(exact_number(text)?).filter(|value| value.is_integer() && *value.numer() > BigInt::ZERO);
    value.map(|value| value.into_raw().0).ok_or_else(|| "expected a whole number from 1 up".into())
}

pub(crate) fn digit_count(text: &str) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| (1..=1_000_000).contains(count));
    count.ok_or_else(|| "expected a whole number of digits from 1 to 1,000,000".into())
}

pub(crate) fn error_bound(text: &str) -> Result<BigRational, String> {
    Some(exact_number(text)?)
        .filter(|value| *value.numer() >= BigInt::ZERO)
        .ok_or_else(|| "an error cannot be negative".into())
}

pub(crate) fn not_negative(text: &str) -> Result<f64, String> {
    let fraction = || exact_number(text).ok()?.to_f64();
    text.parse()
        .ok()
        .or_else(fraction)
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or_else(|| "expected a finite number that is not negative, such as 1e-6".into())
}

pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?).unwrap_or(Duration::MAX))
}
