//! Irreducible factors from the polynomial alone.

use std::cmp::Ordering;
use std::sync::Arc;
use std::time::Duration;

use super::explain;
use super::extension::{self, norm};
use super::factors::{Factor, Method};
use super::inexact;
use super::options::FactorOptions;
use super::outcome::{Floating, Recovery};
use super::recover::up_to_rung;
use super::trace::{Explanation, Trace};
use super::verify::{Factorization, Partial};
use crate::algebraic::Over;
use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::note::NoteKind;
use crate::number::{Fraction, Int, Literal};
use crate::numeric::{approximate_factors, closeness};
use crate::poly::{ComplexPoly, Monomial, Poly, Polynomial, monomial_count};
use crate::problem::{Approximation, Problem};

/// Lifting in `f64` is dense. Up to this many monomials it takes a few milliseconds, and
/// nearly always leaves enough digits; beyond, the modular route is faster and surer.
const FLOATING_MONOMIALS: f64 = 250.0;
/// A line fails if the polynomial splits further on it, which is rare, so a second nearly always works.
const FLOATING_LINES: u64 = 2;
/// Enough to tell any two doubles apart.
const DOUBLE_DIGITS: u32 = 17;
/// Printed factors must pass `check`, so they are a thousand times inside its tolerance.
const PRINTED_ERROR: f64 = 1e-9;
/// After an interruption, the factors found so far get this long to be multiplied back.
const GRACE: Duration = Duration::from_millis(50);

/// Factors the polynomial of `problem` over the field that the options name, and proves each factor irreducible.
/// The factors and their order are the same on every run.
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
    let (mut result, lifted) = match &problem.complex {
        None => over_rationals(problem, options.explain, &budget),
        Some(parts) => {
            let real = norm::real_problem(&problem.without_approximations(), &budget);
            let halved = real.and_then(|real| {
                norm::halve(problem, over_rationals(&real, options.explain, &budget).0, &budget)
            });
            (halved.unwrap_or_else(|_| norm::undivided(problem, parts)), None)
        }
    };
    if options.over != Over::Rationals {
        let split = || extension::split(problem, &result, options.over, false, &budget);
        match extension::check_field(problem, options.over).and_then(|()| split()) {
            Ok(split) => result = split,
            Err(error) => {
                result.outcome.iter_mut().for_each(|verified| {
                    verified.judge(|factor| (factor.polynomial.degree() == 1).then_some(true))
                });
                result.refusal = budget.poll().is_ok().then_some(error);
            }
        }
    }
    result.outcome.iter_mut().for_each(|verified| verified.sort_by_key(|factor| factor.polynomial.degree()));
    if !problem.approximations.is_empty() {
        result.notes.add(NoteKind::Unused, "ignored the approximations, which `recover` would use");
    }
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
    inexact::suggest(problem, &mut result, &budget);
    result.floating = options.approximate.then(|| {
        let factors = result.factors().iter().map(|factor| in_floating_point(factor, lifted.as_ref()));
        Floating { polynomial: problem.polynomial.clone(), factors: factors.collect() }
    });
    result
}

/// For a polynomial with rational coefficients.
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
        lifted.recovery.outcome.iter().for_each(|verified| partial.adopt(verified));
        return Ok(Some(lifted));
    }
    let found = Factor::from_search(problem, exact::factor(&rest, budget));
    partial
        .multiply_out(&found, budget)
        .or_else(|_| partial.multiply_out(&found, &Budget::new(Some(GRACE), None)))?;
    Ok(None)
}

/// By degree, then term by term: earlier monomials and larger coefficients first.
pub(super) fn listing_order(a: &Poly, b: &Poly) -> Ordering {
    let terms = |poly: &'_ Poly| {
        let monic = |(monomial, value): &(Monomial, Int)| {
            (monomial.clone(), Fraction::new(value.clone(), poly.leading_coefficient().clone()))
        };
        poly.terms.iter().map(monic).collect::<Vec<_>>()
    };
    a.degree()
        .cmp(&b.degree())
        .then_with(|| (a.len() > 1).cmp(&(b.len() > 1)))
        .then_with(|| terms(b).cmp(&terms(a)))
}

