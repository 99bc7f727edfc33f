//! The main job: from approximate factors to exact ones, multiplied back.

use num_bigint::BigInt;

use super::failure::Failure;
use super::paper::{Rungs, solve};
use super::{departures, square_free};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{Int, Literal};
use crate::poly::{Poly, Polynomial, Variables};
use crate::problem::Problem;
use crate::solve::explain;
use crate::solve::trace::{Explanation, Trace};
use crate::solve::verify::Factorization;

/// Word multiplications that refining and searching may take: a minute or two.
const WORK: u64 = 100_000_000_000;

/// Which rules may turn numbers into fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The best there is: the whole ladder, or the nearest fraction.
    #[default]
    Auto,
    /// The paper's Algorithm 1, and nothing more.
    Convergent,
}

/// Options for [`recover`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RecoverOptions {
    /// N. By default, the LCM of the denominators of the monic polynomial.
    pub max_denominator: Option<BigInt>,
    /// Which rungs may be used.
    pub strategy: Strategy,
    /// Split reducible factors further, and prove the rest irreducible.
    pub complete: bool,
    /// Keep the working, for the report to show.
    pub explain: bool,
}

/// The verdict of [`recover`] or [`factor`](crate::factor).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The constant times the factors is exactly the polynomial.
    Verified,
    /// The product is exact, but `factor` did not prove every factor irreducible.
    Incomplete,
    /// No factorization was found.
    Failed,
}

/// The result of [`recover`] or [`factor`](crate::factor).
#[derive(Clone, Debug)]
pub struct Recovery {
    pub(crate) outcome: std::result::Result<Factorization, Box<Failure>>,
    pub(crate) is_incomplete: bool,
    pub(crate) variables: Variables,
    pub(crate) bound: Int,
    /// The polynomial that was used, if that is not the one that was typed.
    pub(crate) guessed: Option<Polynomial>,
    pub(crate) notes: Vec<String>,
    pub(crate) explanation: Option<Box<Explanation>>,
    pub(crate) floating: Option<Floating>,
}

/// The factors that `factor` found, as decimals.
#[derive(Clone, Debug)]
pub(crate) struct Floating {
    pub(crate) polynomial: Polynomial,
    /// Each with whether it was computed in floating point, or rounded from the exact factor.
    pub(crate) factors: Vec<(Poly<Literal>, bool)>,
}

/// Turns the approximations of `problem` into exact factors, and multiplies them back.
///
/// A few correct digits are enough, at any scale. Approximations that have nothing to do with
/// the polynomial give [`Status::Failed`], however easy it is to factor.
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
/// If the problem has no approximation, or `max_denominator` is not positive.
pub fn recover(problem: &Problem, options: &RecoverOptions) -> Result<Recovery> {
    let bound = bound(problem, options.max_denominator.as_ref())?;
    let (budget, trace) = (Budget::of_work(WORK), Trace::new(options.explain));
    let rungs = if options.strategy == Strategy::Convergent { Rungs::PapersRule } else { Rungs::All };
    let mut outcome = solve(problem, &bound, rungs, &budget, &trace);

    let mut notes = problem.notes.clone();
    notes.extend(outcome.iter().flat_map(|factorization| departures::departures(problem, factorization)));
    if options.complete {
        outcome = outcome.map(|verified| {
            let factors =
                square_free::into_irreducible(verified.clone().into_candidates(), &Budget::of_work(WORK));
            Factorization::confirm(problem, factors).unwrap_or(verified)
        });
        if outcome.iter().flat_map(Factorization::factors).any(|factor| factor.irreducible != Some(true)) {
            notes.push(
                "a factor is too large to prove irreducible; `exactify factor` tries for longer".into(),
            );
        }
    }
    let explanation = trace
        .finish()
        .map(|working| explain::explanation(problem, &bound, rungs, outcome.as_ref().ok(), working).into());
    Ok(Recovery { notes, explanation, ..Recovery::new(problem, bound, outcome) })
}

/// N: the one given, or the LCM of the denominators of the monic polynomial.
fn bound(problem: &Problem, given: Option<&BigInt>) -> Result<Int> {
    let poly = &problem.polynomial.primitive;
    if problem.approximations.is_empty() && (problem.constants.is_empty() || !poly.is_constant()) {
        let error = Error::input("there is a polynomial, but no approximate factor or root");
        return Err(error.help("add them after the polynomial, or use `exactify factor`, which needs none"));
    }
    given.map_or_else(|| Ok(poly.leading_coefficient().clone()), positive_bound)
}

pub(crate) fn positive_bound(bound: &BigInt) -> Result<Int> {
    Some(Int::from(bound))
        .filter(|bound| *bound > Int::ZERO)
        .ok_or_else(|| Error::input("the bound on denominators must be at least 1"))
}

impl Recovery {
    pub(crate) fn new(
        problem: &Problem,
        bound: Int,
        outcome: std::result::Result<Factorization, Box<Failure>>,
    ) -> Self {
        let (variables, guessed) =
            (problem.polynomial.variables.clone(), problem.is_guessed.then(|| problem.polynomial.clone()));
        Self {
            outcome,
            is_incomplete: false,
            variables,
            bound,
            guessed,
            notes: Vec::new(),
            explanation: None,
            floating: None,
        }
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        match self.outcome {
            Err(_) => Status::Failed,
            Ok(_) if self.is_incomplete => Status::Incomplete,
            Ok(_) => Status::Verified,
        }
    }

    /// The exact factorization, unless recovery failed.
    pub fn factorization(&self) -> Option<&Factorization> {
        self.outcome.as_ref().ok()
    }

    /// Why recovery failed, if it did.
    pub fn failure(&self) -> Option<&Failure> {
        self.outcome.as_ref().err().map(Box::as_ref)
    }

    /// N, the bound on denominators that was used.
    pub fn bound(&self) -> BigInt {
        self.bound.big().into_owned()
    }

    /// What was guessed, skipped, dropped, added or left unused.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
