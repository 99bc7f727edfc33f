//! Factoring over the integers in many variables.
//!
//! `factor` first tries the shortcuts: irreducibility from the Newton polytope (`polytope`), the quadratic formula
//! (`low_degree`), a monomial substitution, and a content in one variable (`content`). Otherwise `lifting` runs the
//! general method:
//!
//! 1. Put random integers for all variables but one (`image`), and factor that image.
//! 2. Modulo a prime, bring the other variables back one at a time, by sparse interpolation (`zippel`) of Hensel lifts
//!    in two variables (`bivariate`).
//! 3. Combine primes until the factors divide the polynomial exactly (`reconstruct`).

mod bivariate;
mod content;
pub(super) mod factor;
pub(super) mod image;
mod lifting;
mod low_degree;
mod polytope;
mod reconstruct;
mod zippel;
