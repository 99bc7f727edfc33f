//! The user's approximations, as one more structure to fit.

use crate::budget::{Budget, Stopped};
use crate::numeric::Slice;
use crate::numeric::structure::{Piece, Target, least_factors};
use crate::problem::Approximation;

/// The approximations in the variables of `target`. If that is real, complex ones are paired with their conjugates
/// in one variable, and left out in several.
pub(super) fn pieces(all: &[Approximation], target: &Target, budget: &Budget) -> Result<Vec<Piece>, Stopped> {
    if all.iter().map(Approximation::degree_with_multiplicity).sum::<u128>() != target.poly.degree().into() {
        return Ok(Vec::new());
    }
    let layout = target.poly.layout;
    let (usable, complex): (Vec<_>, Vec<_>) =
        all.iter().partition(|each| each.numerator.is_rational() || !target.is_real());
    let floats = |each: &&Approximation| {
        let floats = each.to_floats().into_layout(layout);
        let top = floats.largest_term().1;
        (floats.map(|value| (*value / top).to_complex().into()), each.multiplicity)
    };
    let mut polys: Vec<_> = usable.iter().map(floats).collect();
    let mut multiplicities: Vec<u32> = complex.iter().map(|each| each.multiplicity).collect();
    multiplicities.sort_unstable();
    multiplicities.dedup();
    for (multiplicity, variable) in
        multiplicities.into_iter().filter_map(|each| Some((each, target.only_variable()?)))
    {
        let mut roots = Vec::new();
        for each in complex.iter().filter(|each| each.multiplicity == multiplicity) {
            let slice = Slice::new(&each.to_floats(), variable);
            roots.extend(slice.map_or(Ok(Vec::new()), |slice| slice.roots(budget))?);
        }
        budget.spend(roots.len() * roots.len())?;
        polys.extend(
            least_factors(layout, variable, &roots, true).into_iter().map(|(poly, _)| (poly, multiplicity)),
        );
    }
    Ok(polys
        .iter()
        .map(|(poly, multiplicity)| Piece::new(target.scaling.apply(poly), *multiplicity))
        .collect())
}
