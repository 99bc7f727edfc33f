//! What must hold for any bytes. The targets in fuzz/ run this at length, and `fuzz.rs` briefly.
//!
//! `parse` takes the bytes as text. For the others they choose a problem, whose answer a naive twin judges.

mod choices;
mod naive;
mod numbers;
mod problems;
mod text;

use std::time::Duration;

use exactify::{Format, Report};
pub use numbers::{identify, rationalize};
pub use problems::{cancel, check, factor, inexact, recover};
pub use text::parse;

/// Large exponents are within the limits, and take minutes.
const PATIENCE: Duration = Duration::from_millis(100);

fn assert_reports(result: &impl Report, input: &str) {
    for format in [Format::Text, Format::Json, Format::Latex, Format::Html] {
        let report = result.report(format.into()) + &result.remarks_in(format.into());
        assert!(!report.is_empty() && !report.contains("NaN"), "{input}");
    }
}
