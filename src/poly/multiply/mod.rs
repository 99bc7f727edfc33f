//! Exact products and powers.

pub(crate) mod fourier;
mod hashed;
pub(crate) mod kronecker;
mod powers;
mod product;
pub(super) mod rounded;
pub(crate) mod simd;
pub(crate) mod tiled;
