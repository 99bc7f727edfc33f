//! Lattice reduction, and the searches built on it.
//!
//! `lll` reduces rows of machine words. Longer numbers are fed to it a few bits at a time, by each of:
//!
//! - `denominator`: one denominator for several approximate numbers.
//! - `feed`: an integer relation among several numbers.
//! - `knapsack`: the subsets whose sums are almost zero. `long_rows` proves that it may drop a row.
//!
//! `subset_sum` finds small such subsets with no lattice. `vectors` has inner products and Gram-Schmidt steps, which
//! `numeric` uses too.

pub(crate) mod denominator;
pub(crate) mod feed;
pub(crate) mod knapsack;
pub(crate) mod lll;
mod long_rows;
pub(crate) mod subset_sum;
pub(crate) mod vectors;
