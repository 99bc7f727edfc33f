//! The four operations. Each returns data, with a trace of its working when asked.
//!
//! Start at `steps`, which follows the paper's Example 4. It climbs the `ladder`, whose rungs
//! are `rounding`, `refine` and `regroup`, and ends in `verify`.

pub(crate) mod check;
mod explain;
mod factor;
mod factorization;
mod rationalize;
pub(crate) mod recover;
pub(crate) mod trace;
mod verify;

pub use check::diagnose::{Diagnosis, Fault};
pub use check::forward::Accuracy;
pub use check::operation::{Check, CheckOptions, check};
pub use factor::{FactorOptions, factor};
pub use factorization::{Factor, Method};
pub use rationalize::{Certainty, RationalizeOptions, Rationalized, rationalize};
pub(crate) use rationalize::{Fractions, NumberExplanation};
pub(crate) use recover::departures::coefficient_name;
pub use recover::failure::Failure;
pub(crate) use recover::operation::Floating;
pub use recover::operation::{RecoverOptions, Recovery, Status, Strategy, recover};
pub use verify::Factorization;
