//! Every way in which the answer departs from the input.

use crate::note::{NoteKind, Notes};
use crate::number::WideFloat;
use crate::poly::{Monomial, Poly};
use crate::problem::{Approximation, HalfUnits, Problem, names};
use crate::solve::factors::{Factor, Method, unused, wholes};

/// Solvers print more digits than they get right. This is what `check` allows them by default.
const SOLVER_ERROR: f64 = 1e-6;

pub(super) fn note_departures(problem: &Problem, factors: &[Factor], notes: &mut Notes) {
    let unused = unused(problem, factors);
    if unused.is_empty() {
        if let Some(note) = wrong_constant(problem, factors) {
            notes.add(NoteKind::Corrected, note);
        }
    } else {
        let names = names(unused.into_iter().map(|index| &problem.approximations[index]));
        notes.add(NoteKind::Unused, format!("left unused, as near no factor: {names}"));
    }
    for (factor, number) in factors.iter().zip(1..) {
        let given = || factor.approximations(problem);
        for each in factor.uses.iter().filter(|each| each.is_whole) {
            for note in changed_terms(problem, &problem.approximations[each.index], &factor.support()) {
                notes.add(NoteKind::Corrected, note);
            }
        }
        if let Some(stated) =
            factor.stated_multiplicity(problem).filter(|&stated| stated != u64::from(factor.multiplicity))
        {
            let note =
                format!("{}: the multiplicity is {}, not {stated}", names(given()), factor.multiplicity);
            notes.add(NoteKind::Corrected, note);
        }
        if factor.uses.is_empty() {
            notes.add(
                NoteKind::Corrected,
                format!("factor {number} had no approximation, and was found by division"),
            );
        } else if let Some(how) = grouping(problem, factor) {
            notes.add(NoteKind::Grouped, format!("{}: {how} {number}", names(given())));
        }
    }
}

/// What the inputs of `factor` are, if each approximates only a part of it.
fn grouping(problem: &Problem, factor: &Factor) -> Option<&'static str> {
    let (degree, is_irrational) = (factor.polynomial.degree(), factor.whole_parts.is_some());
    let is_group =
        matches!(factor.method, Method::Modular | Method::Grouped) || is_irrational && factor.uses.len() > 1;
    if !is_group || degree <= 1 || factor.uses.iter().any(|each| each.is_whole) {
        return None;
    }
    let given: u64 = factor.approximations(problem).map(|each| each.numerator.degree()).sum();
    Some(if given < degree {
        "only part of the irreducible factor"
    } else if is_irrational {
        "a factor only as a group, which is factor"
    } else {
        "rational only as a group, which is factor"
    })
}

/// A note if the stated constant does not give the polynomial's leading coefficient, within the printed digits.
/// It can be judged only if every factor was given as often as it occurs.
fn wrong_constant(problem: &Problem, factors: &[Factor]) -> Option<String> {
    if !problem.states_constant || !factors.iter().all(|factor| factor.is_as_given(problem)) {
        return None;
    }
    let half_units = HalfUnits::new(problem);
    let (mut degree, mut slack) = (0, 1.0 + SOLVER_ERROR);
    let mut leading = |given: &Approximation, exact: Option<&Factor>| {
        let values = given.to_floats();
        // Noise may stand before the term that leads the exact factor.
        let lead = &exact.map_or(values.lead().clone(), |exact| exact.support().lead().clone());
        let value = *values.coefficient(lead)?;
        let half_unit = half_units.of(given).coefficient(lead).copied().unwrap_or_default();
        degree += u128::from(values.layout.degree(lead)) * u128::from(given.multiplicity);
        slack *= (1.0 + (half_unit / value).magnitude()).powf(given.multiplicity.into());
        Some(value.pow(given.multiplicity))
    };
    let stated: WideFloat =
        problem.constants.iter().map(|each| leading(each, None)).product::<Option<_>>()?;
    let given =
        problem.approximations.iter().zip(wholes(problem, factors)).map(|(each, exact)| leading(each, exact));
    let needed = problem.leading_float() / given.product::<Option<_>>()?;
    let is_wrong = (needed / stated - WideFloat::ONE).magnitude() > slack - 1.0;
    (is_wrong && degree == problem.polynomial.degree().into()).then(|| {
        format!("the constant for the factors as given is {}, not {}", needed.to_text(), stated.to_text())
    })
}

/// Notes on the terms that only one of `given` and `exact` has.
fn changed_terms(problem: &Problem, given: &Approximation, exact: &Poly) -> Vec<String> {
    if given.numerator.is_rational() && given.numerator.real().monomials().eq(exact.monomials()) {
        return Vec::new();
    }
    let floats = given.numerator.to_floats();
    let dropped: Vec<_> =
        floats.monomials().filter(|monomial| exact.coefficient(monomial).is_none()).collect();
    let added: Vec<_> = exact.monomials().filter(|monomial| floats.coefficient(monomial).is_none()).collect();
    let listed = |monomials: Vec<&Monomial>| {
        let mut terms =
            Vec::from_iter(monomials.iter().map(|own| problem.polynomial.monomial_text(exact.layout, own)));
        let constant = terms.pop_if(|last| last == "1").map(|_| "the constant term".to_string());
        let plural = if terms.len() > 1 { "s" } else { "" };
        let others = (!terms.is_empty()).then(|| format!("the term{plural} in {}", terms.join(", ")));
        others.into_iter().chain(constant).reduce(|others, constant| format!("{others}, and {constant}"))
    };
    let dropped =
        listed(dropped).map(|terms| format!("dropped {terms}, which the exact factor does not have"));
    let added = listed(added).map(|terms| format!("added {terms}, which the exact factor has"));
    dropped.into_iter().chain(added).map(|change| format!("{}: {change}", given.name())).collect()
}
