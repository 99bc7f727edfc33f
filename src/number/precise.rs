//! Real or complex floating point with more digits than a double: enough to see the residual of a fit.

use std::ops::{Add, Div, Mul, Neg};

use num_complex::Complex64;

use super::double_double::DoubleDouble;
use super::{Fraction, Int, WideFloat};

/// A result is long if either operand is. NaN and infinity are always short.
#[derive(Clone, Debug)]
pub(crate) enum Precise {
    /// Real, with 31 digits, and quick.
    Short(DoubleDouble),
    /// Real or complex, with 120 digits.
    Long(Box<LongFloat>),
}

/// `(parts[0] + i * parts[1]) * 2^exponent`.
#[derive(Clone, Debug)]
pub(crate) struct LongFloat {
    parts: [Int; 2],
    exponent: i64,
}

impl Precise {
    pub(crate) const ZERO: Self = Self::Short(DoubleDouble::ZERO);
    pub(crate) const ONE: Self = Self::Short(DoubleDouble::ONE);
    /// The bits that a short and a long number keep through a fit.
    pub(crate) const BITS: [f64; 2] = [94.0, 380.0];
    const LONG_BITS: i64 = 400;

    /// The number with this real and imaginary part, times `2^shift`.
    pub(crate) fn new(parts: &[Fraction; 2], shift: i64, is_long: bool) -> Self {
        if !is_long && parts[1].is_zero() {
            return Self::Short(DoubleDouble::from_fraction(&parts[0], shift));
        }
        let size = parts.iter().filter(|part| !part.is_zero()).map(Fraction::rough_log2).max();
        let up = Self::LONG_BITS - size.unwrap_or(0);
        Self::long(parts.each_ref().map(|part| part.to_fixed_point(up)), shift - up)
    }

    fn long(parts: [Int; 2], exponent: i64) -> Self {
        let excess = (parts[0].bits().max(parts[1].bits()) as i64 - Self::LONG_BITS).max(0);
        Self::Long(
            LongFloat { parts: parts.map(|part| part.shifted(-excess)), exponent: exponent + excess }.into(),
        )
    }

    /// The same value, in a form that keeps more digits of what is added to it.
    pub(crate) fn lengthened(&self) -> Self {
        match self {
            Self::Short(short) if short.high.is_finite() => {
                let (whole, exponent) = short.to_binary();
                Self::long([whole, Int::ZERO], exponent)
            }
            _ => self.clone(),
        }
    }

    pub(crate) fn is_long(&self) -> bool {
        matches!(self, Self::Long(_))
    }

    pub(crate) fn is_real(&self) -> bool {
        !matches!(self, Self::Long(long) if !long.parts[1].is_zero())
    }

    #[inline]
    pub(crate) fn to_complex(&self) -> Complex64 {
        match self {
            Self::Short(short) => short.high.into(),
            Self::Long(long) => {
                WideFloat::complex(&long.parts[0], &long.parts[1]).shifted(long.exponent).to_complex()
            }
        }
    }

    #[inline]
    pub(crate) fn magnitude(&self) -> f64 {
        if let Self::Short(short) = self { short.high.abs() } else { self.to_complex().norm() }
    }

    /// The exact real and imaginary part. Both are 0 for a number that is not finite.
    pub(crate) fn to_fractions(&self) -> [Fraction; 2] {
        let Self::Long(long) = self.lengthened() else { return [Fraction::ZERO; 2] };
        long.parts.each_ref().map(|part| Fraction::dyadic(part, long.exponent))
    }

    /// `self * 2^shift`.
    pub(crate) fn shifted(&self, shift: i64) -> Self {
        match self {
            Self::Short(short) => Self::Short(short.shifted(shift)),
            Self::Long(long) => Self::long(long.parts.clone(), long.exponent + shift),
        }
    }

