//! From nested values to polynomials, factors and roots.

pub(crate) mod approximations;
pub(crate) mod evaluate;
pub(crate) mod exact;
pub(crate) mod measure;
pub(crate) mod reading;
pub(crate) mod scope;
