//! How an exact number is written.
//!
//! | Number | Form | File |
//! |---|---|---|
//! | In a multiquadratic field | A `surd`: `1 + sqrt(2) - sqrt(6)` | `multiquadratic` |
//! | Any other algebraic one | Powers of a named root: `a1^2 - 1` | `generators` |
//! | In a tower of quadratic fields | Also `sqrt(2 + sqrt(2))` | `nested` |
//! | A product of roots of integers | `2^(1/3)*sqrt(5)` | `pure_radical` |
//! | A formula that `identify` found | `1/2*pi - log(2)` | `formula` |
//!
//! Each form becomes a `Written`, a sum of products of symbols, and then a `Polynomial` in those symbols.

pub(super) mod formula;
pub(super) mod generators;
pub(super) mod multiquadratic;
pub(super) mod nested;
pub(super) mod pure_radical;
pub(super) mod surd;
pub(super) mod written;
