//! Complex roots of a polynomial in one variable.
//!
//! | Wanted | File | Method |
//! |---|---|---|
//! | All roots, to the precision of doubles | `horner` | Aberth's iteration on the coefficients |
//! | The same for a polynomial in several variables | `slice` | Fix the other variables, then `horner` |
//! | All roots, in proved discs of any accuracy | `discs` | `horner`, then `secular`, then Newton's iteration on balls |
//! | One root, perhaps multiple, at any degree | `polish` | Schröder's iteration |
//!
//! `aberth` has the one simultaneous iteration. `secular` runs it again on precise `values`, where the coefficients
//! are too ill conditioned.

mod aberth;
pub(crate) mod discs;
pub(super) mod horner;
pub(super) mod parallel;
pub(super) mod polish;
mod secular;
pub(super) mod slice;
mod values;
