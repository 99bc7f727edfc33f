//! Factoring over the integers in many variables.

mod bivariate;
pub(crate) mod factor;
pub(crate) mod image;
mod polytope;
mod quadratic;
mod zippel;
