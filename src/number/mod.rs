//! Numbers: exact integers and fractions, decimals with their digits, and the recovery core.

pub(crate) mod continued;
mod fraction;
mod int;
mod literal;
mod wide_float;

pub use continued::convergents::Convergents;
pub(crate) use fraction::Fraction;
pub(crate) use int::Int;
pub(crate) use literal::{Literal, Precision};
pub(crate) use wide_float::WideFloat;
