//! A number as it was written: its exact value, the digits that it showed, and the error that arithmetic passed on.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_rational::BigRational;

use super::{Fraction, Int, Spread, WideFloat};

/// The value `mantissa * 10^exponent / divisor`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Literal {
    pub(crate) mantissa: Int,
    /// Positive. Boxed because most literals have none.
    divisor: Option<Box<Int>>,
    pub(crate) exponent: i32,
    /// Significant digits of a decimal; 0 for an integer or a fraction.
    pub(crate) digits: u32,
    /// Set only by arithmetic on decimals. The spread of a numeral follows from its digits.
    carried: Spread,
}

/// How finely a decimal was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precision {
    pub(crate) digits: u32,
    /// The last digit counts units of `10^place`.
    pub(crate) place: i32,
    /// Whether it ends in its point, as `3.` does.
    pub(crate) has_bare_point: bool,
}

impl Literal {
    #[inline]
    pub(crate) fn decimal(mantissa: Int, exponent: i32, digits: u32) -> Self {
        Self { mantissa, divisor: None, exponent, digits, carried: Spread::NONE }
    }

    pub(crate) fn from_fraction(value: Fraction, digits: u32) -> Self {
        let divisor = (!value.denominator.is_one()).then(|| Box::new(value.denominator));
        Self { mantissa: value.numerator, divisor, exponent: 0, digits, carried: Spread::NONE }
    }

