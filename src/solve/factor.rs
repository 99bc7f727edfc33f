//! Irreducible factors from the polynomial alone.

use std::time::Duration;

use super::extension::{self, norm};
use super::factors::{Factor, Method, listing_order};
use super::lifted::{Lifted, in_floating_point};
use super::options::FactorOptions;
use super::outcome::{Floating, Recovery, note_ignored_approximations};
use super::trace::Explanation;
use super::verify::Partial;
use super::{explain, inexact};
use crate::algebraic::Over;
use crate::budget::{Budget, Stopped};
use crate::error::Error;
use crate::exact;
use crate::note::NoteKind;
use crate::poly::Poly;
use crate::problem::Problem;

/// After an interruption, the factors found so far get this long to be multiplied back.
const GRACE: Duration = Duration::from_millis(50);

/// Factors the polynomial of `problem` over the field that the options name, and proves each factor irreducible.
/// The factors and their order are the same on every run. After a timeout, a cancellation or a limit, the product
/// is still exact, and the status is [`Incomplete`](crate::Status::Incomplete).
///
/// ```
/// use exactify::{FactorOptions, Problem, factor};
///
/// let result = factor(&Problem::parse("x^4 + 4y^4")?, &FactorOptions::default());
/// let factorization = result.factorization().expect("the product is always exact");
/// assert_eq!(factorization.to_string(), "(x^2 + 2*x*y + 2*y^2)*(x^2 - 2*x*y + 2*y^2)");
/// assert!(factorization.factors().iter().all(|factor| factor.irreducible == Some(true)));
/// # Ok::<(), exactify::Error>(())
/// ```
pub fn factor(problem: &Problem, options: &FactorOptions) -> Recovery {
    let budget = options.clock();
    let (mut result, lifted) = match &problem.irrational {
        None => over_rationals(problem, options.explain, &budget),
        Some(_) => {
            let found = by_norm(&problem.without_approximations(), options.over, options.explain, &budget);
            (found.unwrap_or_else(|_| norm::undivided(problem)), None)
        }
    };
    if extension::is_needed(problem, options.over) {
        split_over_field(problem, &mut result, options.over, &budget);
    }
    if let Ok(verified) = &mut result.outcome {
        verified.sort_by_key(|factor| factor.polynomial.degree());
    }
    note_ignored_approximations(problem, &mut result.notes);
    mark_if_incomplete(&mut result, &budget);
    inexact::suggest(problem, &mut result, &budget);
    result.floating = options.approximate.then(|| {
        let factors = result.factors().iter().map(|factor| in_floating_point(factor, lifted.as_ref()));
        Floating { polynomial: problem.polynomial.clone(), factors: factors.collect() }
    });
    result
}

/// Factors a polynomial with algebraic coefficients, by way of its norm (Trager).
pub(super) fn by_norm(
    problem: &Problem,
    over: Over,
    explain: bool,
    budget: &Budget,
) -> Result<Recovery, Error> {
    let (rational, _) = over_rationals(&norm::rational_problem(problem, budget)?, explain, budget);
    norm::descend(problem, rational, over, budget)
}

/// From factors over Q to those over a larger field. If that fails, only the linear factors are known to be irreducible.
fn split_over_field(problem: &Problem, result: &mut Recovery, over: Over, budget: &Budget) {
    match extension::check_field(problem, over)
        .and_then(|()| extension::split(problem, result, over, false, budget))
    {
        Ok(split) => *result = split,
        Err(error) => {
            if let Ok(verified) = &mut result.outcome {
                verified.judge(|factor| (factor.polynomial.degree() == 1).then_some(true));
            }
            result.refusal = budget.poll().is_ok().then_some(error);
        }
    }
}

/// Sets the status, with a note on the cause, unless every factor is proved irreducible.
fn mark_if_incomplete(result: &mut Recovery, budget: &Budget) {
    result.is_incomplete =
        result.refusal.is_some() || result.factors().iter().any(|factor| factor.irreducible != Some(true));
    if result.is_incomplete {
        let cause = match (budget.poll(), &result.refusal) {
            (_, Some(refusal)) => refusal.message(),
            (Err(Stopped::Cancelled), _) => "the search was cancelled",
            (Err(_), _) => "the time ran out",
            (Ok(()), _) => "the degree is beyond the exact search",
        };
        let note = format!("{cause}: the product is exact, but a factor may split further");
        result.notes.add(NoteKind::Incomplete, note);
    }
}

/// Factors a rational polynomial. The approximate factors come too, if floating point found them.
fn over_rationals(problem: &Problem, explain: bool, budget: &Budget) -> (Recovery, Option<Lifted>) {
    let mut partial = Partial::new(problem);
    let mut lifted = split(problem, &mut partial, explain, budget).ok().flatten();
    let verified = partial.finish(|a, b| listing_order(a.poly(), b.poly()));
    let mut result =
        Recovery::new(problem, problem.polynomial.primitive.leading_coefficient().clone(), Ok(verified));
    result.explanation =
        explain.then(|| match lifted.as_mut().and_then(|lifted| lifted.recovery.explanation.take()) {
            Some(explanation) => Explanation { was_lifted: Some(true), ..*explanation }.into(),
            None => explain::without_approximations(&problem.polynomial).into(),
        });
    (result, lifted)
}

/// Takes out the variables that divide every term, then the other factors: by way of floating
/// point where that works, and otherwise by the exact search.
fn split(
    problem: &Problem,
    partial: &mut Partial,
    explain: bool,
    budget: &Budget,
) -> Result<Option<Lifted>, Stopped> {
    let (layout, common) = (partial.rest().layout, partial.rest().common_monomial());
    for (variable, _) in layout.powers(&common) {
        partial.divide_out(
            Factor::new(problem, Poly::variable(layout, variable), 1, Method::Cofactor),
            budget,
        )?;
    }
    let rest = partial.rest().clone();
    if let Some(lifted) = Lifted::find(problem, &rest, explain, budget) {
        if let Some(verified) = lifted.recovery.factorization() {
            partial.adopt(verified);
        }
        return Ok(Some(lifted));
    }
    let found = Factor::from_search(problem, exact::factor(&rest, budget));
    partial
        .multiply_out(&found, budget)
        .or_else(|_| partial.multiply_out(&found, &Budget::new(Some(GRACE), None)))?;
    Ok(None)
}
