//! Exact products and powers.

pub(crate) mod kronecker;
pub(crate) mod product;
pub(crate) mod simd;
pub(crate) mod tiled;
