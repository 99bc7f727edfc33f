//! Univariate linear algebra.

pub(crate) mod bounded;
pub(crate) mod cholesky;
pub(crate) mod least_squares;
