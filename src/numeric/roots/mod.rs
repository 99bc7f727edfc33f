//! Complex roots.

pub(crate) mod aberth;
pub(crate) mod slice;
