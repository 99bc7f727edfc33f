//! Number fields inside C: which one some numbers generate, how its numbers are written, and what their values are.

mod embedding;
mod number_field;
mod radical;
mod tower;

pub use number_field::NumberField;
pub(crate) use number_field::named_root;
