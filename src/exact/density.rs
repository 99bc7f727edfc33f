//! The test that chooses between the methods for dense and for sparse polynomials.

use crate::poly::{Poly, monomial_count};

/// The most monomials for each term in a polynomial that counts as dense.
/// A polynomial in the squares of three variables has one monomial in eight.
const MONOMIALS_PER_TERM: f64 = 8.0;

/// Whether `poly` has a good share of the monomials that its degrees allow.
pub(crate) fn is_dense(poly: &Poly) -> bool {
    let degrees = poly.degrees().into_iter().filter(|&degree| degree > 0);
    let sides: Vec<f64> = degrees.map(|degree| f64::from(degree) + 1.0).collect();
    let in_simplex = monomial_count(poly.degree() as f64, sides.len() as f64);
    in_simplex.min(sides.iter().product()) <= MONOMIALS_PER_TERM * poly.len() as f64
}
