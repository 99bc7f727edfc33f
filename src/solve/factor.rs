//! Irreducible factors from the polynomial alone.

use std::sync::Arc;
use std::time::Duration;

use super::explain;
use super::factorization::{Factor, Found, Method};
use super::recover::failure::{Failure, Reach};
use super::recover::operation::{Floating, Recovery};
use super::recover::paper::{Rungs, solve};
use super::trace::{Explanation, Trace};
use super::verify::Factorization;
use crate::budget::{Budget, Observer};
use crate::exact;
use crate::number::{Fraction, Int, Literal};
use crate::numeric::{approximate_factors, distance};
use crate::poly::{Monomial, Poly, Polynomial, monomial_count};
use crate::problem::{Approximation, Problem};

/// Lifting in `f64` is dense. Up to this many monomials it takes a few milliseconds, and
/// nearly always leaves enough digits; beyond, the modular route is faster and surer.
const FLOATING_MONOMIALS: f64 = 250.0;
const FLOATING_LINES: u64 = 2;
const DOUBLE_DIGITS: u32 = 17;
/// A lifted factor further than this from the exact one is not worth printing.
const PRINTED_ERROR: f64 = 1e-9;

/// Options for [`factor`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct FactorOptions {
    /// After this long, return the exact partial result as [`Status::Incomplete`](crate::Status::Incomplete).
    pub timeout: Option<Duration>,
    /// Report the factors in floating point, as a problem that [`recover`](crate::recover) reads.
    pub approximate: bool,
    /// Keep the working, for the report to show.
    pub explain: bool,
    progress: Option<Arc<Observer>>,
}

impl FactorOptions {
    /// Has `report` called with a few words whenever a long search enters a new stage.
    pub fn on_progress(&mut self, report: impl Fn(&str) + Send + Sync + 'static) {
        self.progress = Some(Arc::new(report));
    }
}

impl std::fmt::Debug for FactorOptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("FactorOptions");
        fields
            .field("timeout", &self.timeout)
            .field("approximate", &self.approximate)
            .field("explain", &self.explain);
        fields.finish_non_exhaustive()
    }
}

/// Factors the polynomial of `problem` over the rationals, and proves each factor irreducible.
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
    let budget = Budget::of_time(options.timeout, options.progress.as_deref());
    let (poly, lcm) = (&problem.polynomial.primitive, problem.polynomial.primitive.leading_coefficient());
    let (monomial, rest) = poly.split_monomial();
    let variables = exact::factor(&Poly { layout: poly.layout, terms: vec![(monomial, Int::ONE)] }, &budget);
    let mut factors: Vec<Found> =
        variables.into_iter().map(|piece| Found::of_piece(piece, Method::Cofactor)).collect();

    let floating = Lifted::find(problem, &rest, options.explain, &budget);
    match &floating {
        Some(floating) => {
            factors.extend(floating.factors.iter().map(|found| Found { uses: Vec::new(), ..found.clone() }))
        }
        None => factors.extend(
            exact::factor(&rest, &budget).into_iter().map(|piece| Found::of_piece(piece, Method::Modular)),
        ),
    }
    factors.sort_by(|a, b| listing_order(&a.poly, &b.poly));

    let mut notes = problem.notes.clone();
    if !problem.approximations.is_empty() {
        notes.push("ignored the approximations, which `recover` would use".into());
    }
    let is_incomplete = factors.iter().any(|factor| factor.irreducible != Some(true));
    if is_incomplete {
        let cause =
            if budget.is_overdue() { "the time ran out" } else { "the degree is beyond the exact search" };
        notes.push(format!("{cause}: the product is exact, but a factor may split further"));
    }
    let outcome = Factorization::confirm(problem, factors)
        .ok_or_else(|| Failure::new(problem, &[], lcm, Reach::OutOfBudget).into());
    let decimals = outcome.as_ref().ok().filter(|_| options.approximate).map(|verified| {
        let factors = verified.factors().iter().map(|factor| in_floating_point(factor, floating.as_ref()));
        Floating { polynomial: problem.polynomial.clone(), factors: factors.collect() }
    });
    let explanation = options.explain.then(|| match floating.and_then(|floating| floating.explanation) {
        Some(explanation) => Explanation { was_lifted: Some(true), ..explanation },
        None => explain::without_approximations(&problem.polynomial),
    });
    Recovery {
        is_incomplete,
        notes,
        floating: decimals,
        explanation: explanation.map(Box::new),
        ..Recovery::new(problem, lcm.clone(), outcome)
    }
}

