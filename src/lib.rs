//! Turns approximate factors of a polynomial into exact rational ones, and proves the result
//! by multiplying back.
//!
//! | Operation | From | To |
//! |---|---|---|
//! | [`recover`] | a polynomial, and approximate factors or roots | its exact factors |
//! | [`check`] | the same | a verdict on the approximations |
//! | [`factor`] | a polynomial alone | its irreducible factors |
//! | [`factor_inexact`], [`recover_inexact`] | a polynomial with approximate coefficients | the factors of one near it |
//! | [`cancel`] | a quotient, exact or approximate | the same in lowest terms |
//! | [`apart`] | the same, in one variable | its partial fractions |
//! | [`rationalize`] | approximate numbers | fractions |
//! | [`identify`] | the same | fractions, algebraic numbers and formulas in known constants |
//!
//! With [`Over`] in the options, factors over R or C have exact algebraic coefficients.
//!
//! Floating point proposes and exact arithmetic decides: a [`Factorization`] exists only if its
//! product was compared with the polynomial exactly. [`Answer`] gives the factors, the constant and the
//! notes of any result, and [`Report`] writes it as text, JSON, LaTeX or HTML.
//!
//! ```
//! use exactify::{Problem, RecoverOptions, recover};
//!
//! // Example 4 of Zhang and Feng's paper.
//! let problem = Problem::parse(
//!     "p  = -16 - 56y - 48z + 64x^2 - 32xy + 48xz - 45y^2 - 96yz - 27z^2
//!      g1 = 1.0000x + .6250000000067y + 1.124999999530z + .50000
//!      g2 = 1.0000x - 1.125000000015y - .3749999995480z - .50000",
//! )?;
//! let result = recover(&problem, &RecoverOptions::default())?;
//! assert_eq!(
//!     result.factorization().unwrap().to_string(),
//!     "64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)",
//! );
//! # Ok::<(), exactify::Error>(())
//! ```
//!
//! The default `cli` feature builds the binary. Turn it off to use only the library.

mod algebraic;
mod budget;
mod builders;
mod error;
mod exact;
mod lattice;
mod limits;
mod note;
mod number;
mod numeric;
mod poly;
mod priors;
mod problem;
mod report;
mod solve;
mod syntax;
#[cfg(test)]
mod testing;

/// Runs the program on the manual's page for Rust.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;

pub use algebraic::{Generator, NumberField, Over};
pub use budget::CancelToken;
pub use error::{Error, ErrorKind, catch_panic};
pub use note::{Note, NoteKind, Setting};
pub use num_bigint::BigInt;
pub use num_complex::Complex64;
pub use num_rational::BigRational;
pub use number::{Convergents, Number};
pub use poly::Polynomial;
pub use problem::{Problem, Quotient};
pub use report::{Answer, Format, Power, Product, Report, Style};
pub use solve::{
    Accuracy, Cancellation, Candidate, Certainty, Check, CheckOptions, Diagnosis, Factor, FactorOptions,
    Factorization, Failure, Fault, Identified, IdentifiedNumber, IdentifyOptions, InexactOptions, Method,
    NearFactor, NearFactorization, PartialFraction, PartialFractions, RationalizeOptions, Rationalized,
    RecoverOptions, Recovery, RootAccuracy, Status, Strategy, apart, cancel, check, factor, factor_inexact,
    identify, identify_list, identify_number, rationalize, rationalize_list, rationalize_number, recover,
    recover_inexact,
};
pub use syntax::{Content, ReadOptions, Source};
