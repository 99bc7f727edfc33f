//! The operations. Each returns data, with a trace of its working when asked.
//!
//! Start at `recover/paper.rs`, which is the paper's Example 4. Every factorization ends in `verify`.

mod check;
mod explain;
mod factor;
mod factors;
mod inexact;
mod options;
mod outcome;
mod rationalize;
mod recover;
pub(crate) mod trace;
mod verify;

pub use check::{Accuracy, Check, Diagnosis, Fault, check};
pub use factor::factor;
pub use factors::{Factor, Method};
pub use inexact::{Cancellation, NearFactor, NearFactorization, cancel, factor_inexact, recover_inexact};
pub(crate) use inexact::{NearWorking, NoiseShape, PlanePoint};
pub use options::{
    CheckOptions, FactorOptions, InexactOptions, RationalizeOptions, RecoverOptions, Strategy,
};
pub(crate) use outcome::Floating;
pub use outcome::{Failure, Recovery, Status};
pub use rationalize::{Certainty, Rationalized, rationalize, rationalize_number};
pub(crate) use rationalize::{Fractions, NumberExplanation};
pub use recover::recover;
pub use verify::Factorization;
