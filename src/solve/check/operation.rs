//! Judging a numerical factorization against the exact polynomial.

use num_bigint::BigInt;

use super::backward::Backward;
use super::diagnose::{Diagnosis, diagnose};
use super::forward::Accuracy;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::exact;
use crate::number::Int;
use crate::problem::Problem;
use crate::solve::recover::departures::unused;
use crate::solve::recover::operation::{RecoverOptions, Recovery, recover};
use crate::solve::verify::Factorization;

const DEFAULT_TOLERANCE: f64 = 1e-6;
/// However few digits are printed, a product that misses half the polynomial is wrong.
const LOOSEST_TOLERANCE: f64 = 0.5;
/// Word multiplications for proofs of irreducibility, which are a side issue here: a few seconds.
const PROOF_WORK: u64 = 5_000_000_000;

/// Options for [`check`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The backward error allowed. By default 1e-6, or what rounding to the printed digits
    /// can cause if that is more.
    pub tolerance: Option<f64>,
    /// N for the paper's bound. By default, the LCM of the denominators of the monic polynomial.
    pub max_denominator: Option<BigInt>,
    /// Keep the working, for the report to show.
    pub explain: bool,
}

/// The result of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `‖p - c * product‖ / ‖p‖` in the 2-norm, with the stated constant `c`, or the best one.
    pub backward_error: f64,
    /// The largest forward error of a factor, if any could be compared.
    pub forward_error: Option<f64>,
    /// The backward error that was allowed.
    pub tolerance: f64,
    /// What is wrong. Empty if the factorization is valid.
    pub problems: Vec<Diagnosis>,
    /// Each approximation beside its exact factor.
    pub accuracy: Vec<Accuracy>,
    /// The exact factors, where they could be recovered.
    pub recovery: Recovery,
    /// The approximations that no row of `accuracy` has.
    pub(crate) unmatched: Vec<String>,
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
/// If the problem has no approximation, their product is past a limit, or an option is out of range.
pub fn check(problem: &Problem, options: &CheckOptions) -> Result<Check> {
    if options.tolerance.is_some_and(|tolerance| !(tolerance >= 0.0 && tolerance.is_finite())) {
        return Err(Error::input("the tolerance must be a finite number, and not negative"));
    }
    let backward = Backward::new(problem)?;
    let recover_options = RecoverOptions {
        max_denominator: options.max_denominator.clone(),
        explain: options.explain,
        ..Default::default()
    };
    let mut recovery = recover(problem, &recover_options)?;
    recovery.outcome.iter_mut().for_each(decide_irreducibility);

    let tolerance = options.tolerance.unwrap_or_else(|| match backward.error() {
        ..=DEFAULT_TOLERANCE => DEFAULT_TOLERANCE,
        _ => backward.rounding_allowance(problem).clamp(DEFAULT_TOLERANCE, LOOSEST_TOLERANCE),
    });
    let factors = recovery.factorization().map_or(&[][..], Factorization::factors);
    let accuracy = compare(problem, factors, &recovery.bound);
    let unmatched = unused(problem, factors)
        .into_iter()
        .filter(|each| accuracy.iter().all(|row| row.from != [each.number]));
    Ok(Check {
        backward_error: backward.error(),
        forward_error: accuracy.iter().map(|row| row.forward_error).reduce(f64::max),
        tolerance,
        problems: diagnose(problem, factors, &accuracy, &backward, tolerance),
        unmatched: unmatched.map(|each| each.name()).collect(),
        accuracy,
        recovery,
    })
}

fn decide_irreducibility(factorization: &mut Factorization) {
    let budget = Budget::of_work(PROOF_WORK);
    for index in 0..factorization.factors().len() {
        let factor = &factorization.factors()[index];
        let verdict =
            factor.irreducible.or_else(|| match &exact::factor(&factor.polynomial.primitive, &budget)[..] {
                [only] if only.multiplicity == 1 => only.is_irreducible.then_some(true),
                _ => Some(false),
            });
        factorization.set_irreducible(index, verdict);
    }
}

fn compare(problem: &Problem, factors: &[crate::solve::Factor], bound: &Int) -> Vec<Accuracy> {
    let mut rows: Vec<_> = factors
        .iter()
        .enumerate()
        .flat_map(|(index, factor)| Accuracy::of_factor(problem, index, factor, bound))
        .collect();
    // One input too poor to use, and one factor of its degree left over, belong together.
    let left_over = factors.iter().position(|factor| factor.uses.is_empty());
    if let (Some(index), [given]) = (left_over, &unused(problem, factors)[..]) {
        let exact = &factors[index].polynomial.primitive;
        rows.extend(
            Accuracy::of_whole(problem, given, index, exact, bound)
                .filter(|_| given.numerator.degree() == exact.degree()),
        );
    }
    rows
}
