//! Univariate linear algebra.

pub(crate) mod cholesky;
pub(crate) mod least_squares;
