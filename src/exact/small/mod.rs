//! Polynomials in one variable modulo a prime below 2^22, and modulo its powers.
//!
//! Residues are integers in doubles, of either sign. Sums of their products are exact, so they are
//! reduced late, in vector registers, and long products go through the Fourier transform.
//!
//! - Modulo the prime: `ring` has the arithmetic, on the products of `convolve`, and `modulus` the same modulo a
//!   polynomial. `distinct_degrees` and then `equal_degrees` factor, and `degree_set` compares several primes.
//! - Modulo its powers: `padic` has the arithmetic, and `hensel_tree` lifts the factors.

mod convolve;
pub(crate) mod degree_set;
pub(crate) mod distinct_degrees;
mod equal_degrees;
pub(crate) mod hensel_tree;
mod modulus;
pub(crate) mod padic;
pub(crate) mod ring;
