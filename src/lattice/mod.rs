//! Integer lattices.

pub(crate) mod lll;
