//! The four operations. Each returns data, with a trace of its working when asked.
//!
//! Start at `steps`, which follows the paper's Example 4. It climbs the `ladder`, whose rungs
//! are `rounding`, `refine` and `regroup`, and ends in `verify`.

mod accuracy;
mod backward;
mod check;
mod diagnose;
mod explain;
mod factor;
mod failure;
mod found;
mod input;
mod ladder;
mod matching;
mod notes;
mod progress;
mod rationalize;
mod recover;
mod refine;
mod regroup;
mod rounding;
mod rule;
mod split;
mod starts;
mod steps;
pub(crate) mod trace;
mod verify;

pub use accuracy::Accuracy;
pub use check::{Check, CheckOptions, check};
pub use diagnose::{Diagnosis, Fault};
pub use factor::{FactorOptions, factor};
pub use failure::Failure;
pub use found::{Factor, Method};
pub(crate) use notes::coefficient_name;
pub use rationalize::{Certainty, RationalizeOptions, Rationalized, rationalize};
pub(crate) use rationalize::{NumberExplanation, Value};
pub(crate) use recover::Floating;
pub use recover::{RecoverOptions, Recovery, Status, Strategy, recover};
pub use verify::Factorization;
