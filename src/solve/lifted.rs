//! Factoring by way of floating point: approximate factors are lifted from a line, and then recovered.

use std::sync::Arc;

use super::explain;
use super::factors::{Factor, Method};
use super::outcome::Recovery;
use super::recover::up_to_rung;
use super::trace::Trace;
use super::verify::Factorization;
use crate::budget::Budget;
use crate::number::{DOUBLE_DIGITS, Fraction, Int, Literal};
use crate::numeric::{approximate_factors, closeness};
use crate::poly::{FieldPoly, Poly, Polynomial, monomial_count};
use crate::problem::{Approximation, Problem};

/// Lifting in `f64` is dense. Up to this many monomials it takes a few milliseconds, and
/// nearly always leaves enough digits; beyond, the modular route is faster and surer.
const FLOATING_MONOMIALS: f64 = 250.0;
/// Longer coefficients would have to be refined far beyond the doubles, which takes longer than primes do.
const FLOATING_BITS: u64 = 400;
/// A line fails if the polynomial splits further on it, which is rare, so a second nearly always works.
const FLOATING_LINES: u64 = 2;
/// Printed factors must pass `check`, so they are a thousand times inside its tolerance.
const PRINTED_ERROR: f64 = 1e-9;

/// Approximate factors from floating point, and the irreducible ones that they led to.
pub(super) struct Lifted {
    problem: Problem,
    pub(super) recovery: Recovery,
}

impl Lifted {
    /// Lifts approximate factors of `poly` from a line, and sends them up the ladder.
    pub(super) fn find(original: &Problem, poly: &Arc<Poly>, explain: bool, budget: &Budget) -> Option<Self> {
        let variables = poly.variables().len();
        if variables < 2
            || poly.height() > FLOATING_BITS
            || monomial_count(poly.degree() as f64, variables as f64) > FLOATING_MONOMIALS
        {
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
            // Every factor keeps its degree on the line, so the polynomial has at most as many factors as its
            // restriction. If that many were found, each is irreducible.
            let verified = found.recovery.outcome.as_mut().ok()?;
            if verified.factors().iter().map(|factor| factor.multiplicity).sum::<u32>() != on_the_line {
                return None;
            }
            verified.judge(|_| Some(true));
            Some(found)
        })
    }

    /// The polynomial as its own only factor, for when its restriction to the line is irreducible.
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
            problem.add(Approximation::new(decimals, number, *multiplicity).ok()?);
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

    /// The approximation that `exact` came from, without its noise terms, if it is within `PRINTED_ERROR`.
    fn source_of(&self, exact: &Poly) -> Option<Poly> {
        let factor = self.recovery.factors().iter().find(|factor| factor.poly() == exact)?;
        let given = factor.approximations(&self.problem).next()?.numerator.real();
        let lifted = given.filtered(|monomial, _| exact.coefficient(monomial).is_some());
        (lifted.len() == exact.len()
            && closeness::distance(&exact.to_floats(), &lifted.to_floats()) < PRINTED_ERROR)
            .then_some(lifted)
    }
}

/// The monic factor as decimals, and whether they were computed in floating point.
pub(super) fn in_floating_point(factor: &Factor, lifted: Option<&Lifted>) -> (FieldPoly<Literal>, bool) {
    let source =
        lifted.filter(|_| factor.whole_parts.is_none()).and_then(|lifted| lifted.source_of(factor.poly()));
    let poly = source.clone().map_or_else(|| factor.value().into_owned(), FieldPoly::from);
    (
        poly.map(|value| Literal::rounded(&poly.real().monic_coefficient(value), DOUBLE_DIGITS)),
        source.is_some(),
    )
}
