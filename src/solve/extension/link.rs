//! Assigns the approximations of a rational factor to the pieces that the factor splits into.

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::numeric::closeness::{is_near, is_sure, mutual_misfit};
use crate::poly::Poly;
use crate::problem::Problem;
use crate::solve::factors::{Factor, Use};

/// Gives each approximation of `whole` to the nearest piece, and to further near pieces if it is their product.
pub(super) fn share(
    problem: &Problem,
    whole: &Factor,
    pieces: &mut [Factor],
    budget: &Budget,
) -> Result<(), Stopped> {
    let floats: Vec<Poly<WideFloat>> = pieces.iter().map(|piece| piece.value().to_floats()).collect();
    for &Use { index, is_whole } in &whole.uses {
        let given = problem.approximations[index].to_floats();
        let misfits =
            floats.iter().zip(0..).map(|(piece, at)| Ok((mutual_misfit(piece, &given, budget)?, at)));
        let mut ranked: Vec<(f64, usize)> = misfits.collect::<Result<_, Stopped>>()?;
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut covered = 0;
        for (misfit, at) in ranked {
            if covered >= given.degree() || covered > 0 && !is_whole && !is_near(misfit) {
                break;
            }
            covered += floats[at].degree();
            pieces[at].uses.push(Use { index, is_whole: floats[at].degree() == given.degree() });
        }
    }
    Ok(())
}

/// The approximations of `whole` that fit `half`: at least as well as they fit its conjugate, or too
/// well for chance.
pub(super) fn of_half(
    problem: &Problem,
    whole: &Factor,
    half: &Factor,
    budget: &Budget,
) -> Result<Vec<Use>, Stopped> {
    let (own, mut uses) = (half.value().to_floats(), Vec::new());
    let mirror = own.map(|value| value.conjugate());
    for &Use { index, .. } in &whole.uses {
        let given = &problem.approximations[index];
        let floats = given.to_floats();
        let error = mutual_misfit(&own, &floats, budget)?;
        if error <= mutual_misfit(&mirror, &floats, budget)? || is_sure(error, 2, given.digits()) {
            uses.push(Use { index, is_whole: own.degree() == floats.degree() });
        }
    }
    Ok(uses)
}
