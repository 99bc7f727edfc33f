//! Refinement of approximate factors against the exact polynomial.

pub(crate) mod convolution;
pub(crate) mod gauss_newton;
pub(crate) mod jacobian;
pub(crate) mod multiplicity;
