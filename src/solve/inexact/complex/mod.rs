//! Inexact polynomials and quotients with complex coefficients.
//!
//! The cheap route carries over, with the imaginary unit as one more variable. Beyond it, a polynomial takes
//! its structure from its product with its conjugate, which is real, and a quotient pairs its roots.

mod factor;
mod printed;
mod quotient;
mod side;

pub(super) use factor::solve;
pub(super) use quotient::cancel;
