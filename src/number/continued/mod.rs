//! Continued fractions: from an approximate number to the fraction that it stands for.

pub(crate) mod best;
pub(crate) mod convergents;
pub(crate) mod euclid;
pub(crate) mod guess;
pub(crate) mod words;