    /// The shortest decimal that reads back as a finite float.
    /// A whole number below 10^16 gets one decimal place, as Python and Julia print it.
    pub(crate) fn shortest(value: impl zmij::Float) -> Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value);
        let (decimal, power) = text.split_once('e').unwrap_or((text, "0"));
        let places = decimal.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let mut exponent = power.parse::<i32>().expect("the exponent is a number") - places as i32;
        let digits = decimal.bytes().filter(u8::is_ascii_digit);
        let mut mantissa = digits.fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'));
        if mantissa == 0 {
            return Self::decimal(Int::ZERO, -1, 2);
        }
        while mantissa % 10 == 0 {
            (mantissa, exponent) = (mantissa / 10, exponent + 1);
        }
        if exponent >= 0 && mantissa.ilog10() as i32 + exponent < 16 {
            (mantissa, exponent) = (mantissa * 10u64.pow(exponent as u32 + 1), -1);
        }
        Self::decimal(mantissa.into(), exponent, mantissa.ilog10() + 1).negated_if(text.starts_with('-'))
    }

    /// The exact value of a finite double, with the digits of its shortest decimal.
    pub(crate) fn from_float(value: f64) -> Self {
        let exact = BigRational::from_float(value).expect("the value is finite");
        Self::from_fraction((&exact).into(), Self::shortest(value).digits)
    }

    /// `value` to `digits >= 1` significant digits.
    pub(crate) fn rounded(value: &Fraction, digits: u32) -> Self {
        if value.is_zero() {
            return Self::default();
        }
        // Starts too fine, since the logarithm may be off near a power of ten.
        let mut exponent = value.to_float().log10().floor() as i32 - digits as i32;
        loop {
            let units = value * &Self::decimal(Int::ONE, -exponent, 0).value();
            let mantissa = units.numerator.div_round(&units.denominator);
            if mantissa.abs() < Int::power_of_ten(digits) {
                return Self::decimal(mantissa, exponent, digits);
            }
            exponent += 1;
        }
    }

    /// A value that was computed from decimals, rounded for display to their digits, or to 17 if that is more.
    pub(crate) fn as_decimal(&self) -> Self {
        match self.digits {
            0 => self.clone(),
            digits => Self::rounded(&self.value(), digits.max(f64::DIGITS + 2)).without_final_zeros(),
        }
    }

    /// The text of `self * scale`, exactly. A decimal keeps its digits, and is followed by the reduced `scale`.
    pub(crate) fn times_text(&self, scale: &Fraction) -> String {
        if self.digits == 0 {
            return (&self.value() * scale).reduced().to_string();
        }
        let mut text = self.to_string();
        for (operator, operand) in [('*', &scale.numerator), ('/', &scale.denominator)] {
            if !operand.is_one() {
                text.push(operator);
                operand.write_to(&mut text);
            }
        }
        text
    }

    /// A decimal without its trailing zeros, except one directly after the point.
    pub(crate) fn without_final_zeros(mut self) -> Self {
        while self.digits > 1 && self.exponent != -1 && self.mantissa.residue(10) == 0 {
            self = Self::decimal(&self.mantissa / &Int::from(10), self.exponent + 1, self.digits - 1);
        }
        self
    }

    /// For a positive `divisor`, and a literal that has none yet.
    pub(crate) fn divide_by(&mut self, divisor: Int) {
        self.divisor = Some(Box::new(divisor));
    }

    pub(crate) fn divisor(&self) -> Option<&Int> {
        self.divisor.as_deref()
    }

    #[inline]
    pub(crate) fn value(&self) -> Fraction {
        let power = Int::power_of_ten(self.exponent.unsigned_abs());
        let (numerator, denominator) = if self.exponent < 0 {
            (self.mantissa.clone(), power)
        } else {
            (&self.mantissa * &power, Int::ONE)
        };
        match self.divisor() {
            Some(divisor) => Fraction { numerator, denominator: denominator * divisor },
            None => Fraction { numerator, denominator },
        }
    }

    /// The value, if it is a whole number.
    pub(crate) fn integer(&self) -> Option<Int> {
        let value = self.value();
        value.numerator.div_exact(&value.denominator)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub(crate) fn log10(&self) -> f64 {
        let log2 = |value: &Int| WideFloat::from(value).log2();
        (log2(&self.mantissa) - self.divisor().map_or(0.0, log2)) * LOG10_2 + f64::from(self.exponent)
    }

    pub(crate) fn log2(&self) -> f64 {
        self.log10() * LOG2_10
    }

    /// The decimal logarithm of the numerator or the denominator, whichever is longer.
    pub(crate) fn length(&self) -> f64 {
        let digits = |value: &Int| WideFloat::from(value).log10().max(0.0);
        let above = digits(&self.mantissa) + f64::from(self.exponent.max(0));
        above.max(self.divisor().map_or(0.0, digits) - f64::from(self.exponent.min(0)))
    }

    /// `None` for an exact number.
    pub(crate) fn precision(&self) -> Option<Precision> {
        if self.digits == 0 {
            return None;
        }
        let as_written =
            self.divisor.is_none() && (self.is_zero() || digit_count(&self.mantissa) == self.digits);
        let place = if as_written || self.is_zero() {
            self.exponent
        } else {
            self.log10().floor() as i32 + 1 - self.digits as i32
        };
        Some(Precision { digits: self.digits, place, has_bare_point: as_written && place == 0 })
    }

    /// Whether it came from arithmetic on decimals, and so has other errors than its own digits show.
    pub(crate) fn is_computed(&self) -> bool {
        self.carried.digits > 0
    }

    pub(crate) fn spread(&self) -> Spread {
        if self.is_computed() || self.digits == 0 {
            return self.carried;
        }
        let first_place = match self.is_zero() {
            true => f64::from(self.exponent) + f64::from(self.digits),
            false => self.leading_place() + 1.0,
        };
        Spread::new(first_place * LOG2_10, self.digits)
    }

    /// Records the spread of the arithmetic that gave this value. If its own digits imply the same spread, as after
    /// a product by a power of ten, the value does not count as computed.
    pub(crate) fn carry(&mut self, spread: Spread) {
        self.carried = Spread::NONE;
        let own = self.spread();
        let is_own = own.bits().zip(spread.bits()).is_some_and(|(own, new)| (own - new).abs() < 0.01);
        if self.digits > 0 && !(is_own && own.digits == spread.digits) {
            self.carried = spread;
        }
    }

    #[inline]
    fn carrying(mut self, spread: impl FnOnce() -> Spread) -> Self {
        if self.digits > 0 {
            self.carry(spread());
        }
        self
    }

    /// The same value, known down to the finest place whose half unit covers the error `radius > 0`.
    pub(crate) fn known_within(self, radius: &Self) -> Self {
        let place = (radius.log10() + LOG10_2 - 1e-9).ceil() as i32;
        if self.is_zero() {
            return Self::decimal(Int::ZERO, place, 1);
        }
        Self::from_fraction(self.value(), self.digits_down_to(place))
    }

    /// The significant digits of a nonzero value down to `10^place`, and at least one.
    fn digits_down_to(&self, place: i32) -> u32 {
        (self.leading_place() as i32 + 1 - place).max(1) as u32
    }

    /// The first digit of a nonzero value counts units of 10 to this power.
    pub(crate) fn leading_place(&self) -> f64 {
        // The margin keeps the logarithm of a power of ten from rounding to just below a whole number.
        (self.log10() + 1e-12).floor()
    }

    /// The same value, as a decimal of at most `digits` digits.
    pub(crate) fn known_to_digits(self, digits: u32) -> Self {
        Self { digits: fewer_digits(self.digits, digits), ..self }
    }

    #[inline]
    pub(crate) fn negated_if(mut self, negate: bool) -> Self {
        if negate {
            self.mantissa.negate();
        }
        self
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let divisor = match (self.divisor(), other.divisor()) {
            (Some(a), Some(b)) => Some(a * b),
            (a, b) => a.or(b).cloned(),
        };
        let product = Self {
            mantissa: &self.mantissa * &other.mantissa,
            divisor: divisor.map(Box::new),
            exponent: self.exponent + other.exponent,
            digits: fewer_digits(self.digits, other.digits),
            carried: Spread::NONE,
        };
        product.carrying(|| self.spread().scaled(other.log2()).plus(other.spread().scaled(self.log2())))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.sum_with_digits(other).carrying(|| self.spread().plus(other.spread()))
    }

    fn sum_with_digits(&self, other: &Self) -> Self {
        let digits = fewer_digits(self.digits, other.digits);
        if self.divisor.is_some() || other.divisor.is_some() {
            return Self::from_fraction((&self.value() + &other.value()).reduced(), digits);
        }
        let exponent = self.exponent.min(other.exponent);
        let aligned = |term: &Self| &term.mantissa * &Int::power_of_ten(term.exponent.abs_diff(exponent));
        let sum = Self::decimal(aligned(self) + &aligned(other), exponent, digits);
        // A sum is known to the coarser place of its terms: `1 - 1.414` has three digits.
        match self.precision().into_iter().chain(other.precision()).map(|precision| precision.place).max() {
            Some(place) if !sum.is_zero() => Self { digits: sum.digits_down_to(place), ..sum },
            _ => sum,
        }
    }

    /// `self` must not be zero.
    pub(crate) fn reciprocal(&self) -> Self {
        let value = Fraction::new(self.divisor().cloned().unwrap_or(Int::ONE), self.mantissa.clone());
        Self { exponent: -self.exponent, ..Self::from_fraction(value, self.digits) }
            .carrying(|| self.spread().scaled(-2.0 * self.log2()))
    }

    /// The caller bounds the size of the result.
    pub(crate) fn pow(&self, exponent: u32) -> Self {
        // Kept as an exponent, `1.5*10^-3` is the same decimal as `1.5e-3`.
        if *self == Self::from(Int::from(10)) {
            return Self::decimal(Int::ONE, exponent as i32, 0);
        }
        let power = Self {
            mantissa: self.mantissa.pow(exponent),
            divisor: self.divisor().map(|divisor| Box::new(divisor.pow(exponent))),
            exponent: (i64::from(self.exponent) * i64::from(exponent)) as i32,
            digits: self.digits,
            carried: Spread::NONE,
        };
        let times = f64::from(exponent);
        power.carrying(|| self.spread().scaled(times.log2() + (times - 1.0) * self.log2()))
    }
}

