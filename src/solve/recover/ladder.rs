//! The ladder: each rung takes the approximations that the ones below could not use.

use super::input::Input;
use super::progress::Progress;
use super::round::Rounder;
use super::{group, refine};
use crate::budget::Stopped;
use crate::solve::factorization::{Found, Use, merge};

/// The lowest candidate for each input, if each has one. This is all that good input needs.
pub(crate) fn round_all(inputs: &[Input], rounder: &Rounder) -> Option<Vec<Found>> {
    let mut found = Vec::with_capacity(inputs.len());
    for (index, input) in inputs.iter().enumerate() {
        let (poly, method) = rounder.candidates(index, input).next()?;
        merge(&mut found, Found::new(poly, input.given.multiplicity, method, &[index]));
    }
    Some(found)
}

/// Rounds and refines; with `may_search`, goes on to the exact search.
/// A rung that runs out of budget does not keep the next from trying.
pub(crate) fn climb(progress: &mut Progress, rounder: &Rounder, may_search: bool) -> Result<(), Stopped> {
    progress.trace.record(|working| working.attempts.clear());
    let budget = progress.budget;
    let rounded = budget.sparing(|| round_each(progress, rounder));
    let refined = budget.sparing(|| refine::refine(progress));
    let regrouped = if may_search { group::regroup(progress) } else { Ok(()) };
    rounded.and(refined).and(regrouped)
}

fn round_each(progress: &mut Progress, rounder: &Rounder) -> Result<(), Stopped> {
    // Low degrees first, so that a power is not mistaken for a factor.
    let inputs = progress.inputs;
    let mut order: Vec<usize> = (0..inputs.len()).collect();
    order.sort_by_key(|&index| inputs[index].floats().degree());
    for index in order {
        let mut rejected = None;
        for (poly, method) in rounder.candidates(index, &inputs[index]) {
            if rejected.as_ref() != Some(&poly)
                && progress.take(Found::new(poly.clone(), 1, method, &[index]))?
            {
                break;
            }
            progress.trace.reject_latest(index);
            rejected = Some(poly);
        }
    }
    // An irrational root may round to its rational neighbour: a factor keeps only its nearest inputs.
    for factor in progress.found.iter_mut().filter(|factor| factor.uses.len() > factor.multiplicity as usize)
    {
        let distance = |each: &Use| inputs[each.index].distance_to(&factor.poly);
        // Floats that are not negative sort as their bits do.
        factor.uses.sort_by_cached_key(|each| distance(each).to_bits());
        factor.uses.truncate(factor.multiplicity as usize);
    }
    Ok(())
}
