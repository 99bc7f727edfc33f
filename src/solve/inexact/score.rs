//! The one function that compares answers. Its constants, with their reasons, are in `priors`.
//!
//! A score has two parts, both natural logarithms.
//!
//! - The *chance* admits a guess. It is how often an input with nothing behind it would fit as well, where the
//!   coefficients of that input may be tied and its roots may crowd.
//! - The *length* ranks what is admitted. It is the description length of the input, given the candidate, less
//!   that of its bare digits. "As typed" has a length like any other, and needs no admission.

use std::f64::consts::LN_2;

use super::candidate::{Candidate, Claim, FittedStructure, Gap, LogChance};
use super::noise::Misfit;
use super::reading::CoreReading;
use crate::number::{Int, Literal, WideFloat};
use crate::poly::ComplexPoly;
use crate::priors::{
    CLUSTER_ODDS, COMPLETION_ODDS, FLOOR_LENGTH, FLOOR_RATIO, INDEPENDENT_CONDITIONS, NOTEWORTHY,
    STRUCTURE_ODDS, THRESHOLD, TIE_DENOMINATOR, WIDEST_GAP,
};
use crate::problem::uncertainty::Writing;

#[derive(Clone, Copy, Debug)]
pub(super) struct Score {
    pub(super) chance: LogChance,
    /// The chance of the degrees and the multiplicities alone.
    pub(super) of_structure: LogChance,
    pub(super) length: f64,
    pub(super) is_admitted: bool,
}

pub(super) fn is_significant(chance: LogChance) -> bool {
    chance < THRESHOLD.ln()
}

pub(super) fn score(reading: &CoreReading, candidate: &Candidate) -> Score {
    if !candidate.is_guess {
        return Score {
            chance: 0.0,
            of_structure: 0.0,
            length: typed_length(reading, candidate),
            is_admitted: true,
        };
    }
    let (structure, price) = (candidate.structure.as_ref(), price(&candidate.misfits));
    let of_structure = structure.map_or(0.0, |structure| chance_of_structure(reading, structure));
    let is_granted = structure.is_some_and(|structure| is_granted(reading, structure));
    let is_established = is_significant(of_structure) || is_granted;

    // All the evidence together must do, and so must that for each rounding.
    let paid = structure.map_or(0.0, |structure| self::price(&structure.misfits));
    let roundings: LogChance = candidate.claims.iter().map(|claim| claim.independent).sum();
    let is_complete = candidate.numerical.is_empty() && (structure.is_some() || candidate.claims.len() > 1);
    let mut chance = of_structure + price - paid + roundings;
    let weakest = weakest_rounding(&candidate.claims, is_complete);
    chance = chance.max(weakest);
    if structure.is_some() && !is_established {
        // Then only exact factors may be repeated or shared, and each side with noise must show them by itself.
        let is_plain = candidate.numerical.len() + usize::from(reading.is_quotient()) <= 1
            && candidate.numerical.iter().all(|piece| piece.multiplicity == 1);
        let noisy = (0..reading.cores.len()).filter(|&side| reading.cores[side].writing != Writing::Exactly);
        let sides = noisy.map(|side| length(candidate, Some(side)) + price).fold(f64::MIN, f64::max);
        // What the structure has not paid of the price of the noise, each rounding must.
        chance = chance.max(if is_plain { sides.max(weakest + of_structure.max(0.0)) } else { of_structure });
    }

    // A quotient in which one side stays whole and in decimals says no more of their common factors than as typed.
    let is_silent = reading.is_quotient() && structure.is_none() && !candidate.numerical.is_empty();
    let length = if is_silent { 0.0 } else { (length(candidate, None) + price).min(chance) - THRESHOLD.ln() };
    Score { chance, of_structure, length, is_admitted: is_significant(chance) || is_granted }
}

pub(super) fn price(misfits: &[Misfit]) -> f64 {
    misfits.iter().map(Misfit::price).fold(0.0, f64::max)
}

/// Whether the structure fits within what the user has allowed, and so needs no evidence.
fn is_granted(reading: &CoreReading, structure: &FittedStructure) -> bool {
    let options = reading.question.options;
    structure.is_tolerated
        || options.tolerance.is_none()
            && options.digits.is_some()
            && price(&structure.misfits) < -NOTEWORTHY.ln()
}

/// The chance that a polynomial without these repeated, distinct or common factors would be as near to them.
pub(super) fn chance_of_structure(reading: &CoreReading, structure: &FittedStructure) -> LogChance {
    let FittedStructure { misfits, conditions, gap, .. } = structure;
    let price = price(misfits);
    // Factors in several variables do not crowd, and nor did the user pick the given ones out of a crowd.
    let by_count = (gap.is_none() || !reading.is_univariate()).then(|| {
        let windows = misfits.iter().flat_map(Misfit::windows);
        let terms: usize = reading.cores.iter().map(|core| core.terms.len()).sum();
        INDEPENDENT_CONDITIONS * fit_of(windows, terms.saturating_sub(*conditions).max(reading.cores.len()))
    });
    let by_gap = gap.as_ref().map(|gap| chance_of_gap(gap, *conditions, misfits, price));
    by_count.into_iter().chain(by_gap).fold(f64::MAX, f64::min) + price - STRUCTURE_ODDS.ln()
}

