//! Complex roots.

pub(crate) mod aberth;
pub(crate) mod discs;
pub(crate) mod polish;
pub(crate) mod slice;
