//! Numbers, exact and approximate.
//!
//! | Type | What it is |
//! |---|---|
//! | `Int`, `Fraction`, `ComplexFraction` | Exact, with no allocation while they are short |
//! | `Literal` | A number as it was written: its exact value, its digits, and the `Spread` of its error |
//! | `Number` | The same for a value that a caller gives, real or complex (`given`) |
//! | `Expression` | An exact irrational number as it was written |
//! | `WideFloat` | A complex double with a 64-bit exponent, for sizes and estimates |
//! | `DoubleDouble`, `Precise` | 31 or 120 digits, for the residuals of fits |
//! | `Ball` | Any precision, with a proved bound on the error |
//!
//! `continued` turns an approximation into a fraction, and `digits` reads decimal digits.

mod ball;
mod complex_fraction;
pub(crate) mod continued;
mod digits;
mod double_double;
mod expression;
mod fraction;
mod given;
mod int;
mod literal;
mod precise;
mod spread;
mod wide_float;

pub(crate) use ball::Ball;
pub(crate) use complex_fraction::ComplexFraction;
pub use continued::Convergents;
pub(crate) use digits::{WORD_DIGITS, append_digits, digit_run};
pub(crate) use double_double::DoubleDouble;
pub(crate) use expression::{Expression, IsolatedRoot, Transcendental};
pub(crate) use fraction::{Fraction, rational_product};
pub(crate) use given::DOUBLE_DIGITS;
pub use given::Number;
pub(crate) use int::Int;
pub(crate) use literal::{Literal, Precision};
pub(crate) use precise::Precise;
pub(crate) use spread::Spread;
pub(crate) use wide_float::WideFloat;
