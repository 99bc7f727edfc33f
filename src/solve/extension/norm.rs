//! Factoring a polynomial over a number field by way of its norm, the rational product of all its conjugates.

use super::link;
use crate::algebraic::{Generators, NumberField, Over};
use crate::budget::Budget;
use crate::error::Result;
use crate::exact;
use crate::exact::trager::{self, FieldFactor};
use crate::number::{Fraction, Int, Literal};
use crate::poly::{FieldPoly, Polynomial};
use crate::problem::{Approximation, Problem};
use crate::solve::factors::{Factor, Method, unused};
use crate::solve::outcome::{Extension, Failure, Recovery};
use crate::solve::verify::Factorization;

/// Whether the conjugates of the approximations are known, as they are over Q(i) alone.
pub(in crate::solve) fn keeps_approximations(problem: &Problem) -> bool {
    problem.field.is_plain(&problem.exact())
}

/// The norm of the polynomial, with the norms of the approximations where their conjugates are known.
pub(in crate::solve) fn rational_problem(problem: &Problem, budget: &Budget) -> Result<Problem> {
    let mut rational = Problem::new(Polynomial::of_integers(
        problem.variables.clone(),
        exact::norm(&problem.exact(), budget)?,
    ))?;
    for given in problem.approximations.iter().filter(|_| keeps_approximations(problem)) {
        // The norm of a real approximation is its square.
        if given.numerator.is_rational() {
            rational
                .add(Approximation { multiplicity: given.multiplicity.saturating_mul(2), ..given.clone() });
            continue;
        }
        let (norm, digits) = (given.numerator.norm(budget)?, given.digits().unwrap_or(0));
        let literal = |value: &Int| {
            Literal::from_fraction(Fraction::new(value.clone(), norm.leading_coefficient().clone()), digits)
        };
        let product = Approximation::new(norm.map(literal), given.number, given.multiplicity)?;
        rational.add(Approximation { label: given.label.clone(), ..product });
    }
    Ok(rational)
}

/// The factors over the field of `problem`, from the irreducible factors of its `rational_problem`.
/// If they are to be split `over` R or C, a multiple of a rational polynomial keeps its rational factors.
pub(in crate::solve) fn descend(
    problem: &Problem,
    rational: Recovery,
    over: Over,
    budget: &Budget,
) -> Result<Recovery> {
    let exact = problem.exact();
    let stays_rational = over != Over::Rationals && exact.primitive().is_rational();
    let field = if stays_rational { &NumberField::default() } else { &problem.field };
    let outcome = match rational.failure() {
        Some(failure) => {
            Err(Failure { reason: failure.cause.into(), mismatch: None, ..failure.clone() }.into())
        }
        None => {
            let mut generators = problem.field.generators(&problem.variables, budget)?;
            let mut factors =
                factors_within(problem, &exact, field, rational.factors(), &mut generators, budget)?;
            match unsupported(problem, &rational, &mut factors, budget)? {
                None => Ok(Factorization::verify_over_field(problem, factors, generators.list, budget)?),
                Some(failure) => Err(failure.into()),
            }
        }
    };
    let recovery = Recovery::new(problem, rational.bound.clone(), outcome);
    let extension = Extension {
        over: Over::Rationals,
        field: field.clone(),
        rational,
        is_of_norm: true,
        steps: Vec::new(),
    };
    Ok(Recovery { extension: Some(extension.into()), ..recovery })
}

/// The factors over `field` that divide the `rational` factors of the norm: Trager's GCDs. What divides the factors that
/// are not proved irreducible stays in one cofactor.
fn factors_within(
    problem: &Problem,
    exact: &FieldPoly,
    field: &NumberField,
    rational: &[Factor],
    generators: &mut Generators,
    budget: &Budget,
) -> Result<Vec<Factor>> {
    let mut factor = |poly, found| Factor::over_field(problem, (field, poly), found, generators, budget);
    let (proved, unproved): (Vec<&Factor>, Vec<&Factor>) =
        rational.iter().partition(|whole| whole.irreducible == Some(true));
    let wholes: Vec<_> = proved.iter().map(|whole| (whole.poly(), whole.multiplicity)).collect();
    let found = trager::factors_within(exact, field.basis(), &wholes, budget)?;
    let rest = (!unproved.is_empty()).then(|| trager::cofactor(exact, &found, budget)).transpose()?;
    let mut factors = Vec::new();
    for FieldFactor { poly, multiplicity, whole } in found {
        let own = factor(poly, (multiplicity, proved[whole].method))?;
        let uses = link::of_half(problem, proved[whole], &own, budget)?;
        factors.push(Factor { irreducible: Some(true), uses, ..own });
    }
    if let Some(rest) = rest.filter(|rest| rest.degree() > 0) {
        let uses = unproved.iter().flat_map(|whole| whole.uses.clone()).collect();
        factors.push(Factor { uses, ..factor(rest, (1, Method::Cofactor))? });
    }
    Ok(factors)
}

/// The failure, if the approximations are not of `factors`. Those that had no part in the norm are assigned here.
fn unsupported(
    problem: &Problem,
    rational: &Recovery,
    factors: &mut [Factor],
    budget: &Budget,
) -> Result<Option<Failure>> {
    let used = |factors: &[Factor]| problem.approximations.len() - unused(problem, factors).len();
    let (cause, help) = if keeps_approximations(problem) {
        // Conjugates of the factors fit the norm as well as the factors do, so at least half must fit these too.
        if 2 * used(factors) >= used(rational.factors()) {
            return Ok(None);
        }
        (
            "the approximations are near the conjugates of factors, and not the factors",
            "check the signs of their imaginary parts",
        )
    } else {
        link::by_closeness(problem, factors, budget)?;
        if 2 * used(factors) > problem.approximations.len() || problem.approximations.is_empty() {
            return Ok(None);
        }
        (
            "the approximations are near no factors of the polynomial",
            "check that they belong to it, and the signs of its radicals",
        )
    };
    let (reason, help) = (cause.into(), help.into());
    Ok(Some(Failure {
        reason,
        cause,
        help,
        setting: None,
        places_needed: 0,
        was_stopped: false,
        mismatch: None,
    }))
}

/// The polynomial as its own only factor.
pub(in crate::solve) fn undivided(problem: &Problem) -> Recovery {
    let verified = || {
        let (budget, poly) = (&Budget::unlimited(), problem.exact().primitive());
        let mut generators = problem.field.generators(&problem.variables, budget)?;
        let whole = (poly.degree() > 0).then(|| {
            Factor::over_field(
                problem,
                (&problem.field, poly),
                (1, Method::Cofactor),
                &mut generators,
                budget,
            )
        });
        Factorization::verify_over_field(problem, Vec::from_iter(whole.transpose()?), generators.list, budget)
    };
    Recovery::new(problem, Int::ONE, Ok(verified().expect("a polynomial is its own product")))
}
