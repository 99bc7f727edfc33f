//! Continued fractions: from an approximate number to the fraction that it stands for.
//!
//! | What is known | The answer | Where |
//! |---|---|---|
//! | A bound on the denominator | The last convergent, as in the paper | `algorithm_1` |
//! | The same | The nearest fraction | `best`, and `words` for a short decimal |
//! | A bound on the error | The simplest fraction | `best` |
//! | Only the digits | A fraction too simple for chance, if there is one | `guess` |
//!
//! `euclid` finds the partial quotients, and `convergents` lists them one at a time.

mod algorithm_1;
pub(crate) mod best;
mod convergents;
mod euclid;
pub(crate) mod guess;
pub(crate) mod words;

pub(crate) use algorithm_1::last_convergent;
pub use convergents::Convergents;
