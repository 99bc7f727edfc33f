//! Factoring over the integers in one variable.

pub(crate) mod factor;
mod images;
mod inflate;
pub(crate) mod van_hoeij;