/// Approximate factors from floating point, and the irreducible ones that they led to.
struct Lifted {
    problem: Problem,
    recovery: Recovery,
}

impl Lifted {
    /// Lifts approximate factors of `poly` from a line, and sends them up the ladder.
    fn find(original: &Problem, poly: &Arc<Poly>, explain: bool, budget: &Budget) -> Option<Self> {
        let variables = poly.variables().len();
        if variables < 2 || monomial_count(poly.degree() as f64, variables as f64) > FLOATING_MONOMIALS {
            return None;
        }
        let exact =
            Problem::new(Polynomial { primitive: poly.clone(), ..original.polynomial.clone() }).ok()?;
        (0..FLOATING_LINES).find_map(|line| {
            let lifted = approximate_factors(poly, line, budget)?;
            let on_the_line: u32 = lifted.iter().map(|(_, multiplicity)| multiplicity).sum();
            let mut found = match on_the_line {
                1 => Self::whole(&exact, budget)?,
                _ => Self::recover(exact.clone(), &lifted, explain, budget)?,
            };
            // Every factor keeps its degree on the line, so there cannot be more of them than there.
            let verified = found.recovery.outcome.as_mut().ok()?;
            if verified.factors().iter().map(|factor| factor.multiplicity).sum::<u32>() != on_the_line {
                return None;
            }
            verified.judge(|_| Some(true));
            Some(found)
        })
    }

    /// The polynomial as its own only factor, which the exact search on the line has shown it to be.
    fn whole(problem: &Problem, budget: &Budget) -> Option<Self> {
        let (constant, monic) = problem.polynomial.monic();
        let factor = Factor::new(problem, monic.primitive.clone(), 1, Method::Modular);
        let verified = Factorization::verify(problem, constant, vec![factor], budget).ok()?;
        Some(Self {
            recovery: Recovery::new(problem, monic.denominator_lcm(), Ok(verified)),
            problem: problem.clone(),
        })
    }

    fn recover(mut problem: Problem, lifted: &[(Poly, u32)], explain: bool, budget: &Budget) -> Option<Self> {
        for ((factor, multiplicity), number) in lifted.iter().zip(1..) {
            let largest = factor.coefficients().map(Int::abs).max()?;
            let decimals = factor
                .map(|value| Literal::rounded(&Fraction::new(value.clone(), largest.clone()), DOUBLE_DIGITS));
            problem
                .add(Approximation::new([decimals, Poly::zero(factor.layout)], number, *multiplicity).ok()?);
        }
        let trace = Trace::new(explain);
        let mut recovery = up_to_rung(&problem, None, Method::Refined, budget, &trace);
        let solve = |trial: &Problem, budget: &Budget| {
            up_to_rung(trial, None, Method::Modular, budget, &Trace::default())
        };
        recovery.explanation = trace
            .finish()
            .map(|working| explain::explanation(&problem, &recovery, working, solve, budget).into());
        Some(Self { problem, recovery })
    }

    /// The approximation that `exact` came from, without its noise terms, if it is a good one.
    fn source_of(&self, exact: &Poly) -> Option<Poly> {
        let factor = self.recovery.factors().iter().find(|factor| factor.poly() == exact)?;
        let given = &factor.approximations(&self.problem).next()?.numerator.real;
        let lifted = given.filtered(|monomial, _| exact.coefficient(monomial).is_some());
        (lifted.len() == exact.len()
            && closeness::distance(&exact.to_floats(), &lifted.to_floats()) < PRINTED_ERROR)
            .then_some(lifted)
    }
}

/// The monic factor as decimals, and whether they were computed in floating point.
fn in_floating_point(factor: &Factor, lifted: Option<&Lifted>) -> (Poly<Literal>, bool) {
    let source =
        lifted.filter(|_| factor.whole_parts.is_none()).and_then(|lifted| lifted.source_of(factor.poly()));
    let ComplexPoly { real, imaginary } =
        source.clone().map_or_else(|| factor.value().into_owned(), ComplexPoly::from);
    let decimals =
        |part: &Poly| part.map(|value| Literal::rounded(&real.monic_coefficient(value), DOUBLE_DIGITS));
    (Poly::from_parts([&real, &imaginary].map(decimals)), source.is_some())
}
