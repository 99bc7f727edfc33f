//! Every way in which the answer departs from the input.

use crate::note::{NoteKind, Notes};
use crate::poly::{Monomial, Poly};
use crate::problem::{Approximation, Problem, names};
use crate::solve::factors::{Factor, Method, unused};

pub(super) fn note_departures(problem: &Problem, factors: &[Factor], notes: &mut Notes) {
    let unused = unused(problem, factors);
    if !unused.is_empty() {
        let names = names(unused.into_iter().map(|index| &problem.approximations[index]));
        notes.add(NoteKind::Unused, format!("left unused, as near no factor: {names}"));
    }
    for (factor, number) in factors.iter().zip(1..) {
        let given = || factor.approximations(problem);
        for each in factor.uses.iter().filter(|each| each.is_whole) {
            for note in changed_terms(problem, &problem.approximations[each.index], factor.poly()) {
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
            notes.add(NoteKind::Grouped, format!("{}: {how} {number}", names(given())));
        }
    }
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
