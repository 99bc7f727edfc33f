//! The full route for a quotient: two polynomials fitted together, with one factor in common.

use super::fitter::Fitter;
use super::starts::visit_common_factors;
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::numeric::structure::Target;
use crate::solve::inexact::candidate::{Candidate, PRINTED_LEVEL};
use crate::solve::inexact::luck::is_significant;
use crate::solve::inexact::noise::{Noise, NoiseShape};
use crate::solve::inexact::reading::CoreReading;

/// With more terms than this, trying every shape of noise takes longer than the search itself should.
const MANY_TERMS: usize = 32;

/// Adds to `found` as it goes, and what fits without evidence gets a score of 0. Neither core is constant.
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
    let mut has_finished_one = false;
    for shape in kinds {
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
            continue;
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
        let mut visit = |start| {
            let mut own = Vec::new();
            let is_over = fitter.try_structure(&start, &mut own)?;
            // The factors of a precise side are exact whatever the other side is, and are no evidence that it shares one.
            let is_uneven =
                shape == NoiseShape::OwnDigits || readings.iter().any(CoreReading::is_plainly_exact);
            let is_shown = |each: &Candidate| {
                is_significant(each.chance_of_structure) || !is_uneven && each.numerical.is_empty()
            };
            for each in own.iter_mut().filter(|each| tolerance.is_none() && !is_shown(each)) {
                (each.chance, each.chance_of_structure) = (None, 0.0);
            }
            for each in own.iter_mut().filter(|_| is_uneven) {
                each.chance = each.chance.map(|chance| chance.max(each.chance_of_structure));
            }
            let is_found = own.iter().any(|each| tolerance.is_some() || is_significant(each.score()));
            found.extend(own);
            Ok(is_over && is_found)
        };
        let enough = tolerance.map_or(PRINTED_LEVEL, |tolerance| tolerance / relative);
        match visit_common_factors(&target, enough, budget, &mut visit) {
            Ok(true) => return Ok(()),
            Ok(false) => has_finished_one = true,
            Err(Stopped::Limit) => break,
            Err(interruption) => return Err(interruption),
        }
    }
    if has_finished_one { Ok(()) } else { Err(Stopped::Limit) }
}
