//! Numbers that a caller gives as values, with no text.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{Float, Zero};

use super::{Int, Literal};
use crate::error::{Error, Result};
use crate::limits;

/// It can take nine digits to name an `f32`, and only seven of them mean anything.
const SINGLE_DIGITS: u32 = 7;
/// This many digits tell any two doubles apart.
pub(crate) const DOUBLE_DIGITS: u32 = 17;

/// A real or complex number that knows its significant digits.
///
/// A float means what it prints as: `1.414_f64` is the decimal 1.414, of four digits, and an
/// `f32` has its own shorter form. Integers and fractions are exact. NaN and infinity are refused
/// where the number is used.
///
/// ```
/// use exactify::{Number, RationalizeOptions, rationalize_number};
///
/// let fraction = |number: Number| rationalize_number(number, &RationalizeOptions::default());
/// assert_eq!(fraction((1.0_f32 / 3.0).into())?.number().unwrap().to_string(), "1/3");
/// assert_eq!(fraction(Number::from(0.28569).with_digits(4))?.number().unwrap().to_string(), "2/7");
/// assert!(fraction(f64::NAN.into()).is_err());
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    parts: Result<[Literal; 2]>,
    /// Whether a computation gave NaN or an infinity. `check` reports that as a fault, not as bad input.
    is_failed_result: bool,
}

impl Number {
    /// `real + imaginary * i`. A part that is itself complex is refused where the number is used.
    pub fn complex(real: impl Into<Self>, imaginary: impl Into<Self>) -> Self {
        let (real, imaginary) = (real.into(), imaginary.into());
        let is_failed_result = real.is_failed_result || imaginary.is_failed_result;
        Self { parts: real.real().and_then(|real| Ok([real, imaginary.real()?])), is_failed_result }
    }

    /// An `f64` or an `f32` as a computation left it, for [`check`](crate::check) to judge. It has its exact binary
    /// value and all the digits of its type, however short it prints. NaN or an infinity makes the check invalid.
    ///
    /// ```
    /// use exactify::{CheckOptions, Fault, Number, Problem, check};
    ///
    /// let faults = |roots: [f64; 2]| -> Result<Vec<Fault>, exactify::Error> {
    ///     let problem = Problem::parse("x^2 - 2")?.with_stated_roots(roots.map(|z| (Number::computed(z), 1)))?;
    ///     Ok(check(&problem, &CheckOptions::default())?.problems.iter().map(|each| each.kind).collect())
    /// };
    /// assert_eq!(faults([2f64.sqrt(), -2f64.sqrt()])?, []);
    /// assert_eq!(faults([1.4, -1.4])?, [Fault::Inaccurate]);
    /// assert_eq!(faults([2f64.sqrt(), f64::NAN])?, [Fault::NotFinite]);
    /// # Ok::<(), exactify::Error>(())
    /// ```
    pub fn computed<F: Float + Into<f64>>(value: F) -> Self {
        let digits = if F::epsilon().into() > f64::EPSILON { SINGLE_DIGITS } else { DOUBLE_DIGITS };
        let parts = Self::unrounded(value.into().into()).right_to_digits(digits).parts;
        Self { is_failed_result: parts.is_err(), parts }
    }

    fn new(parts: Result<[Literal; 2]>) -> Self {
        Self { parts, is_failed_result: false }
    }

    pub(crate) fn is_failed_result(&self) -> bool {
        self.is_failed_result
    }

    /// The number rounded to `digits` significant digits, and known to no more.
    /// Digits outside 1 to 1,000,000 are refused where the number is used.
    #[must_use]
    pub fn with_digits(self, digits: u32) -> Self {
        self.with_parts(digits, |part| Literal::rounded(&part.value(), digits))
    }

    /// The same value, of which only `digits` significant digits are right. The count is limited as for
    /// [`with_digits`](Self::with_digits).
    #[must_use]
    pub fn right_to_digits(self, digits: u32) -> Self {
        self.with_parts(digits, |part| {
            if part.is_zero() { part } else { Literal::from_fraction(part.value(), digits) }
        })
    }

    fn with_parts(self, digits: u32, change: impl Fn(Literal) -> Literal) -> Self {
        if !(1..=limits::DIGITS).contains(&digits.into()) {
            return Self::new(Err(Error::input("the digits of a number must be from 1 to 1,000,000")));
        }
        Self::new(self.parts.map(|parts| parts.map(change)))
    }

    /// Whether both parts are zero.
    pub fn is_zero(&self) -> bool {
        self.parts.as_ref().is_ok_and(|parts| parts.iter().all(Literal::is_zero))
    }

    /// A double at its exact binary value, which is what an error must be measured from.
    pub(crate) fn unrounded(value: Complex64) -> Self {
        let part = |part: f64| if part == 0.0 { Literal::default() } else { Literal::from_float(part) };
        Self::new(finite(value.is_finite(), value).map(|()| [value.re, value.im].map(part)))
    }

    /// The real and the imaginary part.
    pub(crate) fn parts(self) -> Result<[Literal; 2]> {
        self.parts
    }

    pub(crate) fn real(self) -> Result<Literal> {
        let [real, imaginary] = self.parts?;
        if imaginary.is_zero() {
            Ok(real)
        } else {
            Err(Error::input("expected a real number, and found a complex one"))
        }
    }

    pub(crate) fn of_real(real: Result<Literal>) -> Self {
        Self::new(real.map(|real| [real, Literal::default()]))
    }
}

fn finite(is_finite: bool, value: impl std::fmt::Display) -> Result<()> {
    if is_finite { Ok(()) } else { Err(Error::input(format!("{value} is not a finite number"))) }
}

macro_rules! from {
    ($($Type:ty),* => |$value:ident| $literal:expr) => {$(
        impl From<$Type> for Number {
            fn from($value: $Type) -> Self {
                Self::of_real($literal)
            }
        }
    )*};
}
from!(f64 => |value| finite(value.is_finite(), value).map(|()| Literal::shortest(value)));
from!(f32 => |value| finite(value.is_finite(), value).map(|()| Literal::shortest(value).known_to_digits(SINGLE_DIGITS)));
from!(i32, u32, i64, u64, BigInt => |value| Ok(Int::from(value).into()));
from!(BigRational => |value| finite(!value.denom().is_zero(), "a fraction over zero").map(|()| Literal::from_fraction((&value).into(), 0)));

impl From<Complex64> for Number {
    fn from(value: Complex64) -> Self {
        Self::complex(value.re, value.im)
    }
}
