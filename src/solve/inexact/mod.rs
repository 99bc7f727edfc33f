//! Factoring a polynomial whose own coefficients are approximate.
//!
//! | Step | File |
//! |---|---|
//! | Drop dust, and take out the variables that divide every term | `reading` |
//! | Estimate the error of each coefficient from its digits | `noise` |
//! | The cheap route: round the polynomial itself, and factor that exactly | `cheap` |
//! | The full route: find a structure, fit it, and round its factors | `full` |
//! | Weigh the evidence, and choose | `rounding`, `luck`, `search`, `choose` |
//! | Print, and measure the error exactly | `answer` |
//!
//! `quotient` takes the same steps with two polynomials that share a factor.

mod answer;
mod candidate;
mod cheap;
mod choose;
mod full;
mod given;
mod luck;
mod noise;
mod outcome;
mod quotient;
mod reading;
mod rounding;
mod search;
mod working;

use choose::solve;
pub(crate) use noise::NoiseShape;
pub use outcome::{NearFactor, NearFactorization};
pub(crate) use quotient::PlanePoint;
pub use quotient::{Cancellation, cancel};
pub(crate) use working::NearWorking;

use super::options::InexactOptions;
use super::outcome::Recovery;
use crate::budget::Budget;
use crate::error::{Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::problem::Problem;

/// Factors a polynomial whose coefficients are approximate: exactly where the digits support that,
/// and in decimals where they do not. Its scale may be any real number.
///
/// ```
/// use exactify::{InexactOptions, Problem, Status, factor_inexact};
///
/// let problem = Problem::parse("x^3 + 0.16667x^2 - 0.22222x - 0.05556")?;
/// let result = factor_inexact(&problem, &InexactOptions::default())?;
/// assert_eq!(result.to_string(), "(x + 1/3)^2*(x - 1/2)");
/// assert_eq!(result.status(), Status::Near);
/// assert!(result.backward_error() < 1e-5 && result.chance() < Some(1e-3));
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the tolerance is negative or not finite, the polynomial is too large for the digits that it has,
/// or on a timeout or a cancellation.
pub fn factor_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    let mut answer = solve(problem, options, false, &options.clock().with_work(limits::INEXACT_WORK))?;
    if !problem.approximations.is_empty() {
        answer.notes.add(NoteKind::Unused, "ignored the approximations, which `recover` would use");
    }
    Ok(answer)
}

/// Like [`factor_inexact`], for a problem with approximate factors or roots. They are one more place to
/// start from, and the result is [`Status::Failed`](crate::Status::Failed) unless most of them belong to it.
///
/// # Errors
/// As for [`factor_inexact`], or if the problem has no approximation.
pub fn recover_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    problem.expect_approximations()?;
    let clock = options.clock();
    let mut answer = solve(problem, options, true, &clock.with_work(limits::INEXACT_WORK))?;
    given::link(problem, &mut answer, &clock.with_work(limits::INEXACT_WORK))?;
    Ok(answer)
}

/// Adds a note if a quick try at the decimals as inexact finds a well supported answer other than `result`.
pub(super) fn suggest(problem: &Problem, result: &mut Recovery, clock: &Budget) {
    /// About 20 ms.
    const WORK: u64 = 20_000_000;
    /// Reading so many terms again takes about as long.
    const MOST_TERMS: usize = 2000;
    if !problem
        .written
        .as_ref()
        .is_some_and(|written| !written.is_declared_exact && written.literals.len() <= MOST_TERMS)
    {
        return;
    }
    let Ok(near) = solve(problem, &InexactOptions::default(), false, &clock.with_work(WORK)) else { return };
    let count = near.factors.iter().map(|factor| u64::from(factor.multiplicity)).sum::<u64>();
    let is_known = |factor: &NearFactor| {
        result
            .factors()
            .iter()
            .any(|known| known.polynomial == factor.polynomial && known.multiplicity == factor.multiplicity)
    };
    if near.is_supported
        && !near.is_equal
        && (count > 1 || near.chance.is_some())
        && !near.factors.iter().all(is_known)
    {
        let note = format!(
            "the polynomial is near {}; decimals can be taken as approximate",
            abridged(&near.to_string(), 90)
        );
        result.notes.advise(NoteKind::Rounded, note, Setting::Inexact);
    }
}
