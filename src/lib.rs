//! Exact factors of a polynomial from approximate ones.
mod budget;
mod error;
mod limits;
mod modular;
mod number;
mod poly;
#[cfg(test)]
mod testing;
pub use {
    error::{Error, ErrorKind},
    number::Convergents,
    poly::Polynomial,
};
