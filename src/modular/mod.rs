//! The exact core: factoring over the integers by way of word-sized primes.
//!
//! Random choices are seeded, and decide only how soon an answer comes. Every factor is
//! confirmed by exact division, and every claim of irreducibility has a proof.

mod bivariate;
mod crt;
mod field;
mod finite;
mod hensel;
mod image;
mod interpolate;
mod knapsack;
mod lattice;
mod multivariate;
mod recombine;
mod residues;
pub(crate) mod univariate;

pub(crate) use image::are_square_free_and_coprime;
pub(crate) use multivariate::{Piece, factor};
