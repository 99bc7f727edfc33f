//! Sparse polynomials in many variables, and exact arithmetic on them.

mod complex;
mod display;
mod divide;
mod monomial;
pub(crate) mod multiply;
mod normalize;
mod polynomial;
mod size;
mod terms;
pub(crate) mod univariate;

pub(crate) use complex::ComplexPoly;
pub(crate) use display::{coefficient_name, decimal_text, write_product, write_terms};
pub(crate) use monomial::{Layout, Monomial};
pub(crate) use multiply::kronecker::Kronecker;

pub use polynomial::Polynomial;
pub(crate) use polynomial::{Variables, check_variables};
pub(crate) use size::{SizeBound, factor_height, monomial_count};
pub(crate) use terms::{Coefficient, Poly};
