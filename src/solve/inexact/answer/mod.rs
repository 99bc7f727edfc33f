//! From a candidate to what is printed: decimals with the digits that they need, the constant, and the exact error.

mod comparison;
mod digits;
mod factors;

pub(super) use comparison::{Comparison, hidden_changes};
pub(super) use digits::{ErrorAllowance, PRINTING_GROWTH};
pub(super) use factors::Printer;
