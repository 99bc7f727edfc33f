//! Products and powers.
//!
//! `product` chooses the method for an exact product:
//!
//! - Sparse factors are multiplied term by term, into a hash table (`hashed`).
//! - Dense ones become a convolution (`kronecker`), which is cut into limbs and windows (`tiled`) for a vector kernel
//!   (`simd`).
//!
//! Two files avoid a large product: `powers` tests one without forming it, and `rounded` keeps only its leading bits.
//! `fourier` has the long convolutions for arithmetic modulo small primes.

pub(crate) mod fourier;
mod hashed;
pub(crate) mod kronecker;
mod powers;
mod product;
pub(super) mod rounded;
pub(crate) mod simd;
pub(crate) mod tiled;
