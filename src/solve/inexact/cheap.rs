//! The cheap route: find an integer polynomial along the coefficients themselves, and factor it exactly.
//!
//! It takes any number of terms, but needs digits enough for the product, which may be much taller than its factors.

use std::collections::BTreeSet;

use super::candidate::{Candidate, Steps};
use super::luck::{cost_of_denominator, is_significant, is_simple, least_chance, length};
use super::noise::Noise;
use super::reading::CoreReading;
use super::rounding::{Claim, Estimate, Prior};
use crate::budget::{Budget, Stopped};
use crate::number::{Int, Literal, WideFloat};
use crate::numeric::structure::{Piece, RealPoly};
use crate::poly::Poly;
use crate::solve::factors::Method;

/// The pivots and the shapes of noise are much alike, and count as this many independent tries.
/// Calibrated by `benches/inexact.py false-claims`.
const TRIES: f64 = 3.0;

/// The integer polynomial that the digits support, if any, and the noise under which they do.
pub(super) fn claim<'n>(
    reading: &CoreReading,
    shapes: &'n [Noise],
    budget: &Budget,
) -> Result<Option<(Claim, &'n Noise)>, Stopped> {
    let (floats, shift) = reading.floats();
    let mut pivots = vec![floats.largest(), 0];
    pivots.dedup();
    let mut best: Option<(Claim, &Noise)> = None;
    // Lattice reduction runs once for each pivot, and all shapes of noise share its denominators.
    let (mut suggested, prior) = ([None, None], Prior::default());
    for noise in shapes {
        for (&pivot, suggested) in pivots.iter().zip(&mut suggested) {
            let estimate = estimate(reading, &floats, shift, noise, pivot);
            let denominators = match suggested {
                Some(known) => known,
                None => suggested.insert(estimate.denominators(&prior, budget)?),
            };
            if let Some(claim) = estimate.best_among(denominators.clone(), &prior, budget)?
                && is_significant(least_chance(
                    reading.long_decimals(),
                    claim.level * noise.relative(reading),
                ))
                && best.as_ref().is_none_or(|best| claim.chance < best.0.chance)
            {
                best = Some((claim, noise));
            }
        }
    }
    let best = best.map(|(claim, noise)| (Claim { chance: claim.chance + TRIES.ln(), ..claim }, noise));
    Ok(best.filter(|(claim, _)| is_significant(claim.chance) && !claim.poly.is_constant()))
}

/// The coefficients divided by the one at `pivot`, with their errors. `floats` is the core times `2^shift`.
fn estimate(reading: &CoreReading, floats: &RealPoly, shift: i64, noise: &Noise, pivot: usize) -> Estimate {
    let poly = floats.relative_to(pivot);
    let relative = |bits: f64| (bits + shift as f64).exp2() / floats.terms[pivot].1.high.abs();
    // A pivot that was typed without a point, as in a monic polynomial, sets the scale exactly.
    let of_pivot =
        if reading.core.terms[pivot].1.digits == 0 { 0.0 } else { relative(noise.bits.terms[pivot].1) };
    let error = |index: usize| {
        let spread = relative(noise.bits.terms[index].1).hypot(poly.terms[index].1.high * of_pivot);
        let finest = relative(typed_unit(&reading.core.terms[index].1));
        (if index == pivot { 0.0 } else { spread.max(f64::MIN_POSITIVE) }, finest)
    };
    let errors: Vec<_> = (0..poly.len()).map(error).collect();
    Estimate::independent(poly, &errors)
}

/// The irreducible factors of the claim, if the digits support each of them.
pub(super) fn candidate(
    reading: &CoreReading,
    shapes: &[Noise],
    budget: &Budget,
) -> Result<Option<Candidate>, Stopped> {
    let Some((claim, noise)) = claim(reading, shapes, budget)? else { return Ok(None) };
    let mut candidate = Candidate {
        chance: Some(claim.chance),
        noise: claim.level * noise.relative(reading),
        ..Candidate::default()
    };
    budget.announce(|| "factoring the nearest integer polynomial".into());
    candidate.add_exact(&claim.poly, 1, Method::Lattice, budget);
    budget.poll()?;
    if candidate.count() > 1 && !are_each_supported(candidate.exact.iter().map(|part| &part.poly), &claim) {
        return Ok(None);
    }
    candidate.weigh(&noise.windows(reading), claim.level);
    candidate.working =
        Steps { shape: Some(noise.shape), level: claim.level, claims: vec![claim], ..Steps::default() };
    Ok(Some(candidate))
}

/// One rational factor ties the coefficients together, and the lattice then rounds the cofactor, whatever
/// it is. So each factor of the claim must be beyond chance when the others are taken as known.
pub(super) fn are_each_supported<'p>(mut factors: impl Iterator<Item = &'p Poly>, claim: &Claim) -> bool {
    let is_supported = |factor: &Poly| {
        let sizes: BTreeSet<Int> = factor.coefficients().map(Int::abs).collect();
        let height = sizes.last().map_or(1.0, |largest| WideFloat::from(largest).magnitude());
        let window = (height * 10f64.powf(-claim.digits)).min(1.0);
        is_simple(factor)
            || is_significant(cost_of_denominator(height) + (sizes.len() - 1) as f64 * window.ln())
    };
    claim.is_plain || factors.all(is_supported)
}

/// The binary logarithm of a unit in the last place. That `0.5` is a half says no more than its one digit does.
fn typed_unit(value: &Literal) -> f64 {
    value
        .precision()
        .map_or(f64::INFINITY, |precision| f64::from(precision.place) * std::f64::consts::LOG2_10)
}

/// The core exactly as it was typed, in irreducible factors.
pub(super) fn as_typed(reading: &CoreReading, budget: &Budget) -> Result<Candidate, Stopped> {
    let core = reading.primitive(budget)?;
    let mut candidate = Candidate::default();
    candidate.add_exact(&core, 1, Method::Modular, budget);
    budget.poll()?;
    // The chance that a random polynomial with as many digits would split exactly into factors as short.
    let chance = candidate.exact.iter().map(|part| length(&part.poly)).sum::<f64>() - length(&core);
    Ok(Candidate { chance_of_structure: chance.min(0.0), ..candidate })
}

/// The core as one factor in decimals, for when nothing else is supported.
pub(super) fn undivided(reading: &CoreReading) -> Candidate {
    let numerical = (!reading.core.is_constant()).then(|| Piece::new(reading.floats().0, 1));
    let noise = Noise::shapes(reading)[0].relative(reading);
    Candidate { numerical: numerical.into_iter().collect(), noise, ..Candidate::default() }
}
