//! Factoring a polynomial, or cancelling a quotient, whose own coefficients are approximate.
//!
//! `solve` and `best_of` are the whole method, for real and complex coefficients alike.
//!
//! | Term | Meaning |
//! |---|---|
//! | side | The polynomial, or the numerator (0) or the denominator (1) of a quotient |
//! | dust | A tiny coefficient that rounding left in place of zero |
//! | core | A side without its dust and its monomial factor, and dehomogenized if it is homogeneous |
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
mod working;

pub use apart::{PartialFraction, PartialFractions, apart};
pub use cancellation::Cancellation;
pub(crate) use exact_roots::ExactRoot;
pub(crate) use noise::NoiseShape;
pub use outcome::{NearFactor, NearFactorization};
pub(super) use propose::ties;
pub(crate) use working::{NearWorking, PlanePoint};

use contest::Contest;
use outcome::PrintedAnswer;
use reading::{CoreReading, Question};

use super::extension;
use super::options::InexactOptions;
use super::outcome::{Recovery, Status, note_ignored_approximations};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::poly::{FieldPoly, Notation};
use crate::problem::{Approximation, Problem, Quotient};

/// The answer, and the steps to it if those are wanted.
type Explained = (PrintedAnswer, Option<NearWorking>);

fn solve(question: &Question, budget: &Budget) -> Result<Explained> {
    // A matrix, or a list of roots, says more than the coefficients that are computed from it.
    let mut contest = Contest::default();
    let derived = question.derivation.map(|_| question.as_derived(budget)).transpose()?;
    let is_settled =
        derived.as_ref().map_or(Ok(false), |reading| propose::derived(reading, &mut contest, budget))?;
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
        let working = with_roots(working, question, &printed, budget)?;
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
    let (printed, working) = match question.is_rounded && problem.written.is_none() && !options.states_error()
    {
        true => (exactly::whole(problem, budget)?, options.explain.then(NearWorking::default)),
        false => solve(&question, budget)?,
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
        let working = with_roots(options.explain.then(NearWorking::default), &question, &printed, clock)?;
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

fn with_roots(
    working: Option<NearWorking>,
    question: &Question,
    printed: &PrintedAnswer,
    budget: &Budget,
) -> Result<Option<NearWorking>> {
    let Some(working) = working else { return Ok(None) };
    let factors: Vec<_> = printed.factors.iter().map(NearFactor::value).collect();
    let mut working = working.with_roots(&question.typed, &factors, &budget.with_work(u64::MAX))?;
    if question.variables.len() == 1 {
        let exact = printed.factors.iter().enumerate().flat_map(|(part, own)| own.exact_roots(part, budget));
        working.exact = exact.collect();
    }
    Ok(Some(working))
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

/// The work of a quick try for the sake of a note: about 20 ms.
const SUGGESTION_WORK: u64 = 20_000_000;

/// Adds a note if decimals of `answer` are recognized as algebraic in a quick try over R or C.
fn suggest_field(problem: &Problem, options: &InexactOptions, answer: &mut NearFactorization) {
    /// Longer polynomials leave their factors too few digits to show a field.
    const MOST_TERMS: usize = 24;
    /// Even the square root of 2 needs so many.
    const FEWEST_DIGITS: u32 = 6;
    let is_unexplained =
        answer.status() == Status::Numerical || !answer.is_guess && problem.written.is_some();
    if options.over != Over::Rationals || !is_unexplained || problem.polynomial.primitive.len() > MOST_TERMS {
        return;
    }
    if problem.literals().coefficients().all(|number| number.digits < FEWEST_DIGITS) {
        return;
    }
    let over =
        if extension::check_field(problem, Over::Reals).is_ok() { Over::Reals } else { Over::Complexes };
    let wider = options.clone().with_over(over).with_explain(false);
    let Ok(near) = factors(problem, &[], &wider, &wider.clock().with_work(SUGGESTION_WORK)) else { return };
    if near.unsplit.iter().any(|factor| factor.rounded.is_some()) {
        let product = abridged(&near.product(Notation::PROSE), 70);
        let note = format!("over {} it is near {product}; the field can be chosen", over.name());
        answer.notes.advise(NoteKind::Rounded, note, Setting::Over);
    }
}

/// Adds a note if a quick try at the decimals as inexact finds a well supported answer other than `result`.
pub(super) fn suggest(problem: &Problem, result: &mut Recovery, clock: &Budget) {
    /// Reading so many terms again takes about as long.
    const MOST_TERMS: usize = 2000;
    let Some(written) = &problem.written else { return };
    if written.is_declared_exact || written.literals.coefficients().count() > MOST_TERMS {
        return;
    }
    let Ok(near) = factors(problem, &[], &InexactOptions::default(), &clock.with_work(SUGGESTION_WORK))
    else {
        return;
    };
    let is_known = |factor: &NearFactor| {
        let mut known = result.over_rationals().factors().iter().chain(result.factors());
        known.any(|known| known.polynomial == factor.polynomial && known.multiplicity == factor.multiplicity)
    };
    let is_split = near.factors.iter().map(|factor| u64::from(factor.multiplicity)).sum::<u64>() > 1;
    if near.is_guess
        && !near.is_equal
        && (is_split || near.chance.is_some())
        && !near.factors.iter().all(is_known)
    {
        let note = format!(
            "the polynomial is near {}; decimals can be taken as approximate",
            abridged(&near.to_string(), 90)
        );
        result.notes.advise(NoteKind::Rounded, note, Setting::Inexact);
    }
}
