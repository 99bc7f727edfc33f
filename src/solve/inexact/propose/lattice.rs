//! An integer polynomial along the coefficients themselves, which is then factored exactly.
//!
//! It takes any number of terms and of digits, but needs digits enough for the product, which may be much taller
//! than its factors.

use std::f64::consts::LN_2;

use super::rounding::{Earlier, Estimate};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{ComplexFraction, Fraction};
use crate::poly::Poly;
use crate::priors::{NOTEWORTHY, OUTLIER, THRESHOLD};
use crate::problem::uncertainty::Writing;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Claim};
use crate::solve::inexact::noise::{Misfit, Noise, NoiseShape};
use crate::solve::inexact::reading::{Core, CoreReading, Purpose};
use crate::solve::inexact::score::{is_decisive, is_significant};

/// What the digits of one side show by themselves.
pub(super) struct Shown {
    /// Whether it is exact as it was typed.
    pub(super) is_exact: bool,
    /// How many of its coefficients are independent, at most.
    pub(super) witnesses: usize,
}

impl Shown {
    /// Before any rounding. A coefficient has up to two parts.
    pub(super) fn as_written(core: &Core) -> Self {
        Self { is_exact: core.writing != Writing::Rounded, witnesses: 2 * core.terms.len() }
    }
}

/// The sides that round, with the others in decimals. `None` if that changes nothing. What it learns goes in `shown`.
pub(super) fn candidate(
    reading: &CoreReading,
    shown: &mut [Shown],
    budget: &Budget,
) -> Result<Option<Candidate>> {
    let (mut candidate, mut polys) = (Candidate::new(reading), Vec::new());
    for (side, core) in reading.cores.iter().enumerate() {
        let is_whole = core.terms.is_constant() || core.writing == Writing::Exactly && reading.is_quotient();
        let found = if is_whole { None } else { round(reading, core, &mut shown[side].witnesses, budget)? };
        // A weak rounding is kept for a note, unless it would hold back the other side.
        let bound = if reading.is_quotient() { THRESHOLD } else { NOTEWORTHY };
        let Some((claim, misfit)) = found.filter(|(claim, _)| claim.chance < bound.ln()) else {
            polys.push((is_whole || shown[side].is_exact).then(|| core.typed.clone()));
            continue;
        };
        polys.push(Some(claim.poly.clone()));
        if claim.poly == core.typed {
            shown[side].is_exact |= is_significant(claim.chance);
        } else {
            (candidate.is_guess, candidate.misfits[side]) = (true, misfit);
            candidate.claims.push(claim);
        }
    }
    if !candidate.is_guess {
        return Ok(None);
    }
    budget.announce(|| "factoring the nearest integer polynomial".into());
    candidate.add_cores(
        reading,
        &polys.iter().map(Option::as_ref).collect::<Vec<_>>(),
        Method::Lattice,
        budget,
    )?;
    Ok(Some(candidate))
}

/// A coefficient that sets the scale, and the number that all are divided by.
struct Pivot {
    index: usize,
    divisor: ComplexFraction,
    /// Whether it has no error of its own.
    is_exact: bool,
}

/// The leading coefficient, the largest, and the scale as it was typed if the leading one is whole.
fn pivots(core: &Core, values: &Poly<ComplexFraction>) -> Vec<Pivot> {
    let terms = &core.terms.terms;
    let largest =
        (0..terms.len()).rev().max_by(|&a, &b| terms[a].1.size.total_cmp(&terms[b].1.size)).unwrap_or(0);
    let is_monic = values.terms[0].1.squared_modulus() == Fraction::ONE;
    let at = |index: usize| Pivot {
        index,
        divisor: values.terms[index].1.clone(),
        is_exact: index == 0 && is_monic || terms[index].1.parts.iter().all(|part| part.digits == 0),
    };
    let mut pivots = vec![at(0)];
    pivots.extend((largest > 0).then(|| at(largest)));
    if !is_monic && terms[0].1.parts.iter().all(|part| part.digits == 0 && part.integer().is_some()) {
        pivots.push(Pivot { divisor: ComplexFraction([Fraction::ONE, Fraction::ZERO]), ..at(0) });
    }
    pivots
}

/// The rounding of one side that is least likely to be luck, under any shape of noise.
/// Ties that the lattice shows lower the count of `witnesses`.
fn round(
    reading: &CoreReading,
    core: &Core,
    witnesses: &mut usize,
    budget: &Budget,
) -> Result<Option<(Claim, Misfit)>> {
    let values = core.terms.map(|term| ComplexFraction::of(&term.parts));
    let hypotheses = Noise::hypotheses(reading, std::slice::from_ref(core));
    let least_degree = if reading.purpose == Purpose::Confirmed { values.degree() } else { 1 };
    let mut best: Option<(Claim, Misfit)> = None;
    for pivot in pivots(core, &values) {
        let ratios = values.map(|value| value.over(&pivot.divisor));
        // The shapes of noise share one lattice reduction.
        let mut suggested = None;
        for noises in &hypotheses {
            let estimate = Estimate::independent(&ratios, &errors(core, &noises[0], &pivot));
            let earlier = Earlier::nothing(noises);
            let suggested = match &mut suggested {
                Some(known) => known,
                None => suggested.insert(estimate.denominators(&earlier, budget)?),
            };
            *witnesses = suggested.free.min(*witnesses);
            if let Some(claim) = estimate.best_among(suggested, &earlier, budget)?
                && claim.poly.degree() >= least_degree
                && best.as_ref().is_none_or(|best| claim.chance < best.0.chance)
            {
                let misfit =
                    Misfit { noise: noises[0].clone(), level: claim.level, freedom: estimate.freedom() };
                // Other pivots and wider noise would find the same polynomial.
                let is_as_printed = noises[0].shape == NoiseShape::Printed && claim.level <= OUTLIER;
                if is_as_printed && is_significant(claim.chance) || is_decisive(reading, claim.chance) {
                    return Ok(Some((claim, misfit)));
                }
                best = Some((claim, misfit));
            }
        }
    }
    Ok(best)
}

/// The binary logarithm of the standard error of each coefficient but the pivot, once it is divided.
fn errors(core: &Core, noise: &Noise, pivot: &Pivot) -> Vec<Option<f64>> {
    let [size, error] = [core.terms.terms[pivot.index].1.size, noise.bits.terms[pivot.index].1];
    let (of_pivot, scale) =
        (if pivot.is_exact { f64::MIN } else { error - size }, pivot.divisor.to_float().log2());
    let hypot = |a: f64, b: f64| a.max(b) + (-2.0 * (a - b).abs()).exp2().ln_1p() / (2.0 * LN_2);
    let terms = core.terms.coefficients().zip(noise.bits.coefficients()).enumerate();
    terms
        .map(|(index, (term, &own))| (index != pivot.index).then(|| hypot(own, term.size + of_pivot) - scale))
        .collect()
}
