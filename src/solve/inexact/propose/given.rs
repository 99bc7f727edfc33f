//! The user's approximations, as one more structure to fit.

use std::collections::BTreeSet;

use crate::budget::{Budget, Stopped};
use crate::numeric::roots_along;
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
    if let Some(variable) = target.only_variable() {
        for multiplicity in BTreeSet::from_iter(complex.iter().map(|each| each.multiplicity)) {
            let mut roots = Vec::new();
            for each in complex.iter().filter(|each| each.multiplicity == multiplicity) {
                roots.extend(roots_along(&each.to_floats(), variable, budget)?);
            }
            budget.spend(roots.len() * roots.len())?;
            let paired = least_factors(layout, variable, &roots, true);
            polys.extend(paired.into_iter().map(|(poly, _)| (poly, multiplicity)));
        }
    }
    Ok(polys
        .iter()
        .map(|(poly, multiplicity)| Piece::new(target.scaling.apply(poly), *multiplicity))
        .collect())
}
