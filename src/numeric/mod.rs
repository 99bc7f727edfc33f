//! Floating point, which proposes and never decides: least squares, refinement, roots, lifting.

pub(crate) mod closeness;
mod lifting;
mod linear;
mod newton;
mod roots;

pub(crate) use lifting::approximate_factors;
pub(crate) use newton::gauss_newton::{Newton, Start};
pub(crate) use newton::multiplicity::fit_multiplicities;
pub(crate) use roots::slice::Slice;
