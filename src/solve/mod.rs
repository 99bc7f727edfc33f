//! The operations. Each returns data, with a trace of its working when asked.
//!
//! Start at `recover/paper.rs`, which is the paper's Example 4. Every factorization ends in `verify`.

mod certainty;
mod check;
mod explain;
mod extension;
mod factor;
mod factors;
mod identify;
mod inexact;
mod lifted;
mod multiplier;
mod options;
mod outcome;
mod proportion;
mod rationalize;
mod recover;
pub(crate) mod trace;
mod verify;

pub use certainty::Certainty;
pub use check::{Accuracy, Check, Diagnosis, Fault, RootAccuracy, check};
pub use factor::factor;
pub use factors::{Factor, Method};
pub(crate) use identify::{Arrangement, Family, Try};
pub use identify::{Candidate, Identified, IdentifiedNumber, identify, identify_list, identify_number};
pub use inexact::{
    Cancellation, NearFactor, NearFactorization, PartialFraction, PartialFractions, apart, cancel,
    factor_inexact, recover_inexact,
};
pub(crate) use inexact::{ExactRoot, NearWorking, NoiseShape, PlanePoint};
pub use options::{
    CheckOptions, FactorOptions, IdentifyOptions, InexactOptions, RationalizeOptions, RecoverOptions,
    Strategy,
};
pub(crate) use outcome::{Extension, Floating};
pub use outcome::{Failure, Recovery, Status};
pub(crate) use rationalize::{Fractions, Jointly, NumberExplanation};
pub use rationalize::{Rationalized, rationalize, rationalize_list, rationalize_number};
pub use recover::recover;
pub use verify::Factorization;
