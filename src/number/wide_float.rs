//! Complex floating point with an exponent of its own, for values beyond the range of `f64`.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::Int;

/// The value `mantissa * 2^exponent`. The larger part of a nonzero mantissa lies in `[1, 2)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct WideFloat {
    mantissa: Complex64,
    exponent: i64,
}

/// `2^exponent`, saturating at zero and infinity.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

impl WideFloat {
    pub(crate) const ZERO: Self = Self { mantissa: Complex64::new(0.0, 0.0), exponent: 0 };
    pub(crate) const ONE: Self = Self { mantissa: Complex64::new(1.0, 0.0), exponent: 0 };
    pub(crate) const I: Self = Self { mantissa: Complex64::I, exponent: 0 };

    /// `mantissa * 2^exponent`, or zero if `mantissa` is not finite.
    pub(crate) fn new(mantissa: Complex64, exponent: i64) -> Self {
        let larger = mantissa.re.abs().max(mantissa.im.abs());
        let excess = (larger.to_bits() >> 52) as i64 - 1023;
        if !(-1022..=1022).contains(&excess) {
            let is_zero = larger == 0.0 || !larger.is_finite();
            return if is_zero { Self::ZERO } else { Self::from_extreme(mantissa, exponent, excess / 2) };
        }
        Self { mantissa: mantissa * power_of_two(-excess), exponent: exponent + excess }
    }

    /// A subnormal mantissa, or one from 2^1023 on, is scaled in two steps: no normal double does so in one.
    #[cold]
    #[inline(never)]
    fn from_extreme(mantissa: Complex64, exponent: i64, first_step: i64) -> Self {
        Self::new(mantissa * power_of_two(-first_step), exponent + first_step)
    }

    pub(crate) fn complex(real: &Int, imaginary: &Int) -> Self {
        let imaginary = Self::from(imaginary);
        Self::from(real) + Self { mantissa: Complex64::new(0.0, imaginary.mantissa.re), ..imaginary }
    }

    /// The number with modulus `2^log2` and argument `angle`.
    pub(crate) fn polar(log2: f64, angle: f64) -> Self {
        if !log2.is_finite() {
            return Self::ZERO;
        }
        Self::new(Complex64::from_polar((log2 - log2.floor()).exp2(), angle), log2.floor() as i64)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == Complex64::ZERO
    }

    /// The larger part is at least 2 to this power, and below twice that.
    pub(crate) fn exponent(self) -> i64 {
        self.exponent
    }

    /// The binary logarithm of the modulus; minus infinity for zero.
    pub(crate) fn log2(self) -> f64 {
        self.mantissa.norm_sqr().log2() / 2.0 + self.exponent as f64
    }

    pub(crate) fn log10(self) -> f64 {
        self.log2() * LOG10_2
    }

    pub(crate) fn compare_moduli(self, other: Self) -> Ordering {
        let shift = power_of_two(2 * (self.exponent - other.exponent).clamp(-8, 8));
        (self.mantissa.norm_sqr() * shift).total_cmp(&other.mantissa.norm_sqr())
    }

    /// Whether `self` has the greater modulus.
    pub(crate) fn exceeds(self, other: Self) -> bool {
        self.compare_moduli(other).is_gt()
    }

    /// Whichever has the greater modulus.
    pub(crate) fn larger(self, other: Self) -> Self {
        if other.exceeds(self) { other } else { self }
    }

    pub(crate) fn sqrt(self) -> Self {
        Self::new((self.mantissa * power_of_two(self.exponent & 1)).sqrt(), self.exponent >> 1)
    }

