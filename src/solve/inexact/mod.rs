//! Factoring a polynomial whose own coefficients are approximate.
//!
//! | Step | File |
//! |---|---|
//! | Drop terms that stand for zero, and take out the variables that divide every term | `reading` |
//! | Estimate the error of each coefficient from its digits | `noise` |
//! | The cheap route: round the polynomial itself, and factor that exactly | `cheap` |
//! | The full route: find a structure, fit it, and round its factors | `full` |
//! | Weigh the evidence, and choose | `rounding`, `luck`, `search`, `choose` |
//! | Print, and measure the error exactly | `answer` |
//!
//! `quotient` takes the same steps with two polynomials that share a factor, and `complex` with complex
//! coefficients. `extend` splits the exact factors over R or C, and `given` handles the user's approximations.
//!
//! | Term | Meaning |
//! |---|---|
//! | dust | A tiny coefficient that rounding left in place of zero |
//! | core | The polynomial without its dust and its monomial factor, and dehomogenized if it is homogeneous |
//! | shape, level | The standard errors of the coefficients up to a common factor, and that factor |
//! | window | The width of the interval in which a number would have fitted as well |
//! | chance | The probability that random digits would fit as well, kept as its natural logarithm |
//! | cost | The logarithm of a number of choices, which is added to a chance |
//! | structure | The degrees and the multiplicities of the factors |
//! | piece | A factor in floating point |
//! | claim | An integer polynomial to which the core, or a product of pieces, rounds |
//! | side | The numerator (0) or the denominator (1) of a quotient |

mod answer;
mod candidate;
mod cheap;
mod choose;
mod complex;
mod extend;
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

pub(crate) use noise::NoiseShape;
pub use outcome::{NearFactor, NearFactorization};
pub use quotient::Cancellation;
pub(crate) use quotient::PlanePoint;
pub(crate) use working::{ComplexRoute, NearWorking};

use super::extension;
use super::options::InexactOptions;
use super::outcome::{Recovery, note_ignored_approximations};
use crate::budget::Budget;
use crate::error::{Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::problem::{Problem, Quotient};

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
/// If the tolerance is not at least 0 and below 1, the polynomial is too large for the digits that it has, the field
/// is R and a factor is complex, a factor is too large to split over R or C, or on a timeout or a cancellation.
pub fn factor_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    let clock = options.clock();
    let mut answer = solve(problem, options, false, &clock.with_work(limits::INEXACT_WORK))?;
    extend::split(problem, &mut answer, options.over, &clock)?;
    note_ignored_approximations(problem, &mut answer.notes);
    Ok(answer)
}

/// Like [`factor_inexact`], for a problem with approximate factors or roots. For a real polynomial they are one more
/// place to start from. The result is [`Status::Failed`](crate::Status::Failed) unless most of them are near its factors.
///
/// # Errors
/// As for [`factor_inexact`], or if the problem has no approximation.
pub fn recover_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    problem.expect_approximations()?;
    let clock = options.clock();
    let mut answer = solve(problem, options, true, &clock.with_work(limits::INEXACT_WORK))?;
    given::link(problem, &mut answer, &clock.with_work(limits::INEXACT_WORK))?;
    extend::split(problem, &mut answer, options.over, &clock)?;
    Ok(answer)
}

/// Cancels the common factors of a quotient. If it has decimals, they are approximate unless it was read as
/// exact: a factor cancels if the digits or the tolerance support that, and is exact if they support that too.
///
/// ```
/// use exactify::{InexactOptions, Quotient, Status, cancel};
///
/// let options = InexactOptions::default();
/// let exact = cancel(&Quotient::parse("(x^2 - 1)/(2x - 2)")?, &options)?;
/// assert_eq!((&*exact.to_string(), exact.status()), ("1/2*(x + 1)", Status::Verified));
///
/// let near = cancel(&Quotient::parse("(s^2 + 0.666667s + 0.111111)/(s^2 + 2.333333s + 0.666667)")?, &options)?;
/// assert_eq!((&*near.to_string(), near.status()), ("(s + 1/3)/(s + 2)", Status::Near));
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the tolerance is not at least 0 and below 1, the quotient is past a limit, or on a timeout or a cancellation.
pub fn cancel(quotient: &Quotient, options: &InexactOptions) -> Result<Cancellation> {
    let solve = if quotient.is_complex() { complex::cancel } else { quotient::cancel };
    let mut answer = solve(quotient, options)?;
    answer.working.iter_mut().for_each(|working| working.search.input = quotient.text());
    Ok(answer)
}

fn solve(
    problem: &Problem,
    options: &InexactOptions,
    uses_given: bool,
    budget: &Budget,
) -> Result<NearFactorization> {
    let answer = match problem.complex {
        Some(_) => complex::solve(problem, options, budget)?,
        None => choose::solve(problem, options, uses_given, budget)?,
    };
    // Imaginary parts that were only noise are gone by now.
    if answer.factors.iter().any(|factor| !factor.polynomial.numbers().is_empty()) {
        extension::check_field(problem, options.over)?;
    }
    Ok(answer)
}

/// Adds a note if a quick try at the decimals as inexact finds a well supported answer other than `result`.
pub(super) fn suggest(problem: &Problem, result: &mut Recovery, clock: &Budget) {
    /// About 20 ms.
    const WORK: u64 = 20_000_000;
    /// Reading so many terms again takes about as long.
    const MOST_TERMS: usize = 2000;
    let Some(written) = &problem.written else { return };
    if written.is_declared_exact || written.literals.len() > MOST_TERMS {
        return;
    }
    let Ok(near) = solve(problem, &InexactOptions::default(), false, &clock.with_work(WORK)) else { return };
    let is_known =
        |factor: &NearFactor| {
            result.over_rationals().factors().iter().chain(result.factors()).any(|known| {
                known.polynomial == factor.polynomial && known.multiplicity == factor.multiplicity
            })
        };
    if near.is_supported
        && !near.is_equal
        && (NearFactor::count(&near.factors) > 1 || near.chance.is_some())
        && !near.factors.iter().all(is_known)
    {
        let note = format!(
            "the polynomial is near {}; decimals can be taken as approximate",
            abridged(&near.to_string(), 90)
        );
        result.notes.advise(NoteKind::Rounded, note, Setting::Inexact);
    }
}
