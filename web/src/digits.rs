//! Rounds the decimals in a text, as if a program had printed fewer digits. Whole numbers are exact, and stay.

use std::ops::Range;

use exactify::BigInt;

/// Digits with a point among them, and perhaps an exponent.
struct Decimal {
    place: Range<usize>,
    /// From the first that is not zero.
    digits: String,
    /// How many digits follow the point.
    decimals: usize,
    exponent: Option<i64>,
    /// Whether an exponent such as Fortran's `D-12` may follow, so that it cannot be given one with `e`.
    is_scaled: bool,
}

fn decimals(text: &str) -> Vec<Decimal> {
    let run = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let decimal = |(point, _)| {
        let (before, mut end): (&str, _) =
            (text[..point].trim_end_matches(|c: char| c.is_ascii_digit()), run(point + 1));
        // A name such as `g1.5`, or a version such as `1.2.3`, is no number.
        if before.ends_with(|c: char| c.is_alphabetic() || "_.".contains(c))
            || text[end..].starts_with('.') && run(end + 1) > end + 1
        {
            return None;
        }
        // Rounding the start of a repeating decimal would make it another exact number.
        let is_in_brackets = text[end..].starts_with('(') && text[run(end + 1)..].starts_with(')');
        if is_in_brackets || ["...", "…", "\\overline"].iter().any(|mark| text[end..].starts_with(mark)) {
            return None;
        }
        let digits = text[before.len()..end].replace('.', "").trim_start_matches('0').into();
        let (decimals, mut exponent) = (end - point - 1, None);
        if text[end..].starts_with(['e', 'E']) {
            let after = run(end + 1 + usize::from(text[end + 1..].starts_with(['+', '-'])));
            if let Ok(power) = text[end + 1..after].parse::<i32>() {
                (exponent, end) = (Some(power.into()), after);
            }
        }
        let marks = ["D", "d", "Q", "B", "b", "f", " E", "*^", "`", "?"];
        let is_scaled = exponent.is_none() && marks.iter().any(|mark| text[end..].starts_with(mark));
        Some(Decimal { place: before.len()..end, digits, decimals, exponent, is_scaled })
    };
    text.match_indices('.').filter_map(decimal).collect()
}

impl Decimal {
    /// To `keep` digits, which are fewer than it has. A half goes away from zero.
    fn rounded(&self, keep: usize) -> String {
        let head: BigInt = self.digits[..keep].parse().expect("there are digits");
        let mut digits = (head + u8::from(self.digits.as_bytes()[keep] >= b'5')).to_string();
        // Of the last digit that is kept. A carry moves it up.
        let power = (self.digits.len() + digits.len() - 2 * keep) as i64 - self.decimals as i64;
        digits.truncate(keep);
        if self.is_scaled && power > 0 {
            return digits + &"0".repeat(power as usize) + ".";
        }
        // A bare point would claim more digits, since printers drop the zeros after it.
        if self.exponent.is_some() || power >= 0 && !self.is_scaled {
            let exponent = self.exponent.unwrap_or(0) + power + keep as i64 - 1;
            return format!("{}{}{}e{exponent}", &digits[..1], if keep > 1 { "." } else { "" }, &digits[1..]);
        }
        let places = power.unsigned_abs() as usize;
        let mut text = "0".repeat((places + 1).saturating_sub(keep)) + &digits;
        text.insert(text.len() - places, '.');
        text
    }
}

/// The most significant digits of any decimal.
pub(crate) fn most(text: &str) -> usize {
    decimals(text).iter().map(|own| own.digits.len()).max().unwrap_or(0)
}

/// With `keep` significant digits in each decimal that has more, except where the text would not be `allowed`.
pub(crate) fn rounded(text: &str, keep: usize, allowed: &dyn Fn(&str) -> bool) -> String {
    let long = Vec::from_iter(decimals(text).into_iter().filter(|own| own.digits.len() > keep && keep > 0));
    // Groups are halved until they are allowed. The later half goes first, so that earlier places stay true.
    let (mut text, mut groups) = (text.to_string(), vec![&long[..]]);
    while let Some(group) = groups.pop() {
        let (mut trial, mut copied) = (String::new(), 0);
        for own in group {
            trial.extend([&text[copied..own.place.start], &own.rounded(keep)]);
            copied = own.place.end;
        }
        trial += &text[copied..];
        if allowed(&trial) {
            text = trial;
        } else if group.len() > 1 {
            groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2)));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_rounded_and_all_else_stays() {
        let text = "g1.234 = 1.0000x + .62567y - 12345z + 1/7777 + 0.5 + 9.996e-3i + 1234.5 # v 1.2345.6 é";
        let expected = "g1.234 = 1.00x + 0.626y - 12345z + 1/7777 + 0.5 + 1.00e-2i + 1.23e3 # v 1.2345.6 é";
        assert_eq!((rounded(text, 3, &|_| true).as_str(), most(text)), (expected, 5));
    }

    #[test]
    fn other_exponents_and_repeating_decimals_keep_their_meaning() {
        let text = r"6.667D-12 1.5b-1 14.14D0 1.33*^-3 2.4x 0.16\overline{6} 0.16(6) 0.333...";
        let expected = r"7.D-12 2.b-1 10.D0 1.*^-3 2e0x 0.16\overline{6} 0.16(6) 0.333...";
        assert_eq!(rounded(text, 1, &|_| true), expected);
        assert_eq!(rounded("2.4f0 24.4Q0 2.4 E-2 2.4?", 1, &|_| true), "2.f0 20.Q0 2. E-2 2.?");
    }

    #[test]
    fn rounding_agrees_with_that_of_doubles() {
        for (step, keep) in (1..400).zip((1..12).cycle()) {
            let value = f64::from(step).sqrt().sin().abs() * 10f64.powi(step % 13 - 6);
            for text in [format!("{value:.25}"), format!("{value:.25E}")] {
                let expected: f64 = format!("{value:.*e}", keep - 1).parse().unwrap();
                assert_eq!(rounded(&text, keep, &|_| true).parse(), Ok(expected), "{text}");
            }
        }
    }

    #[test]
    fn a_decimal_that_may_not_change_leaves_the_others_rounded() {
        let found = rounded("0.111 0.222 0.333 0.444 0.555", 1, &|text| text.contains("0.333"));
        assert_eq!(found, "0.1 0.2 0.333 0.4 0.6");
    }
}
