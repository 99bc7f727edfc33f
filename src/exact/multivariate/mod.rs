//! Factoring over the integers in many variables.

pub(crate) mod bivariate;
pub(crate) mod factor;
pub(crate) mod image;
pub(crate) mod zippel;
