//! Judging a numerical factorization against the exact polynomial.

mod backward;
mod diagnose;
mod fault;
mod forward;
mod forward_tolerance;
mod roots;
mod tolerances;
mod verdict;
mod witness;

pub(super) use backward::Backward;
use diagnose::diagnose;
use fault::Judgement;
pub use fault::{Diagnosis, Fault};
pub use forward::Accuracy;
pub use roots::RootAccuracy;
use roots::eigenvalues::Eigenvalues;
use roots::truth::{TrueRoots, too_many_roots};
use roots::{JudgedRoots, given_roots, real};
use tolerances::DEFAULT_TOLERANCE;
use verdict::Verdict;

use super::extension;
use super::factor::factor;
use super::factors::{Factor, unused};
use super::options::{CheckOptions, FactorOptions, RecoverOptions};
use super::outcome::Recovery;
use super::recover::{over_field, recover_within};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::note::NoteKind;
use crate::numeric::PARALLEL_ROOTS;
use crate::problem::Problem;
use crate::{exact, limits};

/// Word multiplications for proofs of irreducibility, which the verdict does not depend on: a few seconds.
const PROOF_WORK: u64 = 5_000_000_000;

/// The result of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `‖p - c * product‖ / ‖p‖` in the 2-norm, with the stated constant `c`, or the best one. For real roots
    /// alone, the largest relative change of each coefficient that one value needs to be a root.
    /// For the eigenvalues of a matrix, the largest relative change of the matrix that one needs. Infinite if a value is not finite.
    pub backward_error: f64,
    /// The largest forward error in `accuracy`. If no factor over R or C could be compared, that of the
    /// rational factors, and `None` if none of those could be. With a forward tolerance or for real roots
    /// alone, the relative error of each root counts too.
    pub forward_error: Option<f64>,
    /// The backward error that was allowed. If the printed digits account for a larger error than
    /// the default, it is that error.
    pub tolerance: f64,
    /// What is wrong. Empty if the factorization is valid.
    pub problems: Vec<Diagnosis>,
    /// Each approximation beside its exact factor.
    pub accuracy: Vec<Accuracy>,
    /// Each root that was given, in order, beside the nearest true root.
    pub roots: Vec<RootAccuracy>,
    /// The exact factors, where they could be recovered.
    pub recovery: Recovery,
    /// The approximations that no row of `accuracy` has.
    pub(crate) unmatched: Vec<String>,
    /// Whether the input stated the constant.
    pub(crate) has_constant: bool,
    /// Whether only the real roots were sought.
    pub(crate) is_of_real_roots: bool,
    /// Whether the values were judged against a matrix, and not against its polynomial.
    pub(crate) is_of_eigenvalues: bool,
}

impl Check {
    /// The verdict.
    pub fn is_valid(&self) -> bool {
        self.problems.is_empty()
    }
}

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
    skipped.into_iter().for_each(|note| recovery.notes.add(NoteKind::Incomplete, note));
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

    let worst = |rows: &[Accuracy]| rows.iter().map(|row| row.forward_error).reduce(f64::max);
    let (rational_error, notes) = (worst(&accuracy), recovery.notes.clone());
    let mut recovery = over_field(problem, recovery, options.over, &clock)?;
    if extension::is_needed(problem, options.over) {
        accuracy = forward::compare(problem, &recovery, &clock);
    }
    let mut forward_error = worst(&accuracy).or(rational_error).filter(|_| is_of_product);
    if !is_of_product || options.forward_tolerance.is_some() {
        let of_roots = roots.and_then(|roots| Some(roots.worst_of(0..roots.given.len())?.1.magnitude()));
        forward_error = forward_error.into_iter().chain(of_roots).reduce(f64::max);
    }
    if !is_of_product {
        // No product was claimed, so its gaps are no departures.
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

/// The rational factors that the approximations stand for, or with no approximation, those of the polynomial.
fn exact_factors(problem: &Problem, options: &CheckOptions, clock: &Budget) -> Result<Recovery> {
    if problem.approximations.is_empty() && (problem.constants.is_empty() || problem.polynomial.degree() > 0)
    {
        let mut limits = FactorOptions::default();
        (limits.timeout, limits.cancel) = (options.timeout, options.cancel.clone());
        return Ok(factor(problem, &limits));
    }
    let options = RecoverOptions {
        max_denominator: options.max_denominator.clone(),
        over: options.over,
        explain: options.explain,
        ..Default::default()
    };
    let (mut recovery, proofs) = (recover_within(problem, &options, clock)?, clock.with_work(PROOF_WORK));
    if let Ok(verified) = &mut recovery.outcome {
        verified.judge(|factor| factor.irreducible.or_else(|| is_irreducible(factor, &proofs)));
    }
    Ok(recovery)
}

/// `None` if no roots were given. If only the report needs the true roots, a limit gives `None` and a note to add.
fn true_roots<'p>(
    problem: &'p Problem,
    options: &CheckOptions,
    recovery: &Recovery,
    budget: &Budget,
) -> Result<(Option<JudgedRoots<'p>>, Option<String>)> {
    if !options.real && given_roots(problem).is_empty() {
        return Ok((None, None));
    }
    let truth = TrueRoots::new(problem, recovery.factors(), budget);
    match truth.and_then(|truth| JudgedRoots::new(problem, truth, budget)) {
        Err(error)
            if error.kind() == ErrorKind::Limit && !options.real && options.forward_tolerance.is_none() =>
        {
            Ok((None, Some(format!("the roots are not judged one by one: {}", error.message()))))
        }
        judged => Ok((Some(judged?), None)),
    }
}

fn not_finite(problem: &Problem, options: &CheckOptions) -> Judgement {
    Judgement {
        backward_error: f64::INFINITY,
        tolerance: options.tolerance.unwrap_or(DEFAULT_TOLERANCE),
        problems: Vec::from_iter(
            problem.not_finite_message().map(|message| Diagnosis::new(Fault::NotFinite, message)),
        ),
    }
}

fn is_irreducible(factor: &Factor, budget: &Budget) -> Option<bool> {
    let found = exact::factor(factor.whole_parts.is_none().then(|| factor.poly())?, budget);
    match found.powers[..] {
        [] => None,
        [(_, multiplicity)] => Some(multiplicity == 1 && found.rest.is_constant()),
        _ => Some(false),
    }
}
