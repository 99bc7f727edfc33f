//! Numbers: exact integers and fractions, decimals with their digits, and the recovery core.

mod convergents;
mod euclid;
mod fraction;
pub(crate) mod guess;
mod int;
mod literal;
pub(crate) mod recovery;
mod scaled;
pub(crate) mod words;

pub use convergents::Convergents;
pub(crate) use fraction::Fraction;
pub(crate) use int::Int;
pub(crate) use literal::{Literal, Precision};
pub(crate) use scaled::Scaled;
