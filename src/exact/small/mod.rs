//! Polynomials in one variable modulo a prime below 2^22, and modulo its powers.
//!
//! Residues are whole numbers in doubles, of either sign. Sums of their products are exact, so they are
//! reduced late, in vector registers, and long products go through the Fourier transform.

mod convolve;
pub(crate) mod distinct_degrees;
mod equal_degrees;
pub(crate) mod hensel_tree;
mod modulus;
pub(crate) mod padic;
pub(crate) mod ring;
