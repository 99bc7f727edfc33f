//! Factoring over the integers in one variable.

mod cyclotomic;
pub(crate) mod factor;
pub(super) mod images;
mod inflate;
pub(crate) mod square_free;
mod van_hoeij;
