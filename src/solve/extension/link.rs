//! Assigns the approximations of a rational factor to the pieces that the factor splits into.

use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::numeric::closeness::{distance, is_near, is_sure_root, misfit, mutual_misfit};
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
    whole.uses.iter().try_for_each(|&own| assign(problem, own, pieces, &floats, budget))
}

/// `floats` are the values of the `pieces`.
fn assign(
    problem: &Problem,
    Use { index, is_whole }: Use,
    pieces: &mut [Factor],
    floats: &[Poly<WideFloat>],
    budget: &Budget,
) -> Result<(), Stopped> {
    let given = problem.approximations[index].to_floats();
    let misfits = floats.iter().zip(0..).map(|(piece, at)| Ok((mutual_misfit(piece, &given, budget)?, at)));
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
    Ok(())
}

/// The approximations of `whole` that fit `half`: at least as well as they fit its conjugate, or too
/// well to be a coincidence.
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
        if error <= mutual_misfit(&mirror, &floats, budget)? || is_sure_root(error, given.digits()) {
            uses.push(Use { index, is_whole: own.degree() == floats.degree() });
        }
    }
    Ok(uses)
}

/// Gives each approximation to the factors that it is near, where nothing else tells what it stands for.
pub(super) fn by_closeness(
    problem: &Problem,
    factors: &mut [Factor],
    budget: &Budget,
) -> Result<(), Stopped> {
    let (whole, floats) =
        (problem.floats(), Vec::from_iter(factors.iter().map(|own| own.value().to_floats())));
    for (index, approximation) in problem.approximations.iter().enumerate() {
        let given = approximation.to_floats();
        // A root's error shows in the misfit about as many times as the polynomial has roots.
        let is_root = |error: f64, poly: &Poly<WideFloat>| {
            is_near(error)
                && is_sure_root(error / poly.degree().max(given.degree()) as f64, approximation.digits())
        };
        let mut is_used = is_root(misfit(&whole, &given, budget)?, &whole);
        for own in &floats {
            is_used = is_used
                || own.degree() == given.degree() && is_near(distance(own, &given))
                || is_root(mutual_misfit(own, &given, budget)?, own);
        }
        if is_used {
            assign(problem, Use { index, is_whole: false }, factors, &floats, budget)?;
        }
    }
    Ok(())
}
