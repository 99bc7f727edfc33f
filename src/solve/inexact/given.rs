//! The user's approximations: one more start for the fit, and a check that they are near the answer's factors.

use super::outcome::NearFactorization;
use crate::budget::{Budget, Stopped};
use crate::note::NoteKind;
use crate::numeric::structure::{Piece, real_pieces};
use crate::numeric::{Slice, closeness};
use crate::poly::Layout;
use crate::problem::{Approximation, Problem, names};

/// The approximations as real pieces, or none unless their degrees add up to the polynomial's.
/// Complex approximations are paired with their conjugates in one variable, and left out in several.
pub(super) fn pieces(problem: &Problem, layout: Layout, budget: &Budget) -> Result<Vec<Piece>, Stopped> {
    let all = &problem.approximations;
    if problem.given_degree() != problem.polynomial.degree().into() {
        return Ok(Vec::new());
    }
    let (real, complex): (Vec<_>, Vec<_>) = all.iter().partition(|each| each.numerator.is_real());
    let piece = |each: &&Approximation| {
        let floats = each.to_floats().into_layout(layout);
        let top = floats.largest_term().1;
        Piece::new(floats.map(|value| (*value / top).to_complex().re.into()), each.multiplicity)
    };
    let mut pieces: Vec<Piece> = real.iter().map(piece).collect();
    let Ok(variable) = problem.only_variable() else { return Ok(pieces) };
    let mut multiplicities: Vec<u32> = complex.iter().map(|each| each.multiplicity).collect();
    multiplicities.sort_unstable();
    multiplicities.dedup();
    for multiplicity in multiplicities {
        let mut roots = Vec::new();
        for each in complex.iter().filter(|each| each.multiplicity == multiplicity) {
            let slice = Slice::new(&each.to_floats(), variable);
            roots.extend(slice.map_or(Ok(Vec::new()), |slice| slice.roots(budget))?);
        }
        budget.spend(roots.len() * roots.len())?;
        pieces.extend(
            real_pieces(layout, variable, &roots).into_iter().map(|(poly, _)| Piece::new(poly, multiplicity)),
        );
    }
    Ok(pieces)
}

/// Records which approximations each factor accounts for. The answer fails unless that is most of them.
pub(super) fn link(
    problem: &Problem,
    answer: &mut NearFactorization,
    budget: &Budget,
) -> Result<(), Stopped> {
    let whole = problem.floats();
    let factors: Vec<_> = answer.factors.iter().map(|factor| factor.polynomial.parts().to_floats()).collect();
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
        let (given, degree) = (problem.given_degree(), problem.polynomial.degree());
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