    /// The coefficients of the product of two dense polynomials that are not zero.
    pub(crate) fn convolve<'a>(
        a: impl Iterator<Item = &'a Self> + Clone,
        b: impl Iterator<Item = &'a Self> + Clone,
    ) -> Vec<Self> {
        fn sums<T, S: Clone>(a: &[T], b: &[T], zero: S, add_product: impl Fn(&S, &T, &T) -> S) -> Vec<S> {
            let mut sums = vec![zero; a.len() + b.len() - 1];
            for (start, a) in a.iter().enumerate() {
                sums[start..].iter_mut().zip(b).for_each(|(sum, b)| *sum = add_product(sum, a, b));
            }
            sums
        }
        // Short numbers are taken out of their wrappers, which doubles the speed.
        let short = |value: &Self| if let Self::Short(short) = value { Some(*short) } else { None };
        let shorts: (Option<Vec<_>>, Option<Vec<_>>) =
            (a.clone().map(short).collect(), b.clone().map(short).collect());
        if let (Some(a), Some(b)) = shorts {
            let product = sums(&a, &b, DoubleDouble::ZERO, |sum, a, b| *sum + *a * *b);
            return product.into_iter().map(Self::Short).collect();
        }
        sums(&Vec::from_iter(a), &Vec::from_iter(b), Self::ZERO, |sum, a, b| sum + &(*a * *b))
    }

    #[inline(never)]
    fn combine_long(&self, other: &Self, combine: fn(&LongFloat, &LongFloat) -> Self) -> Self {
        match (self, other) {
            (Self::Long(a), Self::Long(b)) => combine(a, b),
            (Self::Short(short), _) | (_, Self::Short(short)) if !short.high.is_finite() => f64::NAN.into(),
            _ => self.lengthened().combine_long(&other.lengthened(), combine),
        }
    }
}

impl LongFloat {
    /// The exponent of the highest bit, if there is one.
    fn top(&self) -> Option<i64> {
        let bits = self.parts[0].bits().max(self.parts[1].bits());
        (bits > 0).then(|| bits as i64 + self.exponent)
    }

    fn sum(&self, other: &Self) -> Precise {
        let exponent = self.top().max(other.top()).unwrap_or(0) - Precise::LONG_BITS;
        let aligned = |own: &Self, part: usize| own.parts[part].shifted(own.exponent - exponent);
        Precise::long([0, 1].map(|part| aligned(self, part) + &aligned(other, part)), exponent)
    }

    fn product(&self, other: &Self) -> Precise {
        let ([a, b], [c, d]) = (&self.parts, &other.parts);
        Precise::long([a * c - &(b * d), a * d + &(b * c)], self.exponent + other.exponent)
    }

    fn quotient(&self, other: &Self) -> Precise {
        let ([a, b], [c, d]) = (&self.parts, &other.parts);
        let norm = c * c + &(d * d);
        if norm.is_zero() {
            return f64::NAN.into();
        }
        let parts = [a * c + &(b * d), b * c - &(a * d)].map(|part| Fraction::new(part, norm.clone()));
        Precise::new(&parts, self.exponent - other.exponent, true)
    }
}

impl From<f64> for Precise {
    #[inline]
    fn from(value: f64) -> Self {
        Self::Short(value.into())
    }
}

impl From<Complex64> for Precise {
    fn from(value: Complex64) -> Self {
        if value.im == 0.0 {
            return value.re.into();
        }
        let unit = Self::long([Int::ZERO, Int::ONE], 0);
        &Self::from(value.re) + &(&unit * &value.im.into())
    }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $long:ident;)*) => {$(
        impl $trait for &Precise {
            type Output = Precise;

            #[inline]
            fn $method(self, other: Self) -> Precise {
                match (self, other) {
                    (Precise::Short(a), Precise::Short(b)) => Precise::Short((*a).$method(*b)),
                    _ => self.combine_long(other, LongFloat::$long),
                }
            }
        }
    )*};
}
arithmetic! {
    Add add sum;
    Mul mul product;
    Div div quotient;
}

impl Neg for &Precise {
    type Output = Precise;

    fn neg(self) -> Precise {
        self * &Precise::from(-1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::ComplexFraction;
    use crate::testing::random_int;

    #[test]
    fn long_arithmetic_agrees_with_fractions_to_115_digits() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..100 {
            let mut random = |bits| {
                ComplexFraction(
                    [(); 2].map(|()| Fraction::new(random_int(&mut rng, bits), random_int(&mut rng, 150))),
                )
            };
            let (a, b) = (random(100), random(300));
            let [x, y] = [&a, &b].map(|value| Precise::new(&value.0, 0, true));
            for (found, exact) in [(&x + &-&y, a.minus(&b)), (&x * &y, a.times(&b)), (&x / &y, a.over(&b))] {
                let miss = ComplexFraction(found.to_fractions()).minus(&exact);
                assert!((miss.to_float() / exact.to_float()).magnitude() < 1e-115);
            }
        }
    }

    #[test]
    fn what_is_not_finite_stays_so() {
        let unit = Precise::from(Complex64::I);
        for value in
            [&unit / &Precise::ZERO, &unit + &f64::INFINITY.into(), Complex64::new(1.0, f64::NAN).into()]
        {
            assert!(value.magnitude().is_nan());
        }
    }
}
