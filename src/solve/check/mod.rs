//! Judging a numerical factorization against the exact polynomial.
//!
//! | Step | File |
//! |---|---|
//! | Multiply the inputs out, for the backward error | `backward` |
//! | Recover the exact factors, and isolate the true roots | `reference`, `roots` |
//! | Compare each input with its factor or its root, for the forward error | `forward`, `roots` |
//! | Accept a backward error that the tolerance or the printed digits allow | `verdict`, `witness` |
//! | Otherwise name the faults | `diagnose`, `fault` |
//! | On request, bound the forward error too | `forward_tolerance` |
//!
//! The eigenvalues of a matrix, and real roots alone, have their own verdicts in `roots`.

mod backward;
mod diagnose;
mod fault;
mod forward;
mod forward_tolerance;
mod reference;
mod result;
mod roots;
mod tolerances;
mod verdict;
mod witness;

use backward::Backward;
use diagnose::diagnose;
use fault::Judgement;
pub use fault::{Diagnosis, Fault};
pub use forward::Accuracy;
use reference::{exact_factors, true_roots};
pub use result::Check;
pub use roots::RootAccuracy;
use roots::eigenvalues::Eigenvalues;
use roots::truth::too_many_roots;
use roots::{given_roots, real};
use tolerances::DEFAULT_TOLERANCE;
use verdict::Verdict;

use super::extension;
use super::factors::unused;
use super::options::CheckOptions;
use super::recover::over_field;
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::note::NoteKind;
use crate::numeric::PARALLEL_ROOTS;
use crate::problem::Problem;

/// Says whether the approximations of `problem` factor its polynomial, how accurately,
/// and what is wrong if they do not.
///
/// ```
/// use exactify::{CheckOptions, Fault, Problem, check};
///
/// let problem = Problem::parse("p = x^2/100 - 1; f = 1.0*(0.01x - 0.1)*(0.01x + 0.1)")?;
/// let result = check(&problem, &CheckOptions::default())?;
/// assert!(!result.is_valid());
/// assert_eq!(result.problems[0].kind, Fault::Constant);
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the problem has no approximation, the roots or their product are past a limit, an option is out of range or
/// does not suit the problem, a complex polynomial is to be factored over R, or on a timeout or a cancellation.
pub fn check(problem: &Problem, options: &CheckOptions) -> Result<Check> {
    refuse_misuse(problem, options)?;
    let clock = Budget::new(options.timeout, options.cancel.as_ref());
    // Real roots alone claim no product, and values that are not finite have none.
    let is_of_product = !options.real && problem.not_finite.is_empty();
    let (backward, mut recovery) = side_by_side(
        problem,
        || is_of_product.then(|| Backward::new(problem, &clock)).transpose(),
        || exact_factors(problem, options, &clock),
    )?;
    // The verdict is the same over every field, so it rests on the rational factors.
    let budget = &clock.with_work(limits::ROOTS_WORK);
    let ((roots, skipped), mut accuracy) = side_by_side(
        problem,
        || true_roots(problem, options, &recovery, budget),
        || Ok(forward::compare(problem, &recovery, &clock)),
    )?;
    if let Some(note) = skipped {
        recovery.notes.add(NoteKind::Incomplete, note);
    }

    let roots = roots.as_ref();
    let eigenvalues =
        roots.filter(|_| is_of_product).and_then(|roots| Eigenvalues::new(problem, roots, options.tolerance));
    let mut judgement = match (&backward, roots) {
        _ if let Some(eigenvalues) = &eigenvalues => eigenvalues.judge(budget)?,
        (Some(backward), _) => {
            let verdict = match options.tolerance {
                Some(tolerance) => Verdict::at_tolerance(backward, tolerance),
                None => Verdict::by_digits(problem, recovery.factors(), roots, backward, &clock)?,
            };
            let problems = diagnose(problem, &recovery, &accuracy, roots, backward, &verdict, budget);
            Judgement { backward_error: backward.error(), tolerance: verdict.tolerance, problems }
        }
        (None, Some(roots)) if problem.not_finite.is_empty() => {
            real::judge(problem, roots, options.tolerance, &mut recovery.notes, budget)?
        }
        (None, _) => not_finite(problem, options),
    };
    match (options.forward_tolerance, roots) {
        (Some(tolerance), _) => {
            forward_tolerance::hold_to(tolerance, problem, roots, &recovery, &mut judgement.problems, budget)?
        }
        (None, Some(roots)) if judgement.problems.is_empty() => {
            forward_tolerance::note_ill_conditioned(problem, roots, &mut recovery.notes);
        }
        (None, _) => {}
    }

    // The verdict stands. The report compares the inputs with the factors over the field that was asked for.
    let worst = |rows: &[Accuracy]| rows.iter().map(|row| row.forward_error).reduce(f64::max);
    let (rational_error, notes) = (worst(&accuracy), recovery.notes.clone());
    let mut recovery = over_field(problem, recovery, options.over, &clock)?;
    if extension::is_needed(problem, options.over) {
        accuracy = forward::compare(problem, &recovery, &clock);
    }
    // Coarse inputs can be valid and all lie on some of the factors. How far they are from the others is not measured.
    let misses_a_factor =
        judgement.problems.is_empty() && recovery.factors().iter().any(|own| own.from.is_empty());
    let mut forward_error = worst(&accuracy).or(rational_error).filter(|_| is_of_product && !misses_a_factor);
    if !is_of_product || options.forward_tolerance.is_some() {
        let of_roots = roots.and_then(|roots| roots.worst_of(0..roots.given.len()));
        forward_error =
            forward_error.into_iter().chain(of_roots.map(|(_, error)| error.magnitude())).reduce(f64::max);
    }
    if !is_of_product {
        // No product was claimed, so notes on missing factors would mislead.
        recovery.notes = notes;
    }
    clock.poll()?;
    let unmatched = unused(problem, recovery.factors())
        .into_iter()
        .map(|index| &problem.approximations[index])
        .filter(|each| accuracy.iter().all(|row| row.from != [each.number]));
    Ok(Check {
        backward_error: judgement.backward_error,
        forward_error,
        tolerance: judgement.tolerance,
        problems: judgement.problems,
        has_constant: problem.states_constant,
        is_of_real_roots: options.real,
        is_of_eigenvalues: eigenvalues.is_some(),
        roots: roots.iter().flat_map(|roots| &roots.given).map(|each| each.row.clone()).collect(),
        unmatched: unmatched.map(|each| each.name()).collect(),
        accuracy,
        recovery,
    })
}

