//! Sparse polynomials in many variables, and exact arithmetic on them.
//!
//! | Type | What it is | Where |
//! |---|---|---|
//! | `Monomial`, `Layout` | Exponents packed into words, and how to read them | `monomial` |
//! | `Poly<C>` | Sorted terms with any kind of coefficient, by default integers | `terms` |
//! | `FieldPoly` | One `Poly` for each power of the generator of a number field | `field` |
//! | `Polynomial` | What users see: named variables, and a content times a primitive `Poly` | `polynomial`, `display` |
//! | `Univariate` | Dense integer coefficients in one variable | `univariate` |
//!
//! Integer polynomials have `multiply`, `divide` and `normalize`, and `size` bounds a product before it is formed.
//! Approximate coefficients have `floats` and `balls`. `newton_polygon` gives the sizes of roots, and `tilt` restricts
//! a polynomial to a line.

pub(crate) mod balls;
mod display;
mod divide;
mod field;
mod floats;
mod monomial;
pub(crate) mod multiply;
pub(crate) mod newton_polygon;
mod normalize;
mod polynomial;
mod size;
mod terms;
mod tilt;
pub(crate) mod univariate;

pub(crate) use display::{
    Notation, coefficient_name, complex_text, decimal_text, unit_name, write_complex, write_product,
};
pub(crate) use field::{Element, Elements, FieldPoly, PolyRing, PowerBasis, Subspace};
pub(crate) use monomial::{Layout, Monomial};
pub(crate) use multiply::kronecker::Kronecker;
pub(crate) use multiply::rounded::RoundedProduct;
pub(crate) use newton_polygon::NewtonPolygon;
pub use polynomial::Polynomial;
pub(crate) use polynomial::{NumberSymbols, Variables, check_variables};
pub(crate) use size::{SizeBound, factor_height, factor_height_within, monomial_count};
pub(crate) use terms::{Coefficient, Poly};
pub(crate) use tilt::Tilt;
