//! What must hold for any bytes. The targets in fuzz/ run this at length, and `fuzz.rs` briefly.
//!
//! `parse` takes the bytes as text. For the others they choose a problem, whose answer a naive twin judges.

mod choices;
mod naive;
mod numbers;
mod problems;
mod text;

use std::time::Duration;

use exactify::{Error, ErrorKind, Format, Report};
pub use naive::evaluate;
pub use numbers::{identify, rationalize};
pub use problems::{cancel, check, factor, inexact, recover};
pub use text::parse;

/// Large exponents are within the limits, and take minutes.
const PATIENCE: Duration = Duration::from_millis(100);

/// The ways in which a chosen problem may have no answer, though its text is well formed.
const ILL_POSED: [&str; 4] =
    ["polynomial is zero", "approximation is zero", "no approximate factor", "no factorization over R"];

/// The answer, or `None` at a limit, a timeout or an ill-posed problem. Any other error is a fault of the library.
fn answered<T>(result: Result<T, Error>, input: &str) -> Option<T> {
    match result {
        Ok(answer) => Some(answer),
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Timeout) => None,
        Err(error) if ILL_POSED.iter().any(|cause| error.message().contains(cause)) => None,
        Err(error) => panic!("{input}\n{error}"),
    }
}

fn assert_reports(result: &impl Report, input: &str) {
    for format in [Format::Text, Format::Json, Format::Latex, Format::Html] {
        let report = result.report(format.into()) + &result.remarks_in(format.into());
        assert!(!report.is_empty() && !report.contains("NaN"), "{input}");
    }
}
