//! Fractions that are reduced only when asked, because a gcd costs more than the rest.
//!
//! num-rational's `Ratio` reduces after every operation, and `BigRational` also allocates for the smallest numbers.
//! Most fractions here are short, and are compared or rounded and then dropped. So `BigRational` serves the public API,
//! and this type the arithmetic inside.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use num_rational::BigRational;

use super::{Int, WideFloat};

/// The denominator is positive. Comparison is by value.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(crate) numerator: Int,
    pub(crate) denominator: Int,
}

impl Fraction {
    pub(crate) const ZERO: Self = Self { numerator: Int::ZERO, denominator: Int::ONE };
    pub(crate) const ONE: Self = Self { numerator: Int::ONE, denominator: Int::ONE };

    /// `denominator` must not be zero.
    #[inline]
    pub(crate) fn new(mut numerator: Int, mut denominator: Int) -> Self {
        debug_assert!(!denominator.is_zero());
        if denominator.is_negative() {
            numerator.negate();
            denominator.negate();
        }
        Self { numerator, denominator }
    }

    /// `mantissa * 2^exponent`, not reduced.
    pub(crate) fn dyadic(mantissa: &Int, exponent: i64) -> Self {
        let unit = exponent.min(0);
        Self { numerator: mantissa.shifted(exponent - unit), denominator: Int::ONE.shifted(-unit) }
    }

    /// Within 1 of the binary logarithm of a nonzero magnitude.
    pub(super) fn rough_log2(&self) -> i64 {
        self.numerator.bits() as i64 - self.denominator.bits() as i64
    }

    /// The integer nearest to `self * 2^shift`.
    pub(super) fn to_fixed_point(&self, shift: i64) -> Int {
        self.numerator.shifted(shift.max(0)).div_round(&self.denominator.shifted((-shift).max(0)))
    }

    pub(crate) fn reduced(&self) -> Self {
        let common = self.numerator.gcd(&self.denominator);
        if common.is_one() {
            return self.clone();
        }
        Self { numerator: &self.numerator / &common, denominator: &self.denominator / &common }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(crate) fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// `self` must not be zero.
    pub(crate) fn reciprocal(&self) -> Self {
        Self::new(self.denominator.clone(), self.numerator.clone())
    }

    pub(crate) fn distance(&self, other: &Self) -> Self {
        (self - other).abs()
    }

    pub(crate) fn to_float(&self) -> WideFloat {
        WideFloat::from(&self.numerator) / WideFloat::from(&self.denominator)
    }

    /// `self` must be reduced.
    pub(crate) fn to_rational(&self) -> BigRational {
        BigRational::new_raw(self.numerator.big().into_owned(), self.denominator.big().into_owned())
    }

    pub(crate) fn write_to(&self, out: &mut String) {
        self.numerator.write_to(out);
        if !self.denominator.is_one() {
            out.push('/');
            self.denominator.write_to(out);
        }
    }
}

/// `a * b`. num-rational reduces by a binary gcd, whose time is quadratic in the bits,
/// so numbers of more than a few words are reduced by Lehmer's.
pub(crate) fn rational_product(a: &BigRational, b: &BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() {
        return BigRational::from_integer(a.numer() * b.numer());
    }
    if [a, b].iter().all(|each| each.numer().bits().max(each.denom().bits()) <= 256) {
        return a * b;
    }
    (&Fraction::from(a) * &Fraction::from(b)).reduced().to_rational()
}

impl From<Int> for Fraction {
    fn from(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl From<&BigRational> for Fraction {
    fn from(value: &BigRational) -> Self {
        Self::new(value.numer().into(), value.denom().into())
    }
}

macro_rules! sum_or_difference {
    ($($trait:ident $method:ident;)*) => {$(
        impl $trait for &Fraction {
            type Output = Fraction;

            fn $method(self, other: &Fraction) -> Fraction {
                let left = &self.numerator * &other.denominator;
                Fraction {
                    numerator: left.$method(&(&other.numerator * &self.denominator)),
                    denominator: &self.denominator * &other.denominator,
                }
            }
        }
    )*};
}
sum_or_difference! {
    Add add;
    Sub sub;
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: &Fraction) -> Fraction {
        Fraction {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
        }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        Int::compare_products([&self.numerator, &other.denominator], [&other.numerator, &self.denominator])
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_to(&mut text);
        f.write_str(&text)
    }
}
