//! Dense linear algebra.

pub(crate) mod bounded;
pub(crate) mod cholesky;
pub(crate) mod householder;
pub(crate) mod least_squares;
pub(crate) mod singular;
