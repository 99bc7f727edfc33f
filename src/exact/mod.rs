//! The exact core: factoring over the integers by way of word-sized primes.
//!
//! Random choices are seeded, and decide only how soon an answer comes. Every factor is
//! confirmed by exact division, and every claim of irreducibility has a proof.

pub(crate) mod multivariate;
pub(crate) mod prime;
pub(crate) mod univariate;

pub(crate) use multivariate::factor::{Piece, factor};
pub(crate) use multivariate::image::are_square_free_and_coprime;
