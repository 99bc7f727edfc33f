//! What an explanation shows beyond the trace: the inputs, their roots, and other numbers of digits.

use super::factors::Factor;
use super::outcome::Recovery;
use super::trace::{Explanation, NumberWorking, PLOTTED_ROOTS, SweepStop, Working};
use crate::budget::Budget;
use crate::number::continued::best::Radius;
use crate::number::{Fraction, Int, Literal, WideFloat};
use crate::numeric::Slice;
use crate::poly::{FieldPoly, Poly, Polynomial, decimal_text};
use crate::problem::{Approximation, Problem};

/// The sweep solves the problem again for each number of digits up to this, so it is only for small problems.
const SWEEP_DIGITS: u32 = 17;
const SWEEP_TERMS: usize = 2_000;
const SWEEP_WORK: u64 = 300_000_000;
const SHOWN_TERMS: usize = 6;
/// The longest decimal that is shown. Printed doubles have no more digits.
const SHOWN_DIGITS: u32 = 20;

/// `solve` recovers another problem in the way that gave `result`.
pub(super) fn explanation(
    problem: &Problem,
    result: &Recovery,
    working: Working,
    solve: impl Fn(&Problem, &Budget) -> Recovery,
    clock: &Budget,
) -> Explanation {
    let bound = &result.bound;
    // The coefficient with the largest denominator has the longest continued fraction.
    let coefficient = working.attempts.first().and_then(|attempt| {
        let row = attempt.rows.iter().rev().max_by_key(|row| &row.fraction.denominator)?;
        Some((attempt.input, row.monomial.clone(), NumberWorking::new(&row.value, bound)))
    });
    Explanation {
        polynomial: problem.polynomial.clone(),
        was_lifted: None,
        inputs: problem.approximations.iter().map(|given| (given.name(), text(problem, given))).collect(),
        allowed_error: Radius::Paper.at(bound),
        coefficient,
        roots: roots(problem, result.factors(), clock).unwrap_or_default(),
        sweep: if problem.polynomial.primitive.len() <= SWEEP_TERMS {
            sweep(problem, result, solve, clock)
        } else {
            Vec::new()
        },
        working,
    }
}

/// The coefficients of `given` as decimals of `digits` digits, or of as many as were written.
fn decimals(given: &Approximation, digits: Option<u32>) -> FieldPoly<Literal> {
    given.numerator.map_parts(|part| {
        let term = |(monomial, numerator): &(_, Int)| {
            let value = Fraction::new(numerator.clone(), given.denominator.clone());
            let written = given.precisions.parts.iter().filter_map(|part| part.coefficient(monomial));
            let written = written.map(|precision| precision.digits.min(SHOWN_DIGITS)).max();
            let literal = match written.map(|written| digits.map_or(written, |digits| digits.min(written))) {
                Some(digits) => Literal::rounded(&value, digits),
                None => Literal::from_fraction(value.reduced(), 0),
            };
            (monomial.clone(), literal)
        };
        Poly { layout: part.layout, terms: part.terms.iter().map(term).collect() }
    })
}

/// The same for a rational factor, made monic.
fn rounded_factor(factor: &Factor, digits: u32) -> FieldPoly<Literal> {
    let poly = factor.poly();
    poly.map(|value| Literal::rounded(&poly.monic_coefficient(value), digits)).into()
}

/// The first terms of `given`, as a report shows them.
fn text(problem: &Problem, given: &Approximation) -> String {
    let decimals = decimals(given, None);
    let [real, imaginary] = [0, 1].map(|part| decimals.part(part)).map(|part| {
        let shown = Poly { layout: part.layout, terms: part.terms[..part.len().min(SHOWN_TERMS)].to_vec() };
        let text = decimal_text(&problem.polynomial.variables, &shown.into());
        if part.len() > SHOWN_TERMS { text + " + ..." } else { text }
    });
    let text = if given.numerator.is_rational() { real } else { format!("{real} + ({imaginary})*i") };
    if given.multiplicity == 1 { text } else { format!("({text})^{}", given.multiplicity) }
}

/// In one variable: the roots of the approximations, each with the nearest of the factors that it led to.
fn roots(problem: &Problem, factors: &[Factor], clock: &Budget) -> Option<Vec<(WideFloat, Option<usize>)>> {
    let variable = problem.only_variable().ok()?;
    if problem.approximations.iter().map(|given| given.numerator.degree()).sum::<u64>() > PLOTTED_ROOTS {
        return None;
    }

    let mut roots = Vec::new();
    for (index, given) in problem.approximations.iter().enumerate() {
        let owners = factors
            .iter()
            .enumerate()
            .filter(|(_, factor)| factor.uses.iter().any(|each| each.index == index));
        let owners: Vec<_> =
            owners.filter_map(|(at, factor)| Some((at, Slice::of_exact(factor.poly(), variable)?))).collect();
        for root in Slice::new(&given.numerator.to_floats(), variable)?.roots(clock).ok()? {
            let nearest = owners
                .iter()
                .min_by(|a, b| a.1.distance_to_root(root).total_cmp(&b.1.distance_to_root(root)));
            roots.push((root, nearest.map(|owner| owner.0)));
        }
    }
    Some(roots)
}

/// Solves the problem again with the factors given to 1, 2, ... digits. Exact factors can be rounded
/// to any number of digits, and approximations only to fewer than they have.
fn sweep(
    problem: &Problem,
    result: &Recovery,
    solve: impl Fn(&Problem, &Budget) -> Recovery,
    clock: &Budget,
) -> Vec<SweepStop> {
    let exact = result
        .factorization()
        .map(|verified| verified.factors())
        .filter(|factors| factors.iter().flat_map(|factor| &factor.uses).all(|each| each.is_whole));
    let written = problem.approximations.iter().filter_map(Approximation::digits).max();
    let most = if exact.is_some() { SWEEP_DIGITS } else { written.unwrap_or(0).min(SWEEP_DIGITS) };
    let stop = |digits: u32| {
        let rounded: Vec<(FieldPoly<Literal>, u32)> = match exact {
            Some(factors) => {
                factors.iter().map(|factor| (rounded_factor(factor, digits), factor.multiplicity)).collect()
            }
            None => problem
                .approximations
                .iter()
                .map(|given| (decimals(given, Some(digits)), given.multiplicity))
                .collect(),
        };
        let mut trial = Problem::new(problem.polynomial.clone()).ok()?;
        for ((parts, multiplicity), number) in rounded.into_iter().zip(1..) {
            trial.add(Approximation::new(parts, number, multiplicity).ok()?);
        }
        clock.poll().ok()?;
        let again = solve(&trial, &clock.with_work(SWEEP_WORK));
        // A product that is exact but coarser is not the same answer.
        let is_same = result.outcome.is_err() || result.factors().len() == again.factors().len();
        let method = again.factors().iter().map(|factor| factor.method).max().filter(|_| is_same);
        Some(SweepStop { digits, sample: text(&trial, trial.approximations.first()?), method })
    };
    (1..=most).map_while(stop).collect()
}

/// For a factorization that the exact search found alone.
pub(super) fn without_approximations(polynomial: &Polynomial) -> Explanation {
    let allowed_error = Radius::Paper.at(polynomial.primitive.leading_coefficient());
    let (inputs, working, roots, sweep) = Default::default();
    Explanation {
        polynomial: polynomial.clone(),
        was_lifted: Some(false),
        inputs,
        allowed_error,
        working,
        coefficient: None,
        roots,
        sweep,
    }
}
