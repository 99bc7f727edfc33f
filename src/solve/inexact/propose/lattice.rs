//! An integer polynomial along the coefficients themselves, which is then factored exactly.
//!
//! It takes any number of terms and of digits, but needs digits enough for the product, which may be much taller
//! than its factors.

use super::rounding::{Earlier, Estimate};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{ComplexFraction, Fraction};
use crate::priors::{NOTEWORTHY, THRESHOLD};
use crate::problem::uncertainty::Writing;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Claim};
use crate::solve::inexact::noise::{Misfit, Noise};
use crate::solve::inexact::reading::{Core, Purpose, Reading};
use crate::solve::inexact::score::is_significant;

/// The sides that round, with the others in decimals. `None` if that changes nothing.
/// A side whose digits show it to be exact as it was typed is marked in `is_exact`.
pub(super) fn candidate(
    reading: &Reading,
    is_exact: &mut [bool],
    budget: &Budget,
) -> Result<Option<Candidate>> {
    let (mut candidate, mut polys) = (Candidate::new(reading), Vec::new());
    for (side, core) in reading.cores.iter().enumerate() {
        let is_whole = core.terms.is_constant() || core.writing == Writing::Exactly && reading.is_quotient();
        let found = if is_whole { None } else { round(reading, core, budget)? };
        // A weak rounding is kept for a note, unless it would hold back the other side.
        let bound = if reading.is_quotient() { THRESHOLD } else { NOTEWORTHY };
        let Some((claim, misfit)) = found.filter(|(claim, _)| claim.chance < bound.ln()) else {
            polys.push((is_whole || is_exact[side]).then(|| core.typed.clone()));
            continue;
        };
        polys.push(Some(claim.poly.clone()));
        if claim.poly == core.typed {
            is_exact[side] |= is_significant(claim.chance);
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

/// The rounding of one side that is least likely to be luck, under any shape of noise.
fn round(reading: &Reading, core: &Core, budget: &Budget) -> Result<Option<(Claim, Misfit)>> {
    let values = core.terms.map(|term| ComplexFraction::of(&term.parts));
    let size = |index: &usize| core.terms.terms[*index].1.size;
    let largest = (0..values.len()).rev().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
    let hypotheses = Noise::hypotheses(reading, std::slice::from_ref(core));
    let mut best: Option<(Claim, Misfit)> = None;
    for pivot in [0].into_iter().chain((largest > 0).then_some(largest)) {
        let (top, term) = (&values.terms[pivot].1, &core.terms.terms[pivot].1);
        let ratios = values.map(|value| value.over(top));
        // A leading 1, or a number with no point, sets the scale exactly.
        let is_scale = pivot == 0 && top.squared_modulus() == Fraction::ONE
            || term.parts.iter().all(|part| part.digits == 0);
        // The shapes of noise share one lattice reduction.
        let mut suggested = None;
        for noise in hypotheses.iter().map(|sides| &sides[0]) {
            let of_pivot = if is_scale { f64::MIN } else { noise.bits.terms[pivot].1 - term.size };
            let error = |index: usize| {
                let (own, shared) = (noise.bits.terms[index].1, size(&index) + of_pivot);
                (index != pivot).then(|| {
                    own.max(shared) + (1.0 + (-2.0 * (own - shared).abs()).exp2()).log2() / 2.0 - term.size
                })
            };
            let estimate = Estimate::independent(&ratios, &(0..values.len()).map(error).collect::<Vec<_>>());
            let earlier = Earlier::nothing(std::slice::from_ref(noise));
            let suggested = match &mut suggested {
                Some(known) => known,
                None => suggested.insert(estimate.denominators(&earlier, budget)?),
            };
            let degree = |claim: &Claim| claim.poly.degree();
            let least = if reading.purpose == Purpose::Confirmed { values.degree() } else { 1 };
            if let Some(claim) =
                estimate.best_among(suggested, &earlier, budget)?.filter(|claim| degree(claim) >= least)
                && best.as_ref().is_none_or(|best| claim.chance < best.0.chance)
            {
                let misfit = Misfit { noise: noise.clone(), level: claim.level, freedom: estimate.freedom() };
                best = Some((claim, misfit));
            }
        }
    }
    Ok(best)
}
