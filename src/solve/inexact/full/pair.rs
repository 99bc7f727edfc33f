//! The full route for a quotient: two polynomials fitted together, with one factor in common.

use super::fitter::{Fitter, search_shapes};
use super::starts::visit_common_factors;
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::numeric::structure::Target;
use crate::solve::inexact::candidate::Candidate;
use crate::solve::inexact::luck::is_significant;
use crate::solve::inexact::noise::{Noise, NoiseShape};
use crate::solve::inexact::reading::CoreReading;

/// With more terms than this, trying every shape of noise takes longer than the search itself should.
const MANY_TERMS: usize = 32;

/// Adds to `found` as it goes. A candidate that fits without evidence gets a score of 0. Neither core is constant.
pub(in crate::solve::inexact) fn search_pair(
    readings: &[CoreReading; 2],
    shapes: &[Vec<Noise>; 2],
    tolerance: Option<f64>,
    budget: &Budget,
    found: &mut Vec<Candidate>,
) -> Result<(), Stopped> {
    let higher = usize::from(readings[1].core.degree() > readings[0].core.degree());
    if readings[higher].core.degree() > limits::INEXACT_DEGREE {
        return Err(Stopped::Limit);
    }
    let mut kinds =
        vec![NoiseShape::Printed, NoiseShape::Outline, NoiseShape::Uniform, NoiseShape::OwnDigits];
    kinds.retain(|kind| {
        shapes.iter().flatten().any(|noise| noise.shape == *kind)
            || tolerance.is_some() && *kind == NoiseShape::Uniform
    });
    // A tolerance is on the 2-norm, and that is the natural measure too where the terms are alike in size.
    let is_flat = tolerance.is_some()
        || readings.iter().all(CoreReading::is_flat) && readings[higher].core.len() > MANY_TERMS;
    kinds.sort_by_key(|kind| is_flat && *kind != NoiseShape::Uniform);
    search_shapes(kinds, |shape| {
        let of_shape =
            |own: &Vec<Noise>| own.iter().find(|noise| noise.shape == shape).unwrap_or(&own[0]).clone();
        let mut noises = shapes.each_ref().map(of_shape);
        let relative = noises[0].relative(&readings[0]).max(noises[1].relative(&readings[1]));
        if shape == NoiseShape::Uniform
            && (tolerance.is_some() || !readings.iter().any(CoreReading::is_plainly_exact))
        {
            // A tolerance holds for each of the two alike, and so does noise that the digits do not show.
            noises = [0, 1].map(|side| noises[side].uniform().widened_to(relative, &readings[side]));
        }
        let scaling = noises[higher].scaling(&readings[higher]);
        let [Some(first), Some(second)] =
            [0, 1].map(|side| noises[side].target(&readings[side], scaling.clone()))
        else {
            return Ok(None);
        };
        let target = Target { partner: Some(second.into()), ..first };
        let windows = noises[0].windows(&readings[0]).with(noises[1].windows(&readings[1]));
        let fitter = Fitter {
            target: &target,
            long_decimals: readings.iter().map(CoreReading::long_decimals).sum(),
            shape,
            relative,
            windows,
            tolerance,
            is_multivariate: false,
            budget,
        };
        let is_uneven = shape == NoiseShape::OwnDigits || readings.iter().any(CoreReading::is_plainly_exact);
        let mut visit = |start| {
            let mut own = Vec::new();
            let is_over = fitter.try_structure(&start, &mut own)?;
            own.iter_mut().for_each(|candidate| discount(candidate, is_uneven, tolerance.is_some()));
            let is_found = own.iter().any(|each| tolerance.is_some() || is_significant(each.score()));
            found.extend(own);
            Ok(is_over && is_found)
        };
        visit_common_factors(&target, fitter.accepted_level(), budget, &mut visit).map(Some)
    })
}

/// Keeps only the evidence that the factor is common. `is_uneven` says that one side may be far more precise:
/// its factors are then exact whatever the other side is, and are no evidence that the other side shares one.
fn discount(candidate: &mut Candidate, is_uneven: bool, has_tolerance: bool) {
    let is_shown =
        is_significant(candidate.chance_of_structure) || !is_uneven && candidate.numerical.is_empty();
    if !has_tolerance && !is_shown {
        (candidate.chance, candidate.chance_of_structure) = (None, 0.0);
    }
    if is_uneven {
        candidate.chance = candidate.chance.map(|chance| chance.max(candidate.chance_of_structure));
    }
}
