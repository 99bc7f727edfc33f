//! The exact core: factoring and greatest common divisors over the integers and number fields, by way of word-sized primes.
//!
//! Random choices are seeded, and decide only how soon an answer comes. Every factor is
//! confirmed by exact division, and every claim of irreducibility has a proof.

mod absolute;
mod characteristic;
pub(crate) mod gcd;
mod multivariate;
mod norm;
mod prime;
mod small;
mod substitution;
pub(crate) mod trager;
mod univariate;

pub(crate) use absolute::{OverField, is_absolutely_irreducible};
pub(crate) use characteristic::characteristic;
pub(crate) use multivariate::factor::{Factored, factor, is_dense};
pub(crate) use multivariate::image::are_square_free_and_coprime;
pub(crate) use norm::norm;
pub(crate) use univariate::factor::factor as factor_univariate;
pub(crate) use univariate::images::may_have_exponent;
pub(crate) use univariate::square_free::is_surely_square_free;
