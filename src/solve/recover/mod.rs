//! The main job: from approximate factors to exact ones, multiplied back. Start at `paper`.
//!
//! When the paper's steps fail, the `ladder` tries its rungs in turn, each on the inputs that are still unused.
//!
//! | Step | File |
//! |---|---|
//! | Round each monic coefficient by Algorithm 1, and multiply back | `paper`, `round`, `sieve` |
//! | Round to the nearest fraction, or to a denominator that divides the leading coefficient | `round` |
//! | Multiply irrational roots in groups that are rational together | `group/by_value` |
//! | Refine the inputs by Gauss-Newton, and round again | `refine`, `newton_start` |
//! | Factor the rest exactly, and match its factors with the inputs | `group` |
//! | Accept the factors only if the inputs approximate them, and otherwise say why not | `evidence`, `failure` |
//! | Make the factors square-free and coprime | `square_free` |
//! | Note how the answer differs from the input | `departures` |

mod departures;
mod evidence;
mod failure;
mod group;
mod input;
mod ladder;
mod newton_start;
mod paper;
mod refine;
mod round;
mod sieve;
mod square_free;

use input::Job;

use super::explain::explanation;
use super::extension::{self, norm};
use super::factor::by_norm;
use super::factors::{Factor, Method};
use super::options::{RecoverOptions, Strategy, checked_bound};
use super::outcome::Recovery;
use super::trace::Trace;
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::note::NoteKind;
use crate::number::Int;
use crate::problem::Problem;

/// Turns the approximations of `problem` into exact factors, and multiplies them back.
///
/// A few correct digits are enough, at any scale. Approximations that have nothing to do with
/// the polynomial give [`Status::Failed`](crate::Status::Failed), however easy it is to factor.
///
/// ```
/// use exactify::{Method, Problem, RecoverOptions, recover};
///
/// let problem = Problem::parse("p = 21x^2 - 4x - 1; g1 = x - 0.3333; g2 = x + 0.1429")?;
/// let result = recover(&problem, &RecoverOptions::default())?;
/// let factorization = result.factorization().expect("the factors multiply back");
/// assert_eq!(factorization.to_string(), "21*(x - 1/3)*(x + 1/7)");
/// assert_eq!(factorization.factors()[0].method, Method::Convergent);
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the problem has no approximation, `max_denominator` is not positive, the field is R and the polynomial
/// is complex, a factor is too large to split over R or C, or on a timeout or a cancellation.
pub fn recover(problem: &Problem, options: &RecoverOptions) -> Result<Recovery> {
    let clock = Budget::new(options.timeout, options.cancel.as_ref());
    extension::check_field(problem, options.over)?;
    problem.expect_approximations()?;
    let mut recovery = recover_within(problem, options, &clock)?;
    recovery = over_field(problem, recovery, options.over, &clock)?;
    super::inexact::suggest(problem, &mut recovery, &clock);
    Ok(recovery)
}

/// The factors over Q, or over the field of an irrational polynomial, with no notes on them yet.
/// `clock` stands in for the timeout and the token of `options`.
pub(super) fn recover_within(
    problem: &Problem,
    options: &RecoverOptions,
    clock: &Budget,
) -> Result<Recovery> {
    if problem.irrational.is_none() {
        let needs_irreducible = options.complete || options.over.extends(&problem.field);
        return over_rationals(problem, options, needs_irreducible, clock);
    }
    let budget = &clock.with_work(limits::SEARCH_WORK);
    if norm::keeps_approximations(problem) {
        let rational = over_rationals(&norm::rational_problem(problem, clock)?, options, true, clock)?;
        return norm::descend(problem, rational, options.over, budget);
    }
    if options.strategy == Strategy::Convergent || options.max_denominator.is_some() {
        let error =
            Error::input("Algorithm 1 and its bound are for rational coefficients, and these are algebraic");
        return Err(error.help("leave out the method and the bound"));
    }
    let mut recovery = by_norm(problem, options.over, options.explain, budget)?;
    recovery.outcome.iter_mut().for_each(|verified| verified.sort_by_key(Factor::first_input));
    Ok(clock.poll().map(|()| recovery)?)
}

/// Splits what `recover_within` found, and notes how the result departs from the input.
pub(super) fn over_field(
    problem: &Problem,
    mut recovery: Recovery,
    over: Over,
    clock: &Budget,
) -> Result<Recovery> {
    if extension::is_needed(problem, over) {
        recovery = extension::split(problem, &recovery, over, true, clock)?;
        recovery.outcome.iter_mut().for_each(|verified| verified.sort_by_key(Factor::first_input));
    }
    if let Ok(verified) = &recovery.outcome {
        departures::note_departures(problem, verified.factors(), &mut recovery.notes);
    }
    Ok(recovery)
}

/// Factors that are to be split over a larger field must be irreducible, even if `options` do not ask for that.
fn over_rationals(
    problem: &Problem,
    options: &RecoverOptions,
    needs_irreducible: bool,
    clock: &Budget,
) -> Result<Recovery> {
    let (highest, trace) = (options.strategy.highest_rung(), Trace::new(options.explain));
    let bound = checked_bound(options.max_denominator.as_ref())?;
    let mut recovery = up_to_rung(problem, bound, highest, &clock.with_work(limits::SEARCH_WORK), &trace);
    if needs_irreducible {
        recovery.outcome = recovery.outcome.map(|verified| {
            let budget = clock.with_work(limits::SEARCH_WORK);
            let pieces = square_free::into_irreducible(problem, verified.factors(), &budget);
            verified.split_into(problem, pieces, clock)
        });
    }
    if options.complete && recovery.factors().iter().any(|factor| factor.irreducible != Some(true)) {
        let note = "a factor is too large to prove irreducible; `factor` tries for longer";
        recovery.notes.add(NoteKind::Incomplete, note);
    }
    let solve = |trial: &Problem, budget: &Budget| {
        up_to_rung(trial, Some(recovery.bound.clone()), highest, budget, &Trace::default())
    };
    let explanation =
        trace.finish().map(|working| explanation(problem, &recovery, working, solve, clock).into());
    // An interruption looks like a failure to the rungs, and must not be reported as one.
    clock.poll()?;
    Ok(Recovery { explanation, ..recovery })
}

/// The paper's steps and the ladder, with the factors then made square-free and coprime.
pub(super) fn up_to_rung(
    problem: &Problem,
    bound: Option<Int>,
    highest: Method,
    budget: &Budget,
    trace: &Trace,
) -> Recovery {
    let recovery = paper::recover(&Job::new(problem, highest, budget, trace), bound);
    if highest == Method::Convergent {
        return recovery;
    }
    match square_free::into_square_free(problem, recovery.factors(), budget) {
        Ok(Some(finer)) => Recovery {
            outcome: recovery.outcome.map(|verified| verified.split_into(problem, finer, budget)),
            ..recovery
        },
        _ => recovery,
    }
}
