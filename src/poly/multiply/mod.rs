//! Exact products and powers.

mod hashed;
pub(crate) mod kronecker;
mod product;
pub(crate) mod simd;
pub(crate) mod tiled;
