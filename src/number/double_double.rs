//! A sum of two doubles, which holds about 31 digits.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Fraction, Int};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DoubleDouble {
    /// The nearest double.
    pub(crate) high: f64,
    low: f64,
}

impl DoubleDouble {
    pub(crate) const ZERO: Self = Self { high: 0.0, low: 0.0 };
    pub(crate) const ONE: Self = Self { high: 1.0, low: 0.0 };

    /// `a + b` exactly, by Knuth's two-sum.
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    /// `value * 2^shift`, which must not overflow.
    pub(crate) fn from_fraction(value: &Fraction, shift: i64) -> Self {
        /// A few more bits than two doubles hold, and few enough for an `i128`.
        const BITS: i64 = 110;
        let size = value.rough_log2();
        let fixed = value.to_fixed_point(BITS - size).small().expect("111 bits fit");
        let high = fixed as f64;
        Self { high, low: (fixed - high as i128) as f64 }.shifted(-BITS).shifted(size + shift)
    }

    /// A finite number as an integer mantissa and a binary exponent, to 120 bits.
    pub(super) fn to_binary(self) -> (Int, i64) {
        let shift = if self.high == 0.0 { 0 } else { 120 - self.high.abs().log2() as i64 };
        (Int::from_float(self.high, shift) + &Int::from_float(self.low, shift), -shift)
    }

    /// `self * 2^shift`.
    pub(crate) fn shifted(self, shift: i64) -> Self {
        let scale = (shift as f64).exp2();
        Self { high: self.high * scale, low: self.low * scale }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = Self::sum(self.high, other.high);
        Self::sum(sum.high, sum.low + self.low + other.low)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Self::sum(high, lost + self.high * other.low + self.low * other.high)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        Self::sum(first, (self - other * first.into()).high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Precise;
    use crate::testing::random_int;

    #[test]
    fn arithmetic_agrees_with_fractions_to_30_digits() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let mut random = |bits| Fraction::new(random_int(&mut rng, bits), random_int(&mut rng, 150));
            let (a, b) = (random(20), random(300));
            let [x, y] = [&a, &b].map(|value| DoubleDouble::from_fraction(value, 0));
            for (found, exact) in
                [(x + y, &a + &b), (x - y, &a - &b), (x * y, &a * &b), (x * y / y, a.clone())]
            {
                assert!(
                    (Precise::Short(found).to_fractions()[0].distance(&exact).to_float() / exact.to_float())
                        .magnitude()
                        < 1e-30
                );
            }
        }
    }
}
