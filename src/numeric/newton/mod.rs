//! Refinement of approximate factors against the exact polynomial.
//!
//! 1. `multiplicity` finds the powers of the factors, if they were not stated.
//! 2. `gauss_newton` computes the residual of the product exactly, and adds a correction that was found in doubles.
//! 3. `jacobian` solves for that correction by conjugate gradients, with the products of `convolution`.
//!
//! The residual can reach zero here, so the precision grows and no equation has a weight. A noisy polynomial needs
//! weights and the covariance of the result, and so has an iteration of its own in `structure::fit`.

mod convolution;
pub(super) mod gauss_newton;
mod jacobian;
pub(super) mod multiplicity;
