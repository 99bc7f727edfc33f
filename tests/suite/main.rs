//! Tests of the public API and the binary, in one crate so that they link once.

mod algebraic;
#[cfg(feature = "cli")]
mod apart;
mod calibration;
mod cancel;
mod check;
mod check_roots;
#[cfg(feature = "cli")]
mod cli;
#[cfg(all(feature = "cli", unix))]
mod docs;
mod factor;
#[cfg(feature = "cli")]
mod fields;
mod fuzz;
#[allow(unreachable_pub, reason = "it is also the library of the fuzz targets")]
mod fuzzing;
mod grammar;
mod identify;
mod inexact;
mod input;
mod layout;
mod library;
mod matrices;
mod paste;
mod planted;
mod rationalize;
mod recover;
mod released;
mod reports;
mod uncertainty;
