//! Number fields inside C: which one some numbers generate, how its numbers are written, and what their values are.
//!
//! A `tower` adjoins each radical and each `named_root` in turn. A `number_field` is the subfield of its tower that
//! the coefficients generate, and its `embedding` gives their values in C.

mod embedding;
mod named_root;
mod number_field;
mod tower;

pub(crate) use named_root::named_root;
pub use number_field::NumberField;