/// Roots crowd: two that are `d` apart look double to within `d^2`, and a cluster looks multiple. So the evidence
/// is not the size of the residual, but the root of the gap above it, beyond any gap that came before.
fn chance_of_gap(gap: &Gap, conditions: usize, misfits: &[Misfit], price: f64) -> LogChance {
    /// A pair of conjugates meets two conditions at once.
    const ONE_EVENT: usize = 2;
    // Singular values are in doubles. They count no noise as finer than those.
    let unseen =
        (f64::EPSILON / misfits.iter().map(|misfit| misfit.noise.relative).fold(0.0, f64::max)).max(1.0);
    let ratio = (gap.ratio * unseen).min(gap.ceiling * unseen / misfits[0].level);
    let first = (ratio / gap.precedent).clamp(1.0, WIDEST_GAP).ln() / 2.0;
    let others =
        if conditions > ONE_EVENT { first.min((CLUSTER_ODDS / gap.crowding).max(1.0).ln()) } else { 0.0 };
    // Later values that level off show that the noise is real, which repays its price. Those that fall show a crowd.
    let floor = gap.later.iter().take(FLOOR_LENGTH).enumerate().map(|(index, later)| {
        // No fall shows below the rounding.
        let level = gap.level.max(1.0);
        let excess = ((level / later.max(1.0)).max(1.0) / level.min(FLOOR_RATIO)).ln();
        if index + 1 < ONE_EVENT { excess.max(0.0) } else { excess }
    });
    // A crowd seldom keeps them level for longer: each further one that does not halve is worth one bit.
    let further = gap.later.windows(2).skip(FLOOR_LENGTH - 1);
    let further = further.take_while(|pair| 2.0 * pair[1] > pair[0] && pair[1] > FLOOR_RATIO).count();
    floor.sum::<f64>().max(-price) - further as f64 * LN_2 - first - others
}

/// The chance of the least supported of `claims`. If they leave nothing in decimals, simple ones support each other.
pub(super) fn weakest_rounding(claims: &[Claim], is_complete: bool) -> LogChance {
    let own = |claim: &Claim| {
        let denominator = WideFloat::from(claim.poly.real.leading_coefficient()).log2() * LN_2;
        let support = prior_of_tie(denominator).max(-COMPLETION_ODDS.ln());
        claim.chance + if is_complete { support } else { 0.0 }
    };
    claims.iter().map(own).fold(f64::MIN, f64::max)
}

/// The logarithm of the prior that a real number only happens to be near a fraction with a denominator of `e^size`.
pub(super) fn prior_of_tie(size: f64) -> f64 {
    2.0 * (size.max(0.0) - TIE_DENOMINATOR.ln()).min(0.0)
}

/// The logarithm of the chance that all terms fit. Each unknown can match one, so the best known do not count.
fn fit_of(windows: impl Iterator<Item = f64>, unknowns: usize) -> f64 {
    let mut windows: Vec<f64> = windows.collect();
    windows.sort_by(f64::total_cmp);
    windows.iter().skip(unknowns).sum()
}

/// What it takes to write the exact factors, less the digits that they and the structure account for.
/// For one `side` of a quotient, the common factor is known from the other.
fn length(candidate: &Candidate, side: Option<usize>) -> f64 {
    let side = side.filter(|_| candidate.misfits.len() > 1);
    let misfits = side.map_or(&candidate.misfits[..], |side| &candidate.misfits[side..=side]);
    let is_own = |own: Option<usize>| side.is_none() || own == side;
    let free =
        candidate.numerical.iter().filter(|piece| is_own(piece.side)).map(|piece| piece.poly.len() - 1);
    let exact =
        candidate.exact.iter().filter(|part| is_own(part.side)).map(|part| written_length(&part.poly));
    fit_of(misfits.iter().flat_map(Misfit::windows), misfits.len() + free.sum::<usize>()) + exact.sum::<f64>()
}

/// The decimals as typed are a short description if they end early, or if they split into short factors.
fn typed_length(reading: &CoreReading, candidate: &Candidate) -> f64 {
    if !candidate.numerical.is_empty() {
        return 0.0;
    }
    let whole: f64 = reading.cores.iter().map(|core| written_length(&core.typed)).sum();
    let parts: f64 = candidate.exact.iter().map(|part| written_length(&part.poly)).sum();
    // A product that was typed in factors has more digits than its uncertainty shows, and they all fit.
    let is_product = reading
        .cores
        .iter()
        .flat_map(|core| core.terms.coefficients())
        .any(|term| term.parts.iter().any(Literal::is_computed));
    length(candidate, None).min(if is_product { parts - whole } else { 0.0 }).min(0.0)
}

/// The logarithm of the number of polynomials as short as this one. Final zeros cost one choice, however many.
fn written_length(poly: &ComplexPoly) -> f64 {
    let length = |value: &Int| {
        let (mut rest, mut zeros) = (value.clone(), 0.0);
        for step in [64, 8, 1] {
            while rest.residue(10) == 0
                && let Some(shorter) = rest.div_exact(&Int::power_of_ten(step))
            {
                (rest, zeros) = (shorter, 1.0);
            }
        }
        (WideFloat::from(&rest).log2() + 1.0) * LN_2 + zeros
    };
    poly.real.coefficients().chain(poly.imaginary.coefficients()).map(length).sum()
}
