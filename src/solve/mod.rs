//! The four operations. Each returns data, with a trace of its working when asked.
//!
//! Start at `recover/paper.rs`, which is the paper's Example 4. Every factorization ends in `verify`.

mod check;
mod explain;
mod factor;
mod factors;
mod options;
mod outcome;
mod rationalize;
mod recover;
pub(crate) mod trace;
mod verify;

pub use check::{Accuracy, Check, Diagnosis, Fault, check};
pub use factor::factor;
pub use factors::{Factor, Method};
pub use options::{CheckOptions, FactorOptions, RationalizeOptions, RecoverOptions, Strategy};
pub(crate) use outcome::Floating;
pub use outcome::{Failure, Recovery, Status};
pub use rationalize::{Certainty, Rationalized, rationalize, rationalize_number};
pub(crate) use rationalize::{Fractions, NumberExplanation};
pub use recover::recover;
pub use verify::Factorization;
