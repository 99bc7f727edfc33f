//! Polynomials over a number field Q(θ), of which Q and Q(i) are two.
//!
//! A polynomial is held as one part for each power of θ, so that the fast arithmetic on integer polynomials serves
//! every field. Nothing here knows which root of its minimal polynomial θ is: `algebraic` does.
//!
//! - The field is its `basis`. A number is an `element`, whose reciprocal and minimal polynomial come from `span`.
//! - A sparse polynomial is its `parts`, with products, quotients and norms in `arithmetic`.
//! - A polynomial in one variable can also be a list of elements, with Euclid's algorithm in `dense`.

mod arithmetic;
mod basis;
mod dense;
mod element;
mod parts;
mod span;

pub(crate) use basis::PowerBasis;
pub(crate) use dense::{Elements, PolyRing};
pub(crate) use element::Element;
pub(crate) use parts::FieldPoly;
pub(crate) use span::Subspace;
