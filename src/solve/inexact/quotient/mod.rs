//! Cancelling a quotient: exactly by a modular GCD, or within noise by the routes that factor an inexact polynomial.

mod answer;
pub(super) mod outcome;
mod search;

pub use outcome::Cancellation;
pub(crate) use outcome::PlanePoint;
pub(super) use search::SHORT_DIGITS;

use answer::QuotientPrinter;
use search::{PairSearch, common_degree};

use super::candidate::Candidate;
use super::full::ROUNDING_LEVEL;
use super::luck::is_significant;
use super::reading::CoreReading;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::poly::Poly;
use crate::problem::Quotient;
use crate::solve::options::InexactOptions;

/// For real coefficients.
pub(super) fn cancel(quotient: &Quotient, options: &InexactOptions) -> Result<Cancellation> {
    let (clock, tolerance) = (options.clock(), options.checked_tolerance()?);
    let printer = QuotientPrinter::new(quotient, options, &clock)?;
    let is_exact = quotient.is_exact || !printer.written.iter().any(Poly::has_decimals);
    if is_exact && tolerance.is_none() || printer.typed[0].primitive.is_zero() {
        return printer.exactly();
    }
    let readings = printer.written.each_ref().map(|side| CoreReading::without_dust(side).unhidden());
    let search =
        PairSearch { readings: &readings, tolerance, budget: &clock.with_work(limits::INEXACT_WORK) };
    let (rivals, is_cut_short) = search.rivals()?;
    let (mut rivals, doubtful): (Vec<_>, Vec<_>) =
        rivals.into_iter().partition(|rival| tolerance.is_some() || is_significant(rival.score()));
    rivals.sort_by(|a, b| {
        let (by_degree, by_support) =
            (common_degree(b).cmp(&common_degree(a)), a.support().total_cmp(&b.support()));
        if tolerance.is_some() { by_degree.then(by_support) } else { by_support.then(by_degree) }
    });
    if !rivals.first().is_some_and(Candidate::is_decisive) {
        let as_typed = search.as_typed()?;
        let degree = common_degree(&as_typed);
        if is_cut_short && degree == 0 && rivals.is_empty() {
            let error = Error::new(
                ErrorKind::Limit,
                "a numerical common factor of this size is past the limit on work and memory",
            );
            return Err(
                error.help("it needs digits enough to show its coefficients as fractions, or exact ones")
            );
        }
        // An exact common factor gives way only to a greater one, or to simpler fractions.
        rivals.retain(|rival| (common_degree(rival), rival.numerical.is_empty()) > (degree, false));
        if degree > 0 || search.is_typed_exactly() {
            rivals.push(as_typed);
        } else if rivals.is_empty() {
            rivals.push(search.undivided()?);
        }
    }
    for rival in &rivals {
        if let Some(mut answer) = printer.answer(&readings, rival)? {
            let is_greater = |other: &&Candidate| {
                common_degree(other) > common_degree(rival) && other.working.level <= ROUNDING_LEVEL
            };
            if let Some(other) = doubtful.iter().find(is_greater)
                && let Some(other) = printer.answer(&readings, other)?
            {
                advise_tolerance(&other, &mut answer);
            }
            return Ok(answer);
        }
    }
    // Rounding took every rival past the tolerance.
    printer.answer(&readings, &search.undivided()?)?.map_or_else(|| printer.exactly(), Ok)
}

/// Notes the tolerance at which the common factor of `doubtful`, which fits without evidence, would cancel.
fn advise_tolerance(doubtful: &Cancellation, answer: &mut Cancellation) {
    /// A pole and a zero that differ in the second digit are plainly apart.
    const APART: f64 = 0.01;
    /// A computed double is many roundings off, and a tighter tolerance would miss other common factors.
    const COMPUTED: f64 = 1e-14;
    let (degree, tolerance) =
        (doubtful.common().polynomial.degree(), COMPUTED.max(2.0 * doubtful.backward_error));
    if tolerance > APART {
        return;
    }
    let note = format!(
        "a factor of degree {degree} would cancel within the rounding, but the digits may fit by luck; \
         an error of {tolerance:.0e} can be allowed"
    );
    answer.notes.advise(NoteKind::Rounded, note, Setting::Tolerance);
}
