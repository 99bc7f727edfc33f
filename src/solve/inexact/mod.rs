//! Factoring a polynomial whose own coefficients are approximate.
//!
//! | Step | File |
//! |---|---|
//! | Drop dust, and take out the variables that divide every term | `reading` |
//! | Estimate the error of each coefficient from its digits | `noise` |
//! | The cheap route: round the polynomial itself, and factor that exactly | `whole` |
//! | The full route: find a structure, fit it, and round its factors | `starts`, `fitted`, `claims` |
//! | Weigh the evidence, and choose | `evidence`, `search` |
//! | Print, and measure the error exactly | `answer` |

mod answer;
mod candidate;
mod claims;
mod evidence;
mod fitted;
mod given;
mod noise;
mod outcome;
mod reading;
mod search;
mod starts;
mod whole;
mod working;

pub(crate) use noise::NoiseShape;
pub use outcome::{NearFactor, NearFactorization};
pub(crate) use working::NearWorking;

use answer::Printer;
use candidate::Candidate;
use evidence::is_significant;
use reading::Reading;

use super::options::InexactOptions;
use super::outcome::Recovery;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::number::Literal;
use crate::poly::{Poly, Polynomial};
use crate::problem::{Problem, Provenance};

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

fn solve(
    problem: &Problem,
    options: &InexactOptions,
    uses_given: bool,
    budget: &Budget,
) -> Result<NearFactorization> {
    let tolerance = options.tolerance;
    if tolerance.is_some_and(|tolerance| !(0.0..1.0).contains(&tolerance)) {
        return Err(Error::input("the tolerance must be at least 0 and below 1")
            .help("it is a fraction of the polynomial's norm"));
    }
    let written = problem.literals();
    // The linear systems hold products of two polynomials of this degree.
    let written = written.in_layout(written.layout.holding(2 * written.degree())).into_owned();
    let typed =
        Polynomial::from_literals_within(problem.polynomial.variables.clone(), written.clone(), budget)?;
    let mut readings = vec![Reading::without_dust(&written)];
    let trimmed = tolerance.map(|tolerance| Reading::trimmed(&written, tolerance));
    readings
        .extend(trimmed.filter(|trimmed| !trimmed.has_shape_of(&readings[0]) && !trimmed.core.is_constant()));
    let given = if uses_given { given::pieces(problem, written.layout, budget)? } else { Vec::new() };

    let (mut candidates, mut is_cut_short) = (Vec::new(), false);
    for reading in &readings {
        let rivals = search::rivals(reading, tolerance, &given, budget)?;
        is_cut_short |= rivals.is_cut_short;
        candidates.extend(rivals.candidates.into_iter().map(|candidate| (reading, candidate)));
    }
    let verbatim = Reading::verbatim(&written);
    let printer =
        Printer { polynomial: &typed, written: &written, tolerance, budget: &budget.with_work(u64::MAX) };
    let best = |candidates: &mut Vec<(&Reading, Candidate)>| -> Result<Option<NearFactorization>> {
        search::rank(candidates, tolerance.is_some());
        for (reading, candidate) in candidates.iter() {
            if let Some(mut answer) = printer.answer(reading, candidate)? {
                note_dropped(&reading.dropped, &mut answer);
                if options.explain {
                    answer.working =
                        Some(NearWorking::new(&typed, reading, candidate, &answer, printer.budget)?.into());
                }
                return Ok(Some(answer));
            }
        }
        Ok(None)
    };
    let mut found = if candidates.iter().any(|(_, candidate)| candidate.is_decisive()) {
        best(&mut candidates)?
    } else {
        None
    };
    if found.is_none() {
        budget.announce(|| "factoring the polynomial as typed".into());
        let as_typed = whole::as_typed(&verbatim, &budget.renewed())?;
        let splits = as_typed.count() > 1;
        if is_cut_short
            && !splits
            && !candidates.iter().any(|(_, candidate)| is_significant(candidate.score()))
        {
            return Err(too_large(&written));
        }
        if splits && tolerance.is_none() {
            candidates.retain(|(_, candidate)| candidate.outweighs(&as_typed));
        }
        if splits && (tolerance.is_some() || candidates.is_empty()) {
            candidates.push((&verbatim, as_typed));
        }
        candidates.push((&readings[0], whole::undivided(&readings[0])));
        found = best(&mut candidates)?;
    }
    // Only the polynomial itself is within every tolerance.
    let exact = || best(&mut vec![(&verbatim, whole::as_typed(&verbatim, &budget.renewed())?)]);
    let found = if found.is_some() { found } else { exact()? };
    let mut answer = found.ok_or_else(|| {
        Error::new(ErrorKind::Internal, "the polynomial is not within the tolerance of itself")
    })?;
    if is_cut_short && !answer.factors.iter().all(NearFactor::is_exact) {
        answer.notes.add(
            NoteKind::Incomplete,
            "the search ended at a limit, so a factor in decimals may split further",
        );
    }
    let (mut notes, provenance) = problem.notes_as_typed();
    notes.include(&answer.notes);
    let as_read = (provenance != Provenance::Plain).then(|| typed_text(&typed, &written));
    Ok(NearFactorization { notes, as_read, ..answer })
}

fn note_dropped(dropped: &[Literal], answer: &mut NearFactorization) {
    if let Some(largest) = dropped.iter().map(Literal::log10).reduce(f64::max) {
        let terms = if dropped.len() == 1 { "1 term".into() } else { format!("{} terms", dropped.len()) };
        answer.notes.add(
            NoteKind::Guessed,
            format!("took {terms} below 1e{} for noise in place of zero", largest.floor() + 1.0),
        );
    }
}

fn typed_text(typed: &Polynomial, written: &Poly<Literal>) -> String {
    let mut text = String::new();
    crate::poly::write_decimal_terms(&mut text, &typed.variables, written.layout, &written.terms);
    text
}

fn too_large(written: &Poly<Literal>) -> Error {
    let (degree, variables) = (written.degree(), written.variables().len());
    let what = format!(
        "a numerical factorization of degree {degree} in {variables} variable{}",
        if variables == 1 { "" } else { "s" }
    );
    let help = "a polynomial of this size needs digits enough to show its own coefficients as fractions";
    Error::limit(&what, limits::INEXACT_RANGE).help(help)
}
