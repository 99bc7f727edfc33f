//! Factoring over the integers in one variable.

pub(crate) mod factor;
pub(crate) mod van_hoeij;
