//! Arithmetic modulo primes just below 2^50, and the ways back from it to the integers.
//!
//! - Numbers (`field`), dense polynomials in one variable (`residues`), and their lifting to a second (`hensel`).
//! - Sparse polynomials: their values at one point (`evaluate`) and at its powers (`power_sums`), and their
//!   coefficients from those values (`vandermonde`).
//! - Many primes: residues of long numbers (`tree`), and integers or fractions from residues (`chinese_remainders`).

pub(crate) mod chinese_remainders;
pub(crate) mod evaluate;
pub(crate) mod field;
pub(crate) mod hensel;
pub(crate) mod power_sums;
pub(crate) mod residues;
pub(crate) mod tree;
pub(crate) mod vandermonde;