/// The decimal digits of a nonzero integer.
fn digit_count(value: &Int) -> u32 {
    if let Some(small) = value.small() {
        return small.unsigned_abs().ilog10() + 1;
    }
    // The logarithm errs by less than 1e-9 at a million digits. Only beside a power of ten does that matter.
    let log10 = WideFloat::from(value).log10();
    if (log10 - log10.round()).abs() > 1e-6 {
        return log10 as u32 + 1;
    }
    let power = log10.round() as u32;
    power + u32::from(value.abs() >= Int::power_of_ten(power))
}

/// The digits of a result whose operands had `a` and `b`, where 0 means exact.
fn fewer_digits(a: u32, b: u32) -> u32 {
    if a == 0 || b == 0 { a.max(b) } else { a.min(b) }
}

impl From<Int> for Literal {
    #[inline]
    fn from(value: Int) -> Self {
        Self::decimal(value, 0, 0)
    }
}

/// A decimal shows the digits that were written; anything else shows as a fraction.
impl std::fmt::Display for Literal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.digits == 0 || self.divisor.is_some() {
            return self.value().reduced().fmt(f);
        }
        let digits = self.mantissa.abs().to_string();
        let sign = if self.mantissa.is_negative() { "-" } else { "" };
        let point = digits.len() as i64 + i64::from(self.exponent);
        match point {
            _ if self.exponent == 0 => write!(f, "{sign}{digits}"),
            1.. if self.exponent < 0 => {
                write!(f, "{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])
            }
            -4..=0 => write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            _ if digits.len() == 1 => write!(f, "{sign}{digits}e{}", point - 1),
            _ => write!(f, "{sign}{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_place_of_a_long_decimal_is_right_beside_a_power_of_ten() {
        for digits in (2..120).chain([1000, 5000]) {
            let (lowest, past) = (Int::power_of_ten(digits - 1), Int::power_of_ten(digits));
            for mantissa in [&lowest + &Int::ONE, lowest, past - &Int::ONE] {
                let literal = Literal::decimal(mantissa, -7, digits);
                assert_eq!(literal.precision().unwrap().place, -7, "{literal}");
            }
        }
    }

    #[test]
    fn the_shortest_decimal_has_the_digits_that_the_standard_library_prints() {
        let mut rng = fastrand::Rng::with_seed(16);
        for round in 0..20_000 {
            let whole = rng.i64(..) >> rng.u32(..63);
            let value = [f64::from_bits(rng.u64(..)), whole as f64, whole as f64 / 1e6][round % 3];
            if value.is_normal() {
                let (literal, printed) = (Literal::shortest(value), format!("{value:e}"));
                let (mantissa, power) = printed.split_once('e').unwrap();
                let with_place =
                    power.parse().ok().filter(|&power| power < 16).map_or(0, |power: usize| power + 2);
                assert_eq!(literal.to_string().parse(), Ok(value));
                assert_eq!(
                    literal.digits as usize,
                    mantissa.matches(char::is_numeric).count().max(with_place),
                    "{value}"
                );
            }
        }
        assert_eq!(Literal::shortest(0.1_f32), Literal::decimal(Int::ONE, -1, 1));
    }
}
