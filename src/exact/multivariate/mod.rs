//! Factoring over the integers in many variables.

mod bivariate;
pub(crate) mod factor;
pub(crate) mod image;
mod low_degree;
mod polytope;
mod zippel;
