//! From the values after the polynomial to the approximations of a problem.
//!
//! `classify` and `lists` turn each value into entries. Bare numbers may be roots, coefficients or the columns of
//! a table, so `readings` tries each meaning against the polynomial, and `append` adds the entries to the problem.

mod append;
mod classify;
mod entry;
mod lists;
mod readings;

pub(crate) use readings::{add_entries, fitting_digits, of_roots_alone};
