//! A sum of two doubles, which holds about 31 digits: enough to see the residual of a 17-digit fit.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Fraction, Int};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DoubleDouble {
    /// The nearest double.
    pub(crate) high: f64,
    low: f64,
}

impl DoubleDouble {
    pub(crate) const ONE: Self = Self { high: 1.0, low: 0.0 };

    /// `a + b` exactly (Knuth).
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    /// `value * 2^shift`, which must not overflow.
    pub(crate) fn from_fraction(value: &Fraction, shift: i64) -> Self {
        let size = value.numerator.bits() as i64 - value.denominator.bits() as i64;
        let (up, down) = ((110 - size).max(0), (size - 110).max(0));
        let whole = value.numerator.shifted(up).div_round(&value.denominator.shifted(down));
        let whole = whole.small().expect("111 bits fit");
        let high = whole as f64;
        Self { high, low: (whole - high as i128) as f64 }.shifted(-110).shifted(size + shift)
    }

    /// The exact value of a finite number.
    pub(crate) fn to_fraction(self) -> Fraction {
        let shift = if self.high == 0.0 { 0 } else { (120 - self.high.abs().log2() as i64).max(0) };
        let numerator = Int::from_float(self.high, shift) + &Int::from_float(self.low, shift);
        Fraction::new(numerator, Int::ONE.shifted(shift))
    }

    /// `self` must be a whole number.
    pub(crate) fn to_int(self) -> Int {
        Int::from_float(self.high, 0) + &Int::from_float(self.low, 0)
    }

    /// `self * 2^shift`.
    pub(crate) fn shifted(self, shift: i64) -> Self {
        let scale = (shift as f64).exp2();
        Self { high: self.high * scale, low: self.low * scale }
    }

    /// The nearest whole number.
    pub(crate) fn round(self) -> Self {
        let high = self.high.round();
        Self::sum(high, ((self.high - high) + self.low).round())
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl From<&Int> for DoubleDouble {
    fn from(value: &Int) -> Self {
        Self::from_fraction(&value.clone().into(), 0)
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
                    (found.to_fraction().distance(&exact).to_float() / exact.to_float()).magnitude() < 1e-30
                );
            }
        }
    }

    #[test]
    fn rounding_sees_the_low_part() {
        let value = DoubleDouble::from(1e20) + 2.7.into();
        assert_eq!((value.round() - 1e20.into()).high, 3.0);
    }
}
