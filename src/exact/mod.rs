//! The exact core: factoring and greatest common divisors over the integers and number fields, by way of primes.
//!
//! Random choices are seeded, and decide only how soon an answer comes. Every factor is
//! confirmed by exact division, and every claim of irreducibility has a proof.
//!
//! | Task | Where |
//! |---|---|
//! | Factors over the integers | `multivariate`, which builds on `univariate` |
//! | Factors over a number field | `trager`, from the factors of a `norm` |
//! | Irreducibility over the complex numbers | `absolute` |
//! | Greatest common divisors | `gcd` |
//! | The characteristic polynomial of a matrix | `characteristic` |
//! | Lower degrees for a sparse polynomial | `substitution`, after the test in `density` |
//! | Arithmetic modulo primes near 2^50, where an unlucky one must be rare | `prime` |
//! | Arithmetic modulo primes below 2^22, where speed matters more | `small` |

mod absolute;
mod characteristic;
mod density;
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
pub(crate) use density::is_dense;
pub(crate) use multivariate::factor::{Factored, factor};
pub(crate) use multivariate::image::are_square_free_and_coprime;
pub(crate) use norm::norm;
pub(crate) use univariate::{factor as factor_univariate, is_surely_square_free, may_have_exponent};
