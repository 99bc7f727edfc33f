//! The operators of [`Int`].
//!
//! Each has a few instructions for the common case, which are inlined, and one call for all the rest.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Shl, Shr, Sub};
use std::sync::Arc;

use num_bigint::Sign;
use num_traits::ToPrimitive;

use super::{Form, Int};

/// The processor multiplies and divides single words, and two take a subroutine.
#[inline]
fn in_words(a: i128, b: i128) -> Option<(i64, i64)> {
    i64::try_from(a).ok().zip(i64::try_from(b).ok())
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $checked:ident, $common:expr;)*) => {$(
        impl $trait for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                #[inline(never)]
                fn in_general(a: &Int, b: &Int) -> Int {
                    if let Some(result) = a.small().zip(b.small()).and_then(|(a, b)| a.$checked(b)) {
                        return result.into();
                    }
                    match (&a.0, &b.0) {
                        (Form::Big(a), Form::Big(b)) => (&**a).$method(&**b),
                        (Form::Big(a), Form::Small(b)) => (&**a).$method({ b.0 }),
                        (Form::Small(a), _) => { a.0 }.$method(&*b.big()),
                    }
                    .into()
                }
                if let (Form::Small(a), Form::Small(b)) = (&self.0, &other.0)
                    && let Some(result) = $common(a.0, b.0)
                {
                    return Int::from(result);
                }
                in_general(self, other)
            }
        }

        impl $trait<&Int> for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                (&self).$method(other)
            }
        }
    )*};
}
arithmetic! {
    Add add checked_add, i128::checked_add;
    Sub sub checked_sub, i128::checked_sub;
    Mul mul checked_mul, |a, b| in_words(a, b).map(|(a, b)| i128::from(a) * i128::from(b));
    Div div checked_div, |a, b| in_words(a, b).and_then(|(a, b)| a.checked_div(b));
    Rem rem checked_rem, |a, b| in_words(a, b).and_then(|(a, b)| a.checked_rem(b));
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        #[inline(never)]
        fn in_general(sum: &mut Int, term: &Int) {
            let (Form::Big(big), Form::Big(big_term)) = (&mut sum.0, &term.0) else {
                return *sum = &*sum + term;
            };
            *Arc::make_mut(big) += &**big_term;
            if let Some(small) = big.to_i128() {
                *sum = small.into();
            }
        }
        if let (Form::Small(sum), Form::Small(term)) = (&mut self.0, &other.0)
            && let Some(total) = { sum.0 }.checked_add(term.0).filter(|&total| total != i128::MIN)
        {
            sum.0 = total;
        } else {
            in_general(self, other);
        }
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        let mut negation = self.clone();
        negation.negate();
        negation
    }
}

impl Shl<u64> for &Int {
    type Output = Int;

    fn shl(self, shift: u64) -> Int {
        match self.small() {
            Some(value) if self.bits() + shift < 128 => (value << shift).into(),
            _ => (&*self.big() << shift).into(),
        }
    }
}

impl Shr<u64> for &Int {
    type Output = Int;

    fn shr(self, shift: u64) -> Int {
        match self.small() {
            Some(value) => (value >> shift.min(127)).into(),
            None => (&*self.big() >> shift).into(),
        }
    }
}

impl Int {
    /// One of the two is big, and so further from zero than any small number.
    #[inline(never)]
    fn compare_big(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Big(a), Form::Big(b)) => a.cmp(b),
            (Form::Big(big), _) => big.sign().cmp(&Sign::NoSign),
            _ => other.compare_big(self).reverse(),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.compare_big(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