/// By degree, then term by term: earlier monomials and larger coefficients first.
fn listing_order(a: &Poly, b: &Poly) -> std::cmp::Ordering {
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

/// Irreducible factors that came by way of floating point.
struct Lifted {
    problem: Problem,
    factors: Vec<Found>,
    explanation: Option<Explanation>,
}

impl Lifted {
    /// Lifts approximate factors of `poly` from a line, and sends them up the ladder.
    fn find(original: &Problem, poly: &Poly, explain: bool, budget: &Budget) -> Option<Self> {
        let variables = poly.variables().len();
        if variables < 2 || monomial_count(poly.degree() as f64, variables as f64) > FLOATING_MONOMIALS {
            return None;
        }
        for line in 0..FLOATING_LINES {
            let Some(lifted) = approximate_factors(poly, line, budget) else { continue };
            let on_the_line: u32 = lifted.iter().map(|(_, multiplicity)| multiplicity).sum();
            let mut problem =
                Problem::new(Polynomial { primitive: poly.clone(), ..original.polynomial.clone() }).ok()?;
            if on_the_line == 1 {
                let whole =
                    Found { irreducible: Some(true), ..Found::new(poly.clone(), 1, Method::Modular, &[]) };
                return Some(Self { problem, factors: vec![whole], explanation: None });
            }
            for ((factor, multiplicity), number) in lifted.iter().zip(1..) {
                let largest = factor.coefficients().map(Int::abs).max()?;
                let decimals = factor.map(|value| {
                    Literal::rounded(&Fraction::new(value.clone(), largest.clone()), DOUBLE_DIGITS)
                });
                problem.add(
                    Approximation::new([decimals, Poly::zero(poly.layout)], number, *multiplicity).ok()?,
                );
            }
            let (bound, trace) = (poly.leading_coefficient(), Trace::new(explain));
            let Ok(verified) = solve(&problem, bound, Rungs::Numerical, budget, &trace) else { continue };
            // Every factor keeps its degree on the line, so there cannot be more of them than there.
            if verified.factors().iter().map(|factor| factor.multiplicity).sum::<u32>() == on_the_line {
                let explanation = trace.finish().map(|working| {
                    explain::explanation(&problem, bound, Rungs::All, Some(&verified), working)
                });
                let factors = verified
                    .into_candidates()
                    .into_iter()
                    .map(|found| Found { irreducible: Some(true), ..found });
                return Some(Self { problem, factors: factors.collect(), explanation });
            }
        }
        None
    }

    /// The monic approximation that `exact` came from, without its noise terms, if it is a good one.
    fn source_of(&self, exact: &Poly) -> Option<Poly> {
        let index = self.factors.iter().find(|found| found.poly == *exact)?.uses.first()?.index;
        let lifted = self.problem.approximations[index]
            .numerator
            .real
            .filtered(|monomial, _| exact.coefficient(monomial).is_some());
        (lifted.len() == exact.len() && distance(&exact.to_floats(), &lifted.to_floats()) < PRINTED_ERROR)
            .then_some(lifted)
    }
}

/// The factor as decimals, and whether they were computed in floating point.
fn in_floating_point(factor: &Factor, floating: Option<&Lifted>) -> (Poly<Literal>, bool) {
    let exact = &factor.polynomial.primitive;
    let lifted = floating.and_then(|floating| floating.source_of(exact));
    let poly = lifted.as_ref().unwrap_or(exact);
    (poly.map(|value| Literal::rounded(&poly.monic(value), DOUBLE_DIGITS)), lifted.is_some())
}
