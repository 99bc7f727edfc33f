//! The method, step by step.

use super::failure::{Failure, Reach};
use super::input::Input;
use super::ladder::{climb, round_all};
use super::progress::Progress;
use super::round::{Rounder, Sieve};
use super::square_free;
use crate::budget::Budget;
use crate::number::Int;
use crate::problem::Problem;
use crate::solve::trace::Trace;
use crate::solve::verify::Factorization;

/// How far up the ladder to go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rungs {
    PapersRule,
    /// All that use floating point.
    Numerical,
    All,
}

/// The steps of the paper's Example 4, and then those that go beyond it.
/// `bound` is N: by default the LCM of the denominators of the monic polynomial.
pub(crate) fn solve(
    problem: &Problem,
    bound: &Int,
    rungs: Rungs,
    budget: &Budget,
    trace: &Trace,
) -> Result<Factorization, Box<Failure>> {
    // Normalize. The polynomial is primitive already; the approximations lose their scale.
    let poly = &problem.polynomial.primitive;
    let inputs: Vec<Input> = problem.approximations.iter().map(Input::new).collect();
    let fail = |reach| Box::new(Failure::new(problem, &inputs, bound, reach));

    // Rationalize each coefficient under the bound, and multiply back.
    let rounder =
        Rounder { sieve: Sieve::new(poly), bound, is_papers_rule: rungs == Rungs::PapersRule, trace };
    let rounded =
        round_all(&inputs, &rounder).and_then(|factors| Factorization::verify(problem, factors).ok());
    let verified = match rounded {
        Some(verified) if rungs == Rungs::PapersRule => return Ok(verified),
        None if rungs == Rungs::PapersRule => return Err(fail(Reach::PapersRule)),
        Some(verified) => verified,
        // Too few digits, or a factor that is missing, repeated or irrational: climb the ladder.
        None => {
            let mut progress = Progress::new(poly, &inputs, budget, trace);
            let reach = climb(&mut progress, &rounder, rungs == Rungs::All)
                .map_or(Reach::OutOfBudget, |()| Reach::WholeLadder);
            let factors = progress.is_convincing().then(|| progress.finish());
            factors.and_then(|factors| Factorization::confirm(problem, factors)).ok_or_else(|| fail(reach))?
        }
    };
    if !square_free::has_hidden_powers(verified.factors().iter().map(|factor| &factor.polynomial.primitive)) {
        return Ok(verified);
    }
    Ok(Factorization::confirm(
        problem,
        square_free::into_square_free(verified.clone().into_candidates(), budget),
    )
    .unwrap_or(verified))
}
