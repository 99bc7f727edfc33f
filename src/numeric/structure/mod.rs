//! The numerical factorization of a polynomial that is known only within noise.
//!
//! Factoring is ill-posed: any noise makes every root simple and every polynomial irreducible. So the
//! structure is found first, from null spaces, and then fitted, which is well-posed (Zeng; Wu and Zeng).
//!
//! | Step | File |
//! |---|---|
//! | Scale the polynomial, and give each term its noise | `target` |
//! | Find a common factor, from Sylvester's matrix | `cofactors` |
//! | Find the square-free part and the multiplicities, from the common factor with a derivative | `distinct` |
//! | In several variables, split that part, from Ruppert's matrix and the zeros on a `line` | `ruppert` |
//! | Fit the product of the factors, each a `piece`, by weighted Gauss-Newton steps | `fit`, `linearized` |
//! | Measure how far apart the roots could be that the fit takes for one | `resolution` |
//!
//! `system` builds the matrices and finds their null vectors. `float_poly` has the arithmetic.

mod cofactors;
mod distinct;
mod fit;
mod float_poly;
mod line;
mod linearized;
mod piece;
mod resolution;
mod ruppert;
mod system;
mod target;

pub(crate) use cofactors::Sylvester;
pub(crate) use distinct::{SquareFree, square_free_parts};
pub(crate) use fit::{FittedProduct, noise_level};
pub(crate) use float_poly::{FloatPoly, least_factors};
pub(crate) use piece::Piece;
pub(crate) use resolution::resolution;
pub(crate) use ruppert::ClosedForms;
pub(crate) use target::{Scaling, Target};
