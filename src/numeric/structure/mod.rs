//! The numerical factorization of a polynomial that is known only within noise.
//!
//! Factoring is ill-posed: any noise makes every root simple and every polynomial irreducible. So the
//! structure is found first, from null spaces, and then fitted, which is well-posed (Zeng; Wu and Zeng).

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
pub(crate) use fit::FittedProduct;
pub(crate) use float_poly::{FloatPoly, least_factors};
pub(crate) use piece::Piece;
pub(crate) use resolution::resolution;
pub(crate) use ruppert::ClosedForms;
pub(crate) use target::{Scaling, Target};
