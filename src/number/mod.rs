//! Numbers: exact integers and fractions, decimals with their digits, and continued fractions.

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
pub use given::Number;
pub(crate) use int::Int;
pub(crate) use literal::{Literal, Precision};
pub(crate) use precise::Precise;
pub(crate) use spread::Spread;
pub(crate) use wide_float::WideFloat;
