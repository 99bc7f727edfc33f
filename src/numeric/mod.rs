//! Floating point: least squares, refinement, roots and lifting.
//!
//! Its results are proposals for exact arithmetic to confirm. Only `discs` proves its own, in ball arithmetic.

pub(crate) mod closeness;
mod lifting;
mod linear;
mod newton;
mod polygon;
mod roots;
pub(crate) mod spectrum;
pub(crate) mod structure;

pub(crate) use lifting::approximate_factors;
pub(crate) use linear::bounded::bounded_least_squares;
pub(crate) use linear::householder::{dot, subtract_multiple};
pub(crate) use newton::gauss_newton::{Newton, Start};
pub(crate) use newton::multiplicity::fit_multiplicities;
pub(crate) use polygon::Polygon;
pub(crate) use roots::discs;
pub(crate) use roots::horner::times_linear;
pub(crate) use roots::parallel::{PARALLEL_ROOTS, map_indices};
pub(crate) use roots::polish::Polisher;
pub(crate) use roots::slice::Slice;
