//! Floating point. Its results are proposals for exact arithmetic to confirm, and only `discs` proves its own.
//!
//! | Module | Job |
//! |---|---|
//! | `closeness` | Forward and backward errors of an approximate factor, and when they are small enough |
//! | `newton` | Refines approximate factors of an exact polynomial, to any precision |
//! | `lifting` | Finds approximate factors of an exact polynomial in several variables |
//! | `structure` | Finds and fits the factors of a noisy polynomial |
//! | `spectrum` | Eigenvalues of a noisy matrix, with their errors and their clusters |
//! | `roots` | Complex roots of a polynomial in one variable |
//! | `linear`, `polygon` | Dense linear algebra, and linear bounds on one complex unknown |

pub(crate) mod closeness;
mod lifting;
mod linear;
mod newton;
mod polygon;
mod roots;
pub(crate) mod spectrum;
pub(crate) mod structure;

pub(crate) use crate::lattice::vectors::{dot, norm, project_out};
pub(crate) use lifting::approximate_factors;
pub(crate) use linear::bounded::bounded_least_squares;
pub(crate) use newton::gauss_newton::{Newton, Start};
pub(crate) use newton::multiplicity::fit_multiplicities;
pub(crate) use polygon::Polygon;
pub(crate) use roots::discs;
pub(crate) use roots::horner::times_linear;
pub(crate) use roots::parallel::{PARALLEL_ROOTS, map_indices};
pub(crate) use roots::polish::Polisher;
pub(crate) use roots::slice::{Slice, roots_along};
