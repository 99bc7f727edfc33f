//! What the inputs are compared with: the exact factors, and the true roots.

use super::roots::truth::TrueRoots;
use super::roots::{JudgedRoots, given_roots};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::exact;
use crate::problem::Problem;
use crate::solve::factor::factor;
use crate::solve::factors::Factor;
use crate::solve::options::{CheckOptions, FactorOptions, RecoverOptions};
use crate::solve::outcome::Recovery;
use crate::solve::recover::recover_within;

/// Word multiplications for proofs of irreducibility, which the verdict does not depend on: a few seconds.
const PROOF_WORK: u64 = 5_000_000_000;

/// The rational factors that the approximations stand for, or with no approximation, those of the polynomial.
pub(super) fn exact_factors(problem: &Problem, options: &CheckOptions, clock: &Budget) -> Result<Recovery> {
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
pub(super) fn true_roots<'p>(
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

/// `None` if the budget ends first, or the factor is not rational.
fn is_irreducible(factor: &Factor, budget: &Budget) -> Option<bool> {
    let found = exact::factor(factor.whole_parts.is_none().then(|| factor.poly())?, budget);
    match found.powers[..] {
        [] => None,
        [(_, multiplicity)] => Some(multiplicity == 1 && found.rest.is_constant()),
        _ => Some(false),
    }
}
