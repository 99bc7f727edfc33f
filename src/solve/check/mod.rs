//! Judging a numerical factorization against the exact polynomial.

mod backward;
mod diagnose;
mod forward;
mod printed;
mod residual;
mod roots;
mod search;
mod snap;
mod true_factors;
mod verdict;

pub(super) use backward::Backward;
use diagnose::diagnose;
pub use diagnose::{Diagnosis, Fault};
pub use forward::Accuracy;
pub use roots::RootAccuracy;
use verdict::Verdict;

use super::extension;
use super::factors::{Factor, sharers, unused};
use super::options::{CheckOptions, RecoverOptions};
use super::outcome::Recovery;
use super::recover::{over_field, recover_within};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::NoteKind;
use crate::number::Int;
use crate::problem::Problem;
use crate::{exact, limits};

/// Word multiplications for proofs of irreducibility, which the verdict does not depend on: a few seconds.
const PROOF_WORK: u64 = 5_000_000_000;

/// The result of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `‖p - c * product‖ / ‖p‖` in the 2-norm, with the stated constant `c`, or the best one.
    pub backward_error: f64,
    /// The largest forward error in `accuracy`. If no factor over R or C could be compared, that of the
    /// rational factors, and `None` if none of those could be.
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
/// If the problem has no approximation, the product of the approximations is past a limit, an option is out
/// of range, a complex polynomial is to be factored over R, or on a timeout or a cancellation.
pub fn check(problem: &Problem, options: &CheckOptions) -> Result<Check> {
    if options.tolerance.is_some_and(|tolerance| !(tolerance >= 0.0 && tolerance.is_finite())) {
        return Err(Error::input("the tolerance must be a finite number, and not negative"));
    }
    let clock = Budget::new(options.timeout, options.cancel.as_ref());
    extension::check_field(problem, options.over)?;
    let backward = Backward::new(problem, &clock)?;
    let recover_options = RecoverOptions {
        max_denominator: options.max_denominator.clone(),
        over: options.over,
        explain: options.explain,
        ..Default::default()
    };
    let mut recovery = recover_within(problem, &recover_options, &clock)?;
    let proofs = clock.with_work(PROOF_WORK);
    if let Ok(verified) = &mut recovery.outcome {
        verified.judge(|factor| factor.irreducible.or_else(|| is_irreducible(factor, &proofs)));
    }

    let factors = recovery.factors();
    let verdict = match options.tolerance {
        Some(tolerance) => Verdict::at_tolerance(&backward, tolerance),
        None => Verdict::by_digits(problem, factors, &backward, &clock)?,
    };
    let measure = |recovery: &Recovery| {
        compare(problem, recovery.factors(), &recovery.bound, &clock.with_work(limits::SEARCH_WORK))
    };
    let mut accuracy = measure(&recovery);
    // The verdict is the same over every field.
    let roots = roots::judge_roots(problem, factors, &clock)?;
    let miscounts = roots.as_ref().map_or(&[][..], |roots| &roots.miscounts);
    let problems = diagnose(problem, &recovery, &accuracy, miscounts, &backward, &verdict);
    let mut recovery = over_field(problem, recovery, options.over, &clock)?;
    let worst = |rows: &[Accuracy]| rows.iter().map(|row| row.forward_error).reduce(f64::max);
    let rational_error = worst(&accuracy);
    if options.over != Over::Rationals {
        accuracy = measure(&recovery);
    }
    if roots.is_none() {
        recovery.notes.add(
            NoteKind::Incomplete,
            "the roots are not judged one by one: isolating the true ones is past the limit on work",
        );
    }
    clock.poll()?;
    let unmatched = unused(problem, recovery.factors())
        .into_iter()
        .map(|index| &problem.approximations[index])
        .filter(|each| accuracy.iter().all(|row| row.from != [each.number]));
    Ok(Check {
        backward_error: backward.error(),
        forward_error: worst(&accuracy).or(rational_error),
        tolerance: verdict.tolerance,
        has_constant: problem.states_constant,
        problems,
        roots: roots.unwrap_or_default().rows,
        unmatched: unmatched.map(|each| each.name()).collect(),
        accuracy,
        recovery,
    })
}

fn is_irreducible(factor: &Factor, budget: &Budget) -> Option<bool> {
    let found = exact::factor(factor.whole_parts.is_none().then(|| factor.poly())?, budget);
    match found.powers[..] {
        [] => None,
        [(_, multiplicity)] => Some(multiplicity == 1 && found.rest.is_constant()),
        _ => Some(false),
    }
}

/// The forward error of each approximation, or group of them, that stands for one of `factors`.
fn compare(problem: &Problem, factors: &[Factor], bound: &Int, budget: &Budget) -> Vec<Accuracy> {
    // An input that stands for several factors is no approximation of any one.
    let sharers = sharers(problem, factors);
    let mut rows: Vec<_> = factors
        .iter()
        .enumerate()
        .filter(|(_, factor)| factor.uses.iter().all(|each| each.is_whole || sharers[each.index] == 1))
        .flat_map(|(index, factor)| Accuracy::of_factor(problem, index, factor, bound, budget))
        .collect();
    // One input too poor to use, and one factor of its degree left over, belong together.
    let left_over = factors.iter().position(|factor| factor.uses.is_empty());
    if let (Some(index), &[given]) = (left_over, &unused(problem, factors)[..]) {
        let (given, exact) = (&problem.approximations[given], &*factors[index].value());
        rows.extend(
            Accuracy::of_whole(problem, given, index, exact, bound)
                .filter(|_| given.numerator.degree() == exact.degree()),
        );
    }
    rows
}