/// Runs two steps, at the same time if there are enough inputs to pay for a thread.
fn side_by_side<A: Send, B: Send>(
    problem: &Problem,
    first: impl FnOnce() -> Result<A> + Send,
    second: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    if problem.approximations.len() < PARALLEL_ROOTS {
        return Ok((first()?, second()?));
    }
    let (first, second) = rayon::join(first, second);
    Ok((first?, second?))
}

/// Refuses options that are out of range, or that do not suit the problem.
fn refuse_misuse(problem: &Problem, options: &CheckOptions) -> Result<()> {
    for (name, value) in [("tolerance", options.tolerance), ("forward tolerance", options.forward_tolerance)]
    {
        if value.is_some_and(|value| !(value >= 0.0 && value.is_finite())) {
            return Err(Error::input(format!("the {name} must be a finite number, and not negative")));
        }
    }
    extension::check_field(problem, options.over)?;
    if problem.not_finite.is_empty() && !problem.has_empty_list {
        problem.expect_approximations()?;
    }
    if problem.approximations.len() as u64 > limits::CHECKED_ROOTS && problem.only_variable().is_ok() {
        return Err(too_many_roots());
    }
    if options.real {
        problem.only_variable()?;
        if extension::check_field(problem, Over::Reals).is_err() {
            return Err(Error::input(
                "real roots alone are checked only for a polynomial with real coefficients",
            ));
        }
        if given_roots(problem).len() < problem.approximations.len() {
            let error =
                Error::input("only real roots were to be checked, and there is a factor that is not linear");
            return Err(error.help("leave out such factors, or check the whole factorization"));
        }
    }
    Ok(())
}

/// The verdict on inputs that hold NaN or an infinity.
fn not_finite(problem: &Problem, options: &CheckOptions) -> Judgement {
    Judgement {
        backward_error: f64::INFINITY,
        tolerance: options.tolerance.unwrap_or(DEFAULT_TOLERANCE),
        problems: Vec::from_iter(
            problem.not_finite_message().map(|message| Diagnosis::new(Fault::NotFinite, message)),
        ),
    }
}