    pub(crate) fn pow(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::ONE,
            _ if exponent.is_multiple_of(2) => (self * self).pow(exponent / 2),
            _ => self * self.pow(exponent - 1),
        }
    }

    pub(crate) fn conjugate(self) -> Self {
        Self { mantissa: self.mantissa.conj(), ..self }
    }

    pub(crate) fn abs(self) -> Self {
        Self::new(self.mantissa.norm_sqr().sqrt().into(), self.exponent)
    }

    pub(crate) fn real(self) -> Self {
        Self::new(self.mantissa.re.into(), self.exponent)
    }

    pub(crate) fn imaginary(self) -> Self {
        Self::new(self.mantissa.im.into(), self.exponent)
    }

    pub(crate) fn is_negative(self) -> bool {
        self.mantissa.re < 0.0
    }

    /// `self * 2^shift`.
    pub(crate) fn shifted(self, shift: i64) -> Self {
        Self::new(self.mantissa, self.exponent + shift)
    }

    /// Flushes to zero below the range of `f64`, and stays finite above it.
    pub(crate) fn to_complex(self) -> Complex64 {
        self.mantissa * power_of_two(self.exponent.min(1020))
    }

    /// The modulus, saturating like `to_complex`.
    pub(crate) fn magnitude(self) -> f64 {
        self.abs().to_complex().re
    }

    /// The real part to at most `digits` digits, with an exponent only if it is large or small.
    pub(crate) fn to_decimal(self, digits: usize) -> String {
        let real = self.real();
        let power = if real.is_zero() { 0.0 } else { (real.log10() + 1e-12).floor() };
        let trimmed = |text: String| {
            if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
        };
        if (-3.0..digits.max(4) as f64).contains(&power) {
            return trimmed(format!(
                "{:.*}",
                (digits as f64 - 1.0 - power).max(0.0) as usize,
                real.to_complex().re
            ));
        }
        let leading = 10f64.powf(real.log10() - power).copysign(real.mantissa.re);
        match trimmed(format!("{leading:.*}", digits - 1)).as_str() {
            carried @ ("10" | "-10") => format!("{}e{}", &carried[..carried.len() - 1], power + 1.0),
            leading => format!("{leading}e{power}"),
        }
    }

    /// To seven digits, for a message. An imaginary part too small to show in seven digits is left out.
    pub(crate) fn to_text(self) -> String {
        let (real, imaginary) = (self.real(), self.imaginary());
        if !imaginary.shifted(24).exceeds(real) {
            return real.to_decimal(7);
        }
        format!(
            "({} {} {}i)",
            real.to_decimal(7),
            if imaginary.is_negative() { '-' } else { '+' },
            imaginary.abs().to_decimal(7)
        )
    }

    /// Integers `(a, b)` and a shift with `self = (a + bi) * 2^shift`, to 52 bits.
    pub(crate) fn to_integers(self) -> (Int, Int, i64) {
        (Int::from_float(self.mantissa.re, 52), Int::from_float(self.mantissa.im, 52), self.exponent - 52)
    }
}

impl From<Complex64> for WideFloat {
    fn from(value: Complex64) -> Self {
        Self::new(value, 0)
    }
}

impl From<f64> for WideFloat {
    fn from(value: f64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl From<&Int> for WideFloat {
    fn from(value: &Int) -> Self {
        if let Some(word) = value.small().and_then(|small| i64::try_from(small).ok()) {
            return (word as f64).into();
        }
        let (top, shift) = value.leading_bits();
        Self::new((top as f64).into(), shift as i64)
    }
}

impl Add for WideFloat {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        Self::new(
            large.mantissa + small.mantissa * power_of_two(small.exponent - large.exponent),
            large.exponent,
        )
    }
}

impl Neg for WideFloat {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Sub for WideFloat {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for WideFloat {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

/// Division by zero gives zero.
impl Div for WideFloat {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }
}

impl std::iter::Sum for WideFloat {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl std::iter::Product for WideFloat {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_at_both_ends_of_their_range_keep_their_value() {
        for value in [f64::MAX, -1e308, 1e307, f64::MIN_POSITIVE, 1e-310, -5e-324] {
            let wide = WideFloat::from(value);
            assert!((wide.log2() - value.abs().log2()).abs() < 1e-9, "{value:e}");
            assert_eq!(wide.is_negative(), value < 0.0, "{value:e}");
        }
        assert!([0.0, f64::INFINITY, f64::NAN].iter().all(|&value| WideFloat::from(value).is_zero()));
    }
}
