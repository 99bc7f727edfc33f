//! The options of each operation. Set their fields, or chain their `with_` methods.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::factors::Method;
use crate::algebraic::Over;
use crate::budget::{Budget, CancelToken, Observer};
use crate::builders::{builders, variable_builders};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Fraction, Int, Number};

/// Which rules may turn numbers into fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The whole ladder for `recover`, and the nearest fraction for `rationalize`.
    #[default]
    Auto,
    /// The paper's Algorithm 1, and nothing more.
    Convergent,
}

/// Options for [`recover`](crate::recover).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RecoverOptions {
    /// N. By default, the LCM of the denominators of the monic polynomial.
    pub max_denominator: Option<BigInt>,
    /// Which rungs may be used.
    pub strategy: Strategy,
    /// The field of the factors.
    pub over: Over,
    /// Split reducible factors further, and prove the rest irreducible.
    pub complete: bool,
    /// Keep the working, for the report to show.
    pub explain: bool,
    /// After this long, return an error of [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub timeout: Option<Duration>,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
}

/// Options for [`check`](crate::check).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The backward error allowed. By default 1e-6, with small coefficients held to their own size as well,
    /// or what printing the true factors or a sound result in doubles can cause.
    pub tolerance: Option<f64>,
    /// Each root or factor must also be within this of a true one of its own, relatively.
    pub forward_tolerance: Option<f64>,
    /// Only the real roots were sought. A multiple one may be given once, or as often as it occurs.
    pub real: bool,
    /// The field of the exact factors that the approximations are compared with.
    pub over: Over,
    /// N for the paper's bound. By default, the LCM of the denominators of the monic polynomial.
    pub max_denominator: Option<BigInt>,
    /// Keep the working, for the report to show.
    pub explain: bool,
    /// After this long, return an error of [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub timeout: Option<Duration>,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
}

/// Options for [`rationalize`](crate::rationalize). With neither a bound nor an error, a decimal is taken as typed
/// unless a far simpler fraction rounds to it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RationalizeOptions {
    /// N: find the nearest fraction with a denominator of at most this.
    pub max_denominator: Option<BigInt>,
    /// The absolute error of the input: find the simplest fraction within it.
    pub error: Option<BigRational>,
    /// Whether Algorithm 1 stands in for the nearest fraction. It needs `max_denominator`.
    pub strategy: Strategy,
    /// Find the smallest whole numbers that a vector is a positive multiple of.
    pub ratio: bool,
    /// The names of the variables, in order.
    pub variables: Option<Vec<String>>,
    /// Keep the working, for the report to show.
    pub explain: bool,
    /// After this long, return an error of [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub timeout: Option<Duration>,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
}

/// Options for [`identify`](crate::identify).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct IdentifyOptions {
    /// The highest degree of a minimal polynomial, from 1 to 32. By default, as high as the digits can support.
    pub degree: Option<u32>,
    /// Constants to try a rational combination of, with 1: `"pi, pi*log(2), G = 0.62432998854"`.
    /// The usual ones are tried as well.
    pub constants: Option<String>,
    /// The absolute error of each decimal. By default its digits tell.
    pub error: Option<BigRational>,
    /// The names of the variables, in order.
    pub variables: Option<Vec<String>>,
    /// Have the report show the working.
    pub explain: bool,
    /// After this long, return an error of [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub timeout: Option<Duration>,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
}

/// Options for [`factor`](crate::factor).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FactorOptions {
    /// After this long, return the exact partial result as [`Status::Incomplete`](crate::Status::Incomplete).
    pub timeout: Option<Duration>,
    /// The field of the factors.
    pub over: Over,
    /// Report the factors in floating point, as a problem that [`recover`](crate::recover) reads.
    pub approximate: bool,
    /// Keep the working, for the report to show.
    pub explain: bool,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
    progress: Progress,
}

/// Options for [`factor_inexact`](crate::factor_inexact), [`recover_inexact`](crate::recover_inexact)
/// and [`cancel`](crate::cancel).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InexactOptions {
    /// The backward error allowed, in the 2-norm and below 1. The answer is then the most factored polynomial
    /// within it. By default the printed digits are a first estimate of the error, and the best supported answer wins.
    pub tolerance: Option<f64>,
    /// The significant digits to which each decimal is right, and no better. The answer is then the most factored
    /// polynomial that rounds to them. Unlike a tolerance, this protects small coefficients.
    pub digits: Option<u32>,
    /// Round a factor that stays in decimals no further than its fit or a double does, for a caller who computes
    /// with it. By default it is as short as the noise allows, for one who reads it.
    pub keep_digits: bool,
    /// Over R or C, algebraic coefficients are recognized too, and factors are split as far as they go.
    /// [`cancel`](crate::cancel) splits none.
    pub over: Over,
    /// Keep the working, for the report to show.
    pub explain: bool,
    /// After this long, return an error of [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub timeout: Option<Duration>,
    /// Stops the operation from another thread, as a timeout would.
    pub cancel: Option<CancelToken>,
    progress: Progress,
    /// Whether factors in decimals are split into linear and quadratic ones over Q too.
    pub(super) splits_decimals: bool,
}

