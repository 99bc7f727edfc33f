//! The check that the user's approximations are near the factors of the answer.

use crate::budget::{Budget, Stopped};
use crate::note::NoteKind;
use crate::numeric::closeness;
use crate::poly::Polynomial;
use crate::problem::{Problem, names};
use crate::solve::inexact::outcome::NearFactorization;

/// Records which approximations each factor accounts for. The answer fails unless that is most of them.
pub(in crate::solve::inexact) fn link(
    problem: &Problem,
    typed: &Polynomial,
    answer: &mut NearFactorization,
    budget: &Budget,
) -> Result<(), Stopped> {
    let whole = typed.parts().to_floats();
    let factors: Vec<_> = answer.factors.iter().map(|factor| factor.value().parts().to_floats()).collect();
    let mut unrelated = Vec::new();
    for approximation in &problem.approximations {
        let own = approximation.to_floats();
        let mut misfits = Vec::new();
        for factor in &factors {
            misfits.push(closeness::mutual_misfit(factor, &own, budget)?);
        }
        // The computed copies of a multiple root scatter far from it, and are still roots of the polynomial.
        let is_root = closeness::is_near(closeness::misfit(&whole, &own, budget)?);
        let nearest = (0..factors.len()).min_by(|&a, &b| misfits[a].total_cmp(&misfits[b]));
        let Some(nearest) = nearest.filter(|&nearest| is_root || closeness::is_near(misfits[nearest])) else {
            unrelated.push(approximation);
            continue;
        };
        let is_product = factors[nearest].degree() < own.degree();
        let is_part = |index: usize| {
            is_product && factors[index].degree() < own.degree() && closeness::is_near(misfits[index])
        };
        for index in (0..factors.len()).filter(|&index| index == nearest || is_part(index)) {
            answer.factors[index].from.push(approximation.number);
        }
    }
    if unrelated.is_empty() {
        let (given, degree) = (problem.given_degree(), typed.degree());
        if given > degree.into() {
            let note =
                format!("the approximations have degree {given} in all, and the polynomial only {degree}");
            answer.notes.add(NoteKind::Corrected, note);
        }
        return Ok(());
    }
    let (count, names) = (unrelated.len(), names(unrelated));
    let reason =
        format!("{names} {} near no factor of the polynomial", if count == 1 { "is" } else { "are" });
    if 2 * count >= problem.approximations.len() {
        answer.failure = Some(reason);
    } else {
        answer.notes.add(NoteKind::Unused, reason);
    }
    Ok(())
}
