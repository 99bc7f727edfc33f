//! Factoring a polynomial, or cancelling a quotient, whose own coefficients are approximate.
//!
//! `solve` and `best_of` are the whole method, for real and complex coefficients alike.
//!
//! 1. `reading` gives each coefficient its uncertainty, and `noise` lists the hypotheses about wider errors.
//! 2. `propose` makes each `candidate`: by a lattice, by a fit, from a matrix, or as typed.
//! 3. `score` admits a candidate by its chance of fitting by luck, and `contest` ranks it by description length.
//! 4. `answer` prints the best one, measures its exact backward error, and adds notes.
//!
//! Input that is exact goes to `exactly` instead. `apart` builds partial fractions on both operations.
//!
//! | Term | Meaning |
//! |---|---|
//! | side | The polynomial, or the numerator (0) or the denominator (1) of a quotient |
//! | dust | A tiny coefficient that rounding left in place of zero |
//! | core | A side without its dust and its monomial factor, and dehomogenized if it is homogeneous |
//! | level | The factor by which the noise exceeds the standard errors of its hypothesis |
//! | chance | The natural logarithm of the probability that random digits would fit as well |
//! | price | The negative logarithm of the prior of a hypothesis about the noise |
//! | witness | A number that is independent of the others, and so counts as evidence |
//! | window | The width of the interval in which a number would have fitted as well |
//! | structure | The degrees and the multiplicities of the factors |
//! | piece | A factor in floating point |
//! | claim | An exact polynomial to which a core, or a product of pieces, rounds |

mod answer;
mod apart;
mod cancellation;
mod candidate;
mod contest;
mod exact_roots;
mod exactly;
mod noise;
mod outcome;
mod propose;
mod reading;
mod score;
mod suggestions;
mod working;

pub use apart::{PartialFraction, PartialFractions, apart};
pub use cancellation::Cancellation;
pub(crate) use exact_roots::ExactRoot;
pub(crate) use noise::NoiseShape;
pub use outcome::{NearFactor, NearFactorization};
pub(super) use propose::ties;
pub(super) use suggestions::suggest;
pub(crate) use working::{NearWorking, PlanePoint};

use contest::Contest;
use outcome::PrintedAnswer;
use reading::{CoreReading, Question};
use suggestions::suggest_field;

use super::extension;
use super::options::InexactOptions;
use super::outcome::note_ignored_approximations;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::poly::FieldPoly;
use crate::problem::{Approximation, Problem, Quotient};

/// The answer, and the steps to it if those are wanted.
type Explained = (PrintedAnswer, Option<NearWorking>);

fn solve(question: &Question, budget: &Budget) -> Result<Explained> {
    // A matrix, or a list of roots, says more than the coefficients that are computed from it.
    let mut contest = Contest::default();
    let derived = question.derivation.map(|_| question.as_derived(budget)).transpose()?;
    let is_settled = match &derived {
        Some(reading) => propose::from_derivation(reading, &mut contest, budget)?,
        None => false,
    };
    // Give each coefficient its uncertainty, and set the dust aside.
    let readings = if is_settled { Vec::new() } else { question.readings(budget)? };
    if let Some(solved) = best_of(&readings, contest, budget)? {
        return Ok(solved);
    }
    let itself = best_of(&[question.last_resort(budget)?], Contest::default(), budget)?;
    itself.ok_or_else(|| Error::new(ErrorKind::Internal, "the input is not within the tolerance of itself"))
}

fn best_of<'a>(
    readings: &'a [CoreReading],
    mut contest: Contest<'a>,
    budget: &Budget,
) -> Result<Option<Explained>> {
    // Propose by lattice, by structure and fit, and as typed. Each candidate is scored as it enters.
    for reading in readings {
        propose::all(reading, &mut contest, budget)?;
    }
    // Take the best that exact arithmetic finds within the tolerance, as it would be printed.
    for winner in contest.ranked() {
        let Some(mut printed) = answer::print(winner, budget)? else { continue };
        let question = winner.reading.question;
        // Where a limit left nothing to say, a real input is refused. A complex one gets its note.
        let is_found = winner.candidate.is_guess || winner.candidate.is_split(winner.reading);
        if contest.is_cut_short && !is_found && !question.is_complex {
            return Err(too_large(question));
        }
        answer::advise(&contest, winner, &mut printed, budget)?;
        let working = question.options.explain.then(|| NearWorking::of(winner, budget));
        let working =
            working.map(|steps| answer::plot_roots(steps, question, &printed, budget)).transpose()?;
        return Ok(Some((printed, working)));
    }
    Ok(None)
}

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
/// If the tolerance or the digits are out of range, the polynomial is too large for the digits that it has, the field
/// is R and a factor is complex, a factor is too large to split over R or C, or on a timeout or a cancellation.
pub fn factor_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    let mut answer = factors(problem, &[], options, &options.clock().with_work(limits::INEXACT_WORK))?;
    note_ignored_approximations(problem, &mut answer.notes);
    suggest_field(problem, options, &mut answer);
    Ok(answer)
}