impl InexactOptions {
    pub(super) fn wants_roots(&self) -> bool {
        self.splits_decimals || self.over != Over::Rationals
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.tolerance.is_some_and(|tolerance| !(0.0..1.0).contains(&tolerance)) {
            let error = Error::input("the tolerance must be at least 0 and below 1");
            return Err(error.help("it is a fraction of the polynomial's norm"));
        }
        if self.digits.is_some_and(|digits| !(1..=limits::DIGITS).contains(&digits.into())) {
            return Err(Error::input("the digits of a number must be from 1 to 1,000,000"));
        }
        Ok(())
    }

    /// Whether the user has said how large the error is.
    pub(super) fn states_error(&self) -> bool {
        self.tolerance.is_some() || self.digits.is_some()
    }

    /// Whether `backward_error` is within the tolerance, if there is one.
    pub(super) fn allows(&self, backward_error: f64) -> bool {
        self.tolerance.is_none_or(|tolerance| backward_error <= tolerance)
    }
}

#[derive(Clone, Default)]
struct Progress(Option<Arc<Observer>>);

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "reported" } else { "silent" })
    }
}

macro_rules! with_progress {
    ($($Options:ty),*) => {$(
        impl $Options {
            /// Has `report` called with a few words whenever a long search enters a new stage.
            pub fn on_progress(&mut self, report: impl Fn(&str) + Send + Sync + 'static) {
                self.progress = Progress(Some(Arc::new(report)));
            }

            /// The builder's form of [`on_progress`](Self::on_progress).
            #[must_use]
            pub fn with_progress(mut self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
                self.on_progress(report);
                self
            }

            /// The time starts now.
            pub(super) fn clock(&self) -> Budget<'_> {
                Budget::new(self.timeout, self.cancel.as_ref()).observed_by(self.progress.0.as_deref())
            }
        }
    )*};
}
with_progress!(FactorOptions, InexactOptions);

builders!(InexactOptions {
    with_over(over: Over),
    with_tolerance(tolerance: f64),
    with_keep_digits(keep_digits: bool),
    with_explain(explain: bool),
});
builders!(RecoverOptions {
    with_over(over: Over),
    with_max_denominator(max_denominator: BigInt),
    with_strategy(strategy: Strategy),
    with_complete(complete: bool),
    with_explain(explain: bool),
});
builders!(CheckOptions {
    with_over(over: Over),
    with_tolerance(tolerance: f64),
    with_forward_tolerance(forward_tolerance: f64),
    with_real(real: bool),
    with_max_denominator(max_denominator: BigInt),
    with_explain(explain: bool),
});
builders!(RationalizeOptions {
    with_max_denominator(max_denominator: BigInt),
    with_ratio(ratio: bool),
    with_strategy(strategy: Strategy),
    with_explain(explain: bool),
});
builders!(IdentifyOptions {
    with_constants(constants: String),
    with_explain(explain: bool),
});
builders!(FactorOptions { with_over(over: Over), with_approximate(approximate: bool), with_explain(explain: bool) });
variable_builders!(RationalizeOptions, IdentifyOptions);

impl InexactOptions {
    /// Sets [`digits`](Self::digits).
    #[must_use]
    pub fn with_digits(self, digits: impl TryInto<u32>) -> Self {
        Self { digits: Some(count(digits)), ..self }
    }
}

impl IdentifyOptions {
    /// Sets [`degree`](Self::degree).
    #[must_use]
    pub fn with_degree(self, degree: impl TryInto<u32>) -> Self {
        Self { degree: Some(count(degree)), ..self }
    }
}

/// One that is out of range becomes 0, which the operation refuses.
fn count(value: impl TryInto<u32>) -> u32 {
    value.try_into().unwrap_or(0)
}

macro_rules! error_builders {
    ($($Options:ty),*) => {$(
        impl $Options {
            /// Sets [`error`](Self::error). A float counts as the decimal that it prints as.
            #[must_use]
            pub fn with_absolute_error(self, error: impl Into<Number>) -> Self {
                // One that is not real and finite becomes negative, which the operation refuses.
                let error = error.into().real().map_or(Int::from(-1).into(), |own| own.value());
                Self { error: Some(error.reduced().to_rational()), ..self }
            }

            /// Sets [`error`](Self::error).
            #[must_use]
            #[deprecated(note = "use `with_absolute_error`, which also takes `1e-3`")]
            pub fn with_error(self, error: impl Into<BigRational>) -> Self {
                Self { error: Some(error.into()), ..self }
            }
        }
    )*};
}
error_builders!(RationalizeOptions, IdentifyOptions);

impl Strategy {
    pub(super) fn highest_rung(self) -> Method {
        match self {
            Self::Auto => Method::Modular,
            Self::Convergent => Method::Convergent,
        }
    }
}

#[inline]
pub(super) fn checked_bound(bound: Option<&BigInt>) -> Result<Option<Int>> {
    match bound.map(Int::from) {
        Some(bound) if bound < Int::ONE => Err(Error::input("the bound on denominators must be at least 1")),
        bound => Ok(bound),
    }
}

#[inline]
pub(super) fn checked_error(error: Option<&BigRational>) -> Result<Option<Fraction>> {
    match error.map(|own| Number::from(own.clone()).real()).transpose()?.map(|own| own.value()) {
        Some(error) if error.numerator.is_negative() => {
            Err(Error::input("the error must be a finite number, and cannot be negative"))
        }
        error => Ok(error),
    }
}
