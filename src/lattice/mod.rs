//! Lattice reduction, and the searches built on it: denominators, integer relations and subset sums.

pub(crate) mod denominator;
pub(crate) mod feed;
pub(crate) mod knapsack;
pub(crate) mod lll;
mod long_rows;
pub(crate) mod subset_sum;
