//! Floating point, which proposes and never decides: least squares, refinement, roots, lifting.

mod cholesky;
mod convolution;
mod distance;
mod jacobian;
mod least_squares;
mod lifting;
mod multiplicity;
mod newton;
mod roots;
mod slice;

pub(crate) use distance::{NEAR, distance, largest_term};
pub(crate) use lifting::approximate_factors;
pub(crate) use multiplicity::fit_multiplicities;
pub(crate) use newton::{Newton, Start};
pub(crate) use slice::{Slice, misfit};
