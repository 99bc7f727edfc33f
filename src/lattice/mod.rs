//! Integer lattices.

pub(crate) mod denominator;
pub(crate) mod knapsack;
pub(crate) mod lll;
pub(crate) mod relation;
