//! Sparse polynomials in many variables, and exact arithmetic on them.

mod complex;
mod dense;
mod divide;
mod estimate;
mod kronecker;
mod monomial;
mod multiply;
mod normalize;
mod rational;
mod sparse;
mod text;
pub(crate) mod tile;

pub(crate) use complex::ComplexPoly;
pub(crate) use dense::Tiling;
pub(crate) use estimate::{Estimate, monomial_count};
pub(crate) use kronecker::Kronecker;
pub(crate) use monomial::{Layout, Monomial};
pub use rational::Polynomial;
pub(crate) use rational::{Variables, check_variables};
pub(crate) use sparse::{Coefficient, Poly};
pub(crate) use text::{write_decimal_terms, write_terms};
