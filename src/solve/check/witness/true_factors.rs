//! The factor of the polynomial, over Q, R or C, that each approximation stands for.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::WideFloat;
use crate::numeric::{Newton, Slice, Start, times_linear};
use crate::poly::Poly;
use crate::problem::{Approximation, Problem};
use crate::solve::check::roots::pairing::nearest_first;
use crate::solve::check::roots::truth::TrueRoots;
use crate::solve::factors::{Factor, wholes};

/// From two digits, ten take three or four steps of Gauss-Newton.
const NEWTON_STEPS: usize = 10;
/// Ten digits, which is well within the default tolerance of 1e-6.
const REFINED_BITS: f64 = 34.0;

/// A true factor for each approximation, at any scale.
type Targets = Vec<Poly<WideFloat>>;

/// The `recovered` factors if they match as wholes, and else those over C that are nearest to the inputs.
pub(super) fn true_factors(
    problem: &Problem,
    recovered: &[Factor],
    roots: Option<&TrueRoots>,
    budget: &Budget,
) -> Result<Option<Targets>> {
    let exact: Option<Vec<_>> = wholes(problem, recovered).into_iter().collect();
    if let Some(exact) = exact.filter(|_| recovered.iter().all(|factor| factor.is_as_given(problem))) {
        return Ok(Some(exact.into_iter().map(|factor| factor.value().to_floats()).collect()));
    }
    match problem.only_variable() {
        _ if problem.given_degree() != problem.polynomial.degree().into() => Ok(None),
        Ok(variable) => match roots {
            Some(roots) => from_roots(problem, variable, roots, budget),
            None => from_roots(problem, variable, &TrueRoots::new(problem, recovered, budget)?, budget),
        },
        Err(_) if problem.irrational.is_some() => Ok(None),
        Err(_) => Ok(refined(problem, budget)),
    }
}

/// For each approximation, the product over the true roots that its own roots are paired with.
fn from_roots(
    problem: &Problem,
    variable: usize,
    truth: &TrueRoots,
    budget: &Budget,
) -> Result<Option<Targets>> {
    let true_roots: Vec<_> = truth.copies()?.into_iter().map(|index| truth.roots[index].value).collect();
    let (mut roots, mut first_copies) = (Vec::new(), Vec::new());
    for given in &problem.approximations {
        let Some(own) = Slice::new(&given.to_floats(), variable) else { return Ok(None) };
        let own = own.roots(budget)?;
        first_copies.push(roots.len()..roots.len() + own.len());
        roots.extend(own.repeat(given.multiplicity as usize));
    }
    if roots.len() != true_roots.len() {
        return Ok(None);
    }
    let partners = nearest_first(&roots, &true_roots, budget)?;
    let factor = |own: std::ops::Range<usize>| {
        let mut coefficients = vec![WideFloat::ONE];
        partners[own].iter().for_each(|&partner| times_linear(&mut coefficients, true_roots[partner]));
        Poly::univariate(problem.layout(), variable, &coefficients)
    };
    Ok(Some(first_copies.into_iter().map(factor).collect()))
}

/// The true factors by Gauss-Newton, which takes real approximations only.
fn refined(problem: &Problem, budget: &Budget) -> Option<Targets> {
    let start = |given: &Approximation| {
        let floats = Some(given.to_floats()).filter(|_| given.numerator.is_rational())?;
        let largest = floats.largest_term().1;
        Some(Start {
            poly: floats.map(|&value| (value / largest).to_complex().re),
            multiplicity: given.multiplicity,
        })
    };
    let starts: Vec<_> = problem.approximations.iter().map(start).collect::<Option<_>>()?;
    let poly = &problem.polynomial.primitive;
    let mut newton = Newton::new(poly, &starts, vec![poly.layout.one()], budget).ok()?;
    for _ in 0..NEWTON_STEPS {
        let [likely_error, _] = newton.step().ok()??;
        if likely_error < -REFINED_BITS {
            return Some(newton.factors().0.iter().map(Poly::to_floats).collect());
        }
    }
    None
}
