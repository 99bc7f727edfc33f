//! From syntax trees to polynomials, factors and roots.

pub(super) mod approximations;
pub(super) mod array;
pub(super) mod decimals;
pub(super) mod evaluate;
mod measure;
pub(super) mod polynomial;
pub(super) mod quotient;
mod reserved;
pub(super) mod scope;
mod spreads;
pub(super) mod unit;
pub(super) mod variables;
