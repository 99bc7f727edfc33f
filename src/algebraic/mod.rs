//! Factors over the real and the complex numbers, with exact algebraic coefficients.
//!
//! A polynomial that is irreducible over Q is a product of conjugates, so one factor over a number field
//! stands for all of them (Chèze and Galligo).
//!
//! | Step | File |
//! |---|---|
//! | Find the roots on a line | `line` |
//! | Group them by factor, from the user's approximations or by the trace test | `partition` |
//! | Extend each factor off the line, in balls | `lift` |
//! | Round the factors to one over a number field, and divide by it exactly | `conjugates`, `number_field` |
//! | Over R, multiply each complex factor by its complex conjugate | `pairs` |
//! | Write the coefficients with square roots, or else with generators | `surd`, `radicals`, `generators`, `written` |
//!
//! `split` takes those steps in order. `constant` writes a number that stands alone.

mod conjugates;
mod constant;
mod generators;
mod lift;
mod line;
mod number_field;
mod pairs;
mod partition;
mod radicals;
mod split;
mod surd;
mod written;

pub(crate) use constant::{Constant, ConstantWriter};
pub use generators::Generator;
pub use split::Over;
pub(crate) use split::Splitter;
