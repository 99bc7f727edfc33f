//! Continued fractions: from an approximate number to the fraction that it stands for.

mod algorithm_1;
pub(crate) mod best;
mod convergents;
mod euclid;
pub(crate) mod guess;
pub(crate) mod words;

pub(crate) use algorithm_1::last_convergent;
pub use convergents::Convergents;
