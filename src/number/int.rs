//! An integer of any size that does not allocate while it fits in two words.

mod operators;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::{WORD_DIGITS, append_digits};

/// Word alignment keeps `Int` at 24 bytes, not 32.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, packed(8))]
struct TwoWords(i128);

/// Each value has one form: `Small` exactly when its magnitude is below 2^127.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Small(TwoWords),
    /// Shared, so that a clone or a drop is a few instructions wherever it is inlined.
    Big(Arc<BigInt>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Int(Form);

impl Int {
    pub(crate) const ZERO: Self = Self(Form::Small(TwoWords(0)));
    pub(crate) const ONE: Self = Self(Form::Small(TwoWords(1)));

    #[inline]
    pub(crate) fn small(&self) -> Option<i128> {
        match self.0 {
            Form::Small(words) => Some(words.0),
            Form::Big(_) => None,
        }
    }

    /// The magnitude, if it fits in one word.
    #[inline]
    pub(crate) fn word_magnitude(&self) -> Option<u64> {
        u64::try_from(self.small()?.unsigned_abs()).ok()
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Form::Small(words) => {
                Cow::Owned(i64::try_from(words.0).map_or_else(|_| { words.0 }.into(), BigInt::from))
            }
            Form::Big(big) => Cow::Borrowed(big),
        }
    }

    /// The value of ASCII decimal digits. Halving long runs keeps the cost subquadratic.
    pub(crate) fn from_digits(digits: &[u8]) -> Self {
        match digits.len() {
            0..=WORD_DIGITS => append_digits(0, digits).into(),
            // Up to 38 digits, two halves join in an `i128` with no allocation.
            39..=2000 => BigInt::parse_bytes(digits, 10).expect("only digits").into(),
            length => {
                let (high, low) = digits.split_at(length / 2);
                Self::from_digits(high) * &Self::power_of_ten(low.len() as u32) + &Self::from_digits(low)
            }
        }
    }

    pub(crate) fn power_of_ten(exponent: u32) -> Self {
        const SMALL: [i128; 39] = {
            let mut powers = [1; 39];
            let mut index = 1;
            while index < powers.len() {
                powers[index] = powers[index - 1] * 10;
                index += 1;
            }
            powers
        };
        match SMALL.get(exponent as usize) {
            Some(&power) => power.into(),
            None => &Self::from(5).pow(exponent) << u64::from(exponent),
        }
    }

    /// `value * 2^shift`, rounded down. `value` must be finite.
    pub(crate) fn from_float(value: f64, shift: i64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        Self::from(i128::from(mantissa) * i128::from(sign)).shifted(i64::from(exponent) + shift)
    }

    /// `self * 2^shift`, rounded down.
    pub(crate) fn shifted(&self, shift: i64) -> Self {
        if shift >= 0 { self << shift.unsigned_abs() } else { self >> shift.unsigned_abs() }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.small() == Some(1)
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(words) => ({ words.0 }) < 0,
            Form::Big(big) => big.is_negative(),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        self.negated_if(self.is_negative())
    }

    #[inline]
    pub(crate) fn negate(&mut self) {
        #[inline(never)]
        fn negate_big(big: &mut Arc<BigInt>) {
            let own = Arc::make_mut(big);
            *own = -std::mem::take(own);
        }
        match &mut self.0 {
            Form::Small(words) => words.0 = -words.0,
            Form::Big(big) => negate_big(big),
        }
    }

    #[inline]
    pub(crate) fn negated_if(&self, negate: bool) -> Self {
        if negate { -self } else { self.clone() }
    }

    /// The length of the magnitude in binary.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(words) => u64::from(128 - { words.0 }.unsigned_abs().leading_zeros()),
            Form::Big(big) => big.bits(),
        }
    }

    /// The first 62 bits with the sign, and how many bits follow them.
    pub(super) fn leading_bits(&self) -> (i64, u64) {
        let shift = self.bits().saturating_sub(62);
        let top = match &self.0 {
            Form::Small(words) => ({ words.0 }).unsigned_abs() >> shift,
            Form::Big(big) => {
                let words = big.iter_u64_digits();
                let below = 64 * (words.len() as u64 - 2);
                words.rev().take(2).fold(0, |top, word| top << 64 | u128::from(word)) >> (shift - below)
            }
        } as i64;
        (if self.is_negative() { -top } else { top }, shift)
    }

    /// The square root of `self >= 0`, rounded down.
    pub(crate) fn floor_sqrt(&self) -> Self {
        if let Some(value) = self.small() {
            return value.isqrt().into();
        }
        // One Newton step from the root of the upper half is at most one too large.
        let shift = self.bits() / 4 - 1;
        let rough = &(self >> (2 * shift)).floor_sqrt() << shift;
        let root = &(self / &rough + &rough) >> 1;
        if root.pow(2) > *self { root - &Self::ONE } else { root }
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        match self.small().and_then(|value| value.checked_pow(exponent)) {
            Some(power) => power.into(),
            None => self.big().pow(exponent).into(),
        }
    }

    /// The sum of the products, as far as the shorter list goes.
    #[inline]
    pub(crate) fn dot<'a>(
        a: impl IntoIterator<Item = &'a Self>,
        b: impl IntoIterator<Item = &'a Self>,
    ) -> Self {
        let mut sum = Self::ZERO;
        for (a, b) in a.into_iter().zip(b) {
            sum += &(a * b);
        }
        sum
    }

    /// Compares `a * b` with `c * d`. Long products are formed only if their lengths are close.
    #[inline]
    pub(super) fn compare_products([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        let (left, right) = (a.bits() + b.bits(), c.bits() + d.bits());
        if left.abs_diff(right) > 1
            && [a, b, c, d].iter().all(|factor| !factor.is_zero() && !factor.is_negative())
        {
            return left.cmp(&right);
        }
        (a * b).cmp(&(c * d))
    }

    /// The quotient rounded toward zero, and the remainder.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Some(a), Some(b)) = (self.small(), divisor.small()) {
            let quotient = a / b;
            return (quotient.into(), (a - quotient * b).into());
        }
        let (quotient, remainder) = self.big().div_rem(&divisor.big());
        (quotient.into(), remainder.into())
    }

    pub(crate) fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The integer nearest to `self / divisor`; halves go away from zero.
    pub(crate) fn div_round(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        if &remainder.abs() << 1 < divisor.abs() {
            return quotient;
        }
        quotient + &Self::ONE.negated_if(self.is_negative() != divisor.is_negative())
    }

    pub(crate) fn divides(&self, multiple: &Self) -> bool {
        match (self.word_magnitude(), multiple.word_magnitude()) {
            (Some(divisor), Some(multiple)) => u64::is_multiple_of(multiple, divisor),
            _ => !self.is_zero() && (multiple % self).is_zero(),
        }
    }

    /// The residue in `0..modulus`.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        let remainder = self % modulus;
        if remainder.is_negative() { remainder + modulus } else { remainder }
    }

    /// The residue of least magnitude.
    pub(crate) fn centered(&self, modulus: &Self) -> Self {
        self - &(self.div_round(modulus) * modulus)
    }

    /// The residue in `0..modulus`.
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        const BLOCK: usize = 16;
        let wide = u128::from(modulus);
        let magnitude = match &self.0 {
            Form::Small(words) => ({ words.0 }).unsigned_abs() % wide,
            Form::Big(big) if big.bits() > 64 * 4 * BLOCK as u64 && modulus >> 56 == 0 => {
                // Each block is one sum of products, so that it takes one division.
                let powers = std::iter::successors(Some(1), |power| Some((power << 64) % wide));
                let (powers, words) =
                    (Vec::from_iter(powers.take(BLOCK + 1)), big.magnitude().to_u64_digits());
                words.chunks(BLOCK).rev().fold(0, |rest, block| {
                    let terms = block
                        .iter()
                        .zip(&powers)
                        .map(|(&word, &power)| u128::from(word) * u128::from(power as u64));
                    (rest * powers[BLOCK] + terms.sum::<u128>()) % wide
                })
            }
            Form::Big(big) => {
                big.iter_u64_digits().rev().fold(0, |rest, word| (rest << 64 | u128::from(word)) % wide)
            }
        } as u64;
        if self.is_negative() && magnitude != 0 { modulus - magnitude } else { magnitude }
    }

    /// The magnitude in pieces of `width <= 32` bits, lowest first, each with the sign of `self`.
    pub(crate) fn for_each_limb(&self, width: u32, mut visit: impl FnMut(usize, i64)) {
        let sign = if self.is_negative() { -1 } else { 1 };
        let mut words = match &self.0 {
            Form::Small(_) => None,
            Form::Big(big) => Some(big.iter_u64_digits()),
        };
        // A small number is pending whole from the start.
        let (mut pending, mut held) = self.small().map_or((0, 0), |small| (small.unsigned_abs(), 128));
        let (mut index, mut bits_left) = (0, self.bits());
        while bits_left > 0 {
            if held < width {
                pending |= u128::from(words.as_mut().and_then(Iterator::next).unwrap_or(0)) << held;
                held += 64;
            }
            visit(index, sign * (pending as i64 & ((1 << width) - 1)));
            (pending, held) = (pending >> width, held - width);
            (index, bits_left) = (index + 1, bits_left.saturating_sub(width.into()));
        }
    }

    /// The sum of `limbs[i] * 2^(i * width)`, for `width <= 32` and limbs of any sign and size.
    pub(crate) fn from_limbs(limbs: &[i64], width: u32) -> Self {
        let append = |sum: i128, &limb: &i64| {
            (sum.unsigned_abs() >> (126 - width) == 0).then(|| (sum << width) + i128::from(limb))
        };
        if let Some(small) = limbs.iter().try_rfold(0, append) {
            return small.into();
        }
        let words_of = |sign: i128| {
            let mut words = Vec::with_capacity(limbs.len() + 4);
            let (mut pending, mut shift) = (0i128, 0);
            for &limb in limbs {
                pending += (sign * i128::from(limb)) << shift;
                shift += width;
                if shift >= 32 {
                    words.push(pending as u32);
                    (pending, shift) = (pending >> 32, shift - 32);
                }
            }
            words.extend([0, 32, 64, 96].map(|shift| (pending >> shift) as u32));
            (pending >= 0).then_some(words)
        };
        match words_of(1) {
            Some(words) => BigInt::from(BigUint::new(words)).into(),
            None => BigInt::new(Sign::Minus, words_of(-1).expect("the negation is positive")).into(),
        }
    }

    pub(crate) fn write_to(&self, out: &mut String) {
        match self.small() {
            Some(value) => match i64::try_from(value) {
                Ok(word) => out.push_str(itoa::Buffer::new().format(word)),
                Err(_) => out.push_str(itoa::Buffer::new().format(value)),
            },
            None => out.push_str(&self.big().to_string()),
        }
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(value: i128) -> Self {
        #[cold]
        #[inline(never)]
        fn least() -> Int {
            Int(Form::Big(Arc::new(i128::MIN.into())))
        }
        match value {
            i128::MIN => least(),
            _ => Self(Form::Small(TwoWords(value))),
        }
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        match value.to_i128() {
            Some(small) => small.into(),
            None => Self(Form::Big(Arc::new(value))),
        }
    }
}

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Self {
        value.to_i64().map_or_else(|| value.clone().into(), Self::from)
    }
}

macro_rules! from_word {
    ($($word:ty),*) => {$(
        impl From<$word> for Int {
            #[inline]
            fn from(value: $word) -> Self {
                Self(Form::Small(TwoWords(value as i128)))
            }
        }
    )*};
}
from_word!(i32, i64, u32, u64, usize);

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_to(&mut text);
        f.write_str(&text)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests;
