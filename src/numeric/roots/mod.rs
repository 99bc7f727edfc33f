//! Complex roots.

pub(crate) mod aberth;
pub(crate) mod newton_polygon;
pub(crate) mod slice;
