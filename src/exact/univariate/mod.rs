//! Factoring over the integers in one variable. `factor` runs the steps:
//!
//! 1. A polynomial in `x^k` is factored in that power first (`inflate`).
//! 2. Repeated factors are taken out (`square_free`), and so are cyclotomic ones (`cyclotomic`).
//! 3. The rest is factored modulo a few small primes, and the prime with the fewest factors is kept (`images`).
//! 4. Those factors are lifted, and a lattice finds the subsets that make up true factors (`van_hoeij`).
//! 5. The multiplicities are counted (`square_free`).

mod cyclotomic;
mod factor;
mod images;
mod inflate;
mod square_free;
mod van_hoeij;

pub(crate) use factor::{LARGEST_DEGREE, factor, find_irreducible};
pub(crate) use images::may_have_exponent;
pub(crate) use square_free::{is_surely_square_free, with_multiplicities};