/// Like [`factor_inexact`], for a problem with approximate factors or roots. They are one more
/// place to start from. The result is [`Status::Failed`](crate::Status::Failed) unless most of them are near its factors.
///
/// # Errors
/// As for [`factor_inexact`], or if the problem has no approximation.
pub fn recover_inexact(problem: &Problem, options: &InexactOptions) -> Result<NearFactorization> {
    problem.expect_approximations()?;
    let mut answer =
        factors(problem, &problem.approximations, options, &options.clock().with_work(limits::INEXACT_WORK))?;
    suggest_field(problem, options, &mut answer);
    Ok(answer)
}

fn factors(
    problem: &Problem,
    given: &[Approximation],
    options: &InexactOptions,
    budget: &Budget,
) -> Result<NearFactorization> {
    let mut question =
        Question::new(&problem.variables, std::slice::from_ref(&problem.literals()), given, options, budget)?;
    question.is_rounded = !problem.polynomial.is_gaussian();
    question = question.derived_from(problem.derivation.as_deref());
    // Imaginary parts may be noise, so Q(i) counts only if the answer has them.
    if problem.irrational.as_ref().is_none_or(|own| own.lead.is_some()) {
        question.field = problem.field.clone();
    }
    let is_exact = question.is_rounded && problem.written.is_none() && !options.states_error();
    let (printed, working) = if is_exact {
        // Radicals and no decimals: `extend` factors the polynomial over their field.
        (exactly::whole(problem, budget)?, options.explain.then(NearWorking::default))
    } else {
        solve(&question, budget)?
    };
    let mut result = NearFactorization::new(problem, printed, working);
    // Imaginary parts that were only noise are gone by now.
    if question.is_complex && result.factors.iter().any(|factor| !factor.value().numbers().is_empty()) {
        extension::check_field(problem, options.over)?;
    }
    if !given.is_empty() {
        answer::link(problem, &question.typed[0], &mut result, &budget.renewed())?;
    }
    answer::extend(problem, &mut result, (options.over, &question.field), budget)?;
    Ok(result)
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
/// If the tolerance or the digits are out of range, the quotient is past a limit, or on a timeout or a cancellation.
pub fn cancel(quotient: &Quotient, options: &InexactOptions) -> Result<Cancellation> {
    in_lowest_terms(quotient, options, &options.clock())
}

fn in_lowest_terms(quotient: &Quotient, options: &InexactOptions, clock: &Budget) -> Result<Cancellation> {
    let question = Question::new(&quotient.variables, &quotient.sides, &[], options, clock)?;
    let mut question = question.derived_from(quotient.derivation.as_deref());
    let typed =
        quotient.algebraic.as_ref().map_or([&question.typed[0], &question.typed[1]], <[_; 2]>::each_ref);
    let is_exact =
        quotient.is_exact || options.digits.is_none() && !quotient.sides.iter().any(FieldPoly::has_decimals);
    let (mut printed, working) = if is_exact && options.tolerance.is_none() || typed[0].primitive.is_zero() {
        let printed = exactly::quotient(typed, &quotient.field, &clock.with_work(limits::SEARCH_WORK))?;
        let working = options
            .explain
            .then(|| answer::plot_roots(NearWorking::default(), &question, &printed, clock))
            .transpose()?;
        (printed, working)
    } else {
        let field = quotient.algebraic.as_ref().map(|_| quotient.field.holding(typed, clock)).transpose()?;
        question.is_rounded = field.is_some();
        question.field = field.map_or_else(|| quotient.field.clone(), |(field, _)| field);
        solve(&question, &clock.with_work(limits::INEXACT_WORK))?
    };
    let generators = answer::name_generators(&mut printed, &quotient.variables, &quotient.field, clock)?;
    Ok(Cancellation::new(quotient, printed, generators, working))
}

fn too_large(question: &Question) -> Error {
    let side = question.typed.iter().max_by_key(|side| side.degree()).expect("there is a side");
    let (degree, variables) = (side.degree(), side.primitive.variables().len());
    let size = format!("degree {degree} in {variables} variable{}", if variables == 1 { "" } else { "s" });
    let what = if question.typed.len() == 1 { "factorization" } else { "common factor" };
    let help = format!(
        "the limit is near {}, and lower with many multiple roots; a larger polynomial needs digits enough to \
         show its own coefficients as fractions",
        limits::INEXACT_RANGE
    );
    Error::new(ErrorKind::Limit, format!("a numerical {what} of {size} is past the limit on work and memory"))
        .help(help)
}
