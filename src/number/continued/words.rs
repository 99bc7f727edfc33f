//! The nearest fraction to a short decimal, entirely in machine words.
//!
//! A stream of printed doubles spends its time here. `Truncation` gives the same answers.

use super::euclid::Words;
use crate::number::{Fraction, Int, WORD_DIGITS, append_digits, digit_run};

/// The fraction nearest to the decimal `text` with a denominator of at most `bound >= 1`, and
/// whether it is inside the limit radius. `None` unless `text` is a short, plain decimal.
#[inline]
pub(crate) fn nearest_to_decimal(text: &[u8], bound: u32) -> Option<(Fraction, bool)> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let (whole, fraction) = unsigned.split_at(unsigned.iter().position(|&byte| byte == b'.')?);
    let (whole, fraction) = (if whole == b"0" { &[] } else { whole }, &fraction[1..]);
    if fraction.is_empty() || whole.len() + fraction.len() > WORD_DIGITS {
        return None;
    }
    if ![whole, fraction].iter().all(|digits| digit_run(digits) == digits.len()) {
        return None;
    }
    let a = append_digits(append_digits(0, whole), fraction);
    let (b, bound) = (10u64.pow(fraction.len() as u32), u64::from(bound));

    let Words { h, k, r, .. } = Words::up_to(a, b, bound);
    let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
    let steps = (bound - k[1]) / k[0];
    let (far_k, far_r) = (steps * k[0] + k[1], r[1] - steps * r[0]);
    let (h, k, r) = if wide(r[0], far_k) <= wide(far_r, k[0]) {
        (h[0], k[0], r[0])
    } else {
        (steps * h[0] + h[1], far_k, far_r)
    };
    let is_unique = wide(r, (bound * (bound - 1)).max(1)).saturating_mul(2) < wide(b, k);
    let numerator = Int::from(if unsigned.len() < text.len() { -i128::from(h) } else { h.into() });
    Some((Fraction { numerator, denominator: k.into() }, is_unique))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Literal;
    use crate::number::continued::best::{Radius, Truncation};

    #[test]
    fn words_agree_with_the_general_truncation() {
        let mut rng = fastrand::Rng::with_seed(15);
        for round in 0..40_000 {
            let (length, digit) =
                (rng.usize(1..=WORD_DIGITS), ['0'..='9', '9'..='9', '0'..='1'][round % 3].clone());
            let digits: String = (0..length).map(|_| rng.char(digit.clone())).collect();
            let (point, is_negative) = (rng.usize(..length), rng.bool());
            let bound = [1, 2, rng.u32(1..100), rng.u32(1..), u32::MAX][round % 5];
            let text =
                format!("{}{}.{}", if is_negative { "-" } else { "" }, &digits[..point], &digits[point..]);

            let mantissa = Int::from_digits(digits.as_bytes()).negated_if(is_negative);
            let value = Literal::decimal(mantissa, point as i32 - length as i32, 1).value();
            let nearest = Truncation::new(&value, &bound.into()).nearest();
            let is_unique = nearest.distance(&value) < Radius::Limit.at(&bound.into());
            assert_eq!(Truncation::new(&value, &bound.into()).is_unique(), is_unique);
            let found =
                nearest_to_decimal(text.as_bytes(), bound).map(|(found, unique)| (found.to_string(), unique));
            assert_eq!(found, Some((nearest.to_string(), is_unique)), "{text}, N = {bound}");
        }
        for unfit in ["1", ".", "1.5e3", "1.5x", "--1.5", "1.2.3", "1.8446744073709551616"] {
            assert!(nearest_to_decimal(unfit.as_bytes(), 9).is_none(), "{unfit}");
        }
    }
}
