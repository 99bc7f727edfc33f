//! Every way in which the answer departs from the input.

use crate::error::abridged;
use crate::poly::{Monomial, Poly};
use crate::problem::{Approximation, Problem};
use crate::solve::factorization::{Factor, Method};
use crate::solve::verify::Factorization;

/// The approximations that no factor came from.
pub(crate) fn unused<'p>(problem: &'p Problem, factors: &[Factor]) -> Vec<&'p Approximation> {
    let mut is_used = vec![false; problem.approximations.len()];
    factors.iter().flat_map(|factor| &factor.uses).for_each(|each| is_used[each.index] = true);
    problem
        .approximations
        .iter()
        .zip(is_used)
        .filter(|(_, used)| !used)
        .map(|(approximation, _)| approximation)
        .collect()
}

pub(crate) fn names<'p>(approximations: impl IntoIterator<Item = &'p Approximation>) -> String {
    let approximations: Vec<_> = approximations.into_iter().collect();
    if approximations.len() > 1 && approximations.iter().all(|each| each.label.is_none()) {
        return format!(
            "inputs {}",
            approximations.iter().map(|each| each.number.to_string()).collect::<Vec<_>>().join(", ")
        );
    }
    approximations.iter().map(|each| each.name()).collect::<Vec<_>>().join(", ")
}

/// What to call the coefficient of the monomial `term`.
pub(crate) fn coefficient_name(term: &str) -> String {
    if term == "1" {
        "the constant term".into()
    } else {
        format!("the coefficient of {}", abridged(term, 30))
    }
}

/// How often the whole approximations of `factor` say that it occurs, if it has only those.
pub(crate) fn stated_multiplicity(problem: &Problem, factor: &Factor) -> Option<u64> {
    let stated = factor
        .uses
        .iter()
        .map(|each| each.is_whole.then(|| u64::from(problem.approximations[each.index].multiplicity)));
    stated.sum::<Option<u64>>().filter(|&stated| stated > 0)
}

pub(crate) fn departures(problem: &Problem, factorization: &Factorization) -> Vec<String> {
    let (factors, mut notes) = (factorization.factors(), Vec::new());
    let unused = unused(problem, factors);
    if !unused.is_empty() {
        notes.push(format!("left unused, as near no factor: {}", names(unused)));
    }
    for (factor, number) in factors.iter().zip(1..) {
        let given = || factor.uses.iter().map(|each| &problem.approximations[each.index]);
        for each in factor.uses.iter().filter(|each| each.is_whole) {
            notes.extend(changed_terms(
                problem,
                &problem.approximations[each.index],
                &factor.polynomial.primitive,
            ));
        }
        if let Some(stated) =
            stated_multiplicity(problem, factor).filter(|&stated| stated != u64::from(factor.multiplicity))
        {
            notes.push(format!(
                "{}: the multiplicity is {}, not {stated}",
                names(given()),
                factor.multiplicity
            ));
        }
        if factor.uses.is_empty() {
            notes.push(format!("factor {number} had no approximation, and was found by division"));
        } else if factor.method == Method::Modular
            && factor.polynomial.degree() > 1
            && factor.uses.iter().all(|each| !each.is_whole)
        {
            let is_partial =
                given().map(|each| each.numerator.degree()).sum::<u64>() < factor.polynomial.degree();
            let how = if is_partial {
                "only part of the irreducible factor"
            } else {
                "rational only as a group, which is factor"
            };
            notes.push(format!("{}: {how} {number}", names(given())));
        }
    }
    notes
}

fn changed_terms(problem: &Problem, given: &Approximation, exact: &Poly) -> Vec<String> {
    if given.numerator.is_real() && given.numerator.real.monomials().eq(exact.monomials()) {
        return Vec::new();
    }
    let floats = given.numerator.to_floats();
    let dropped: Vec<_> =
        floats.monomials().filter(|monomial| exact.coefficient(monomial).is_none()).collect();
    let added: Vec<_> = exact.monomials().filter(|monomial| floats.coefficient(monomial).is_none()).collect();
    let note = |(what, monomials): (&str, Vec<&Monomial>)| {
        let terms: Vec<_> = monomials
            .iter()
            .map(|monomial| problem.polynomial.monomial_text(exact.layout, monomial))
            .collect();
        (!terms.is_empty()).then(|| format!("{}: {what} {}", given.name(), terms.join(", ")))
    };
    [("dropped as noise the terms in", dropped), ("added the missing terms in", added)]
        .into_iter()
        .filter_map(note)
        .collect()
}
