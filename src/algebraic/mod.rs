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
//! | Round the factors to one over a number field, and divide by it exactly | `conjugates` |
//! | Over R, multiply each complex factor by its complex conjugate | `pairs` |
//! | Write the coefficients with square roots, or else with generators | `writing` |
//!
//! `split` takes those steps in order. `constant` writes a number that stands alone. `field` has the fields that
//! the input names, `values` the value of any exact number, and `series` those of π, exp and their like.

mod conjugates;
mod constant;
mod field;
mod lift;
mod line;
mod over;
mod pairs;
mod partition;
mod series;
mod split;
mod values;
mod writing;

pub(crate) use constant::{Constant, ConstantWriter, nearest_root};
pub use field::NumberField;
pub(crate) use field::named_root;
pub use over::Over;
pub(crate) use series::{exp, log};
pub(crate) use split::Splitter;
pub(crate) use values::Encloser;
pub use writing::generators::Generator;
pub(crate) use writing::generators::Generators;
pub(crate) use writing::surd::Surd;
