//! The one function that compares answers. Its constants, with their reasons, are in `priors`.
//!
//! A score has two parts, both natural logarithms.
//!
//! - The *chance* admits a guess. It is how often an input with nothing behind it would fit as well, where the
//!   coefficients of that input may be tied and its roots may crowd.
//! - The *length* ranks what is admitted. It is the description length of the input, given the candidate, less
//!   that of its bare digits. "As typed" has a length like any other, and needs no admission.

use std::f64::consts::LN_2;

use super::candidate::{Candidate, Claim, ExactPart, FittedStructure, Gap, LogChance};
use super::noise::{Misfit, price};
use super::reading::{Core, CoreReading, Purpose, factor_count};
use crate::budget::Budget;
use crate::number::{Int, WideFloat};
use crate::numeric::structure::Piece;
use crate::poly::FieldPoly;
use crate::priors::{
    COMPLETION_ODDS, DECISIVE, FINEST_RESOLUTION, FLOOR_LENGTH, FLOOR_RATIO, INDEPENDENT_CONDITIONS,
    NOTEWORTHY, OUTLIER, SOLVER_NOISE, STRUCTURE_ODDS, THRESHOLD, TIE_DENOMINATOR, TIED_NOISE,
    TINY_TERM_ODDS,
};
use crate::problem::Derivation;
use crate::problem::uncertainty::{DOUBLE, Writing};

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

/// Whether no rival need be sought. Singles have under half the digits of doubles, and give that share of the evidence.
pub(super) fn is_decisive(reading: &CoreReading, chance: LogChance) -> bool {
    chance < DECISIVE.ln() * reading.cores.iter().map(|core| core.precision / DOUBLE).fold(1.0, f64::min)
}

pub(super) fn score(reading: &CoreReading, candidate: &Candidate) -> Score {
    if !candidate.is_guess {
        // The decimals as typed are a short description if they end early, or if they split into short factors.
        let length = if candidate.is_all_exact() { length(candidate, None).min(0.0) } else { 0.0 };
        return Score { chance: 0.0, of_structure: 0.0, length, is_admitted: true };
    }
    let (structure, of_noise) = (candidate.structure.as_ref(), price(&candidate.misfits));
    let of_structure = structure.map_or(0.0, |structure| chance_of_structure(reading, structure));
    // The chance of the structure includes the price of the noise that it needs.
    let paid = structure.map_or(0.0, |structure| price(&structure.misfits));
    let roundings: LogChance = candidate.claims.iter().map(|claim| claim.independent).sum();
    let is_complete = candidate.is_all_exact() && (structure.is_some() || candidate.claims.len() > 1);
    let weakest = weakest_rounding(&candidate.claims, is_complete);

    // All the evidence together must do, and so must that for each rounding and for the structure.
    let mut chance = (of_structure + of_noise - paid + roundings).max(weakest);
    if structure.is_some() {
        chance = chance.max(chance_by_exact_factors(reading, candidate, of_structure).min(of_structure));
    }
    if !is_within_rounding(&candidate.misfits) {
        chance = chance.max(chance_of_witnesses(candidate));
    }
    let is_granted = structure.is_some_and(|structure| is_granted(reading, structure));
    let merges = || merges_typed_factors(reading, candidate) || merges_parted_values(reading, candidate);
    let is_admitted = is_significant(chance) && !merges() || is_granted;

    // A quotient in which one side stays whole and in decimals says no more of their common factors than as typed.
    let is_silent = reading.is_quotient() && structure.is_none() && !candidate.is_all_exact();
    let length =
        if is_silent { 0.0 } else { (length(candidate, None) + of_noise).min(chance) - THRESHOLD.ln() };
    Score { chance, of_structure, length, is_admitted }
}

/// A structure needs no evidence of its own if all that is repeated or shared is exact, and each side
/// with noise shows that by itself.
fn chance_by_exact_factors(
    reading: &CoreReading,
    candidate: &Candidate,
    of_structure: LogChance,
) -> LogChance {
    let in_decimals = candidate.numerical.len() + usize::from(reading.is_quotient());
    if in_decimals > 1 || candidate.numerical.iter().any(|piece| piece.multiplicity > 1) {
        return of_structure;
    }
    let noisy = (0..reading.cores.len()).filter(|&side| reading.cores[side].writing != Writing::Exactly);
    let sides = noisy.map(|side| length(candidate, Some(side))).fold(f64::MIN, f64::max);
    sides + price(&candidate.misfits)
}

/// The chance of a candidate that supposes more noise than the rounding, counted on the witnesses alone.
///
/// Noise would have broken a tie that holds to the last digit, so only the independent numbers are evidence.
/// They may be the least known ones, and factors in decimals may take up all but one.
fn chance_of_witnesses(Candidate { misfits, witnesses, numerical, structure, .. }: &Candidate) -> LogChance {
    let mut windows: Vec<f64> =
        misfits.iter().flat_map(Misfit::windows).filter(|&window| window < 0.0).collect();
    windows.sort_by(|a, b| b.total_cmp(a));
    let unscaled = windows.len().saturating_sub(misfits.len());
    let (count, times) = match *witnesses < unscaled && !numerical.is_empty() {
        true => (1, if structure.is_none() { TIED_NOISE } else { 1.0 }),
        false => (unscaled.min(*witnesses).max(1), 1.0),
    };
    times * price(misfits) + windows.iter().take(count).sum::<f64>()
}

/// Whether the candidate has fewer distinct factors than the product that was typed. Factors that were typed apart
/// have more digits than their product shows, and equal ones are typed alike.
fn merges_typed_factors(reading: &CoreReading, candidate: &Candidate) -> bool {
    let Candidate { exact, numerical, .. } = candidate;
    if let [core] = &reading.cores[..] {
        let count = |piece: &Piece| if reading.is_univariate() { piece.poly.degree() as usize } else { 1 };
        return exact.len() + numerical.iter().map(count).sum::<usize>() < core.typed_factors;
    }
    let is_product = |core: &Core| core.typed_factors > 1;
    // The parts of a quotient are not factored, so only the factors of an exact side can be counted.
    let loses_a_factor = |(side, core): (usize, &Core)| {
        let is_own = |own: Option<usize>| own.is_none_or(|own| own == side);
        let count =
            |part: &ExactPart| factor_count(&part.poly, &Budget::unlimited()).unwrap_or(core.typed_factors);
        let parts = exact.iter().filter(|part| is_own(part.side) && part.poly.degree() > 0);
        is_product(core)
            && !numerical.iter().any(|piece| is_own(piece.side))
            && parts.map(count).sum::<usize>() < core.typed_factors
    };
    // Where both sides were typed in factors, a common one would have been typed alike, and so be exact.
    let are_both_factored = reading.cores.iter().any(is_product)
        && reading.cores.iter().all(|core| is_product(core) || core.terms.degree() == 1);
    reading.cores.iter().enumerate().any(loses_a_factor)
        || are_both_factored && numerical.iter().any(|piece| piece.side.is_none())
}

/// Whether a repeated factor in decimals joins eigenvalues or given roots that lie further apart than a solver
/// leaves them. Coefficients alone could not show that.
fn merges_parted_values(reading: &CoreReading, Candidate { numerical, misfits, .. }: &Candidate) -> bool {
    let most = match reading.question.derivation {
        None => return false,
        // The levels of their clusters allow for a solver already.
        Some(Derivation::Roots(_)) if reading.purpose == Purpose::Derived => OUTLIER * OUTLIER,
        Some(_) => SOLVER_NOISE,
    };
    numerical.iter().any(|piece| piece.multiplicity > 1) && misfits.iter().any(|misfit| misfit.level > most)
}

/// Whether the noise is hardly more than the printed digits leave.
pub(super) fn is_within_rounding(misfits: &[Misfit]) -> bool {
    price(misfits) < -NOTEWORTHY.ln()
}

/// Whether the structure fits within what the user has allowed, and so needs no evidence.
fn is_granted(reading: &CoreReading, structure: &FittedStructure) -> bool {
    let options = reading.question.options;
    structure.is_tolerated
        || options.tolerance.is_none() && options.digits.is_some() && is_within_rounding(&structure.misfits)
}

/// The chance that a polynomial without these repeated, distinct or common factors would be as near to them.
pub(super) fn chance_of_structure(reading: &CoreReading, structure: &FittedStructure) -> LogChance {
    let FittedStructure { misfits, conditions, resolution, gap, .. } = structure;
    let price = price(misfits);
    let unpriced = match (resolution, gap) {
        (Some(resolution), Some(gap)) => {
            chance_in_a_crowd(*resolution, *conditions) + chance_of_floor(gap, price)
        }
        _ => {
            let windows = misfits.iter().flat_map(Misfit::windows);
            let terms: usize = reading.cores.iter().map(|core| core.terms.len()).sum();
            INDEPENDENT_CONDITIONS
                * fit_of(windows, terms.saturating_sub(*conditions).max(reading.cores.len()))
        }
    };
    unpriced + price - STRUCTURE_ODDS.ln()
}

/// The chance that roots as dense as their neighbours would meet within the `resolution`.
/// Each meeting must be real, so the least resolved one counts. All further `conditions` only support it.
fn chance_in_a_crowd(resolution: f64, conditions: usize) -> LogChance {
    let support = if conditions > 1 { INDEPENDENT_CONDITIONS } else { 0.0 };
    resolution.powf(1.0 + support).clamp(FINEST_RESOLUTION, 1.0).ln()
}

/// Singular values that level off after a gap show that the noise is real, which repays its `price`.
/// After those of a cluster they fall to the rounding.
fn chance_of_floor(gap: &Gap, price: f64) -> LogChance {
    let credit = |later: &f64| (later.min(gap.level) * (FLOOR_RATIO / gap.level).min(1.0)).max(1.0).ln();
    // The first may belong to the conjugate of the root before it.
    let repaid: f64 = gap.later.iter().take(FLOOR_LENGTH).skip(1).map(credit).sum();
    // A cluster seldom keeps them level for longer: each further one that does not halve is worth one bit.
    let further = gap.later.windows(2).skip(FLOOR_LENGTH - 1);
    let further = further.take_while(|pair| 2.0 * pair[1] > pair[0] && pair[1] > FLOOR_RATIO).count();
    -repaid.min(price) - further as f64 * LN_2
}

/// The chance of the least supported of `claims`. If they leave nothing in decimals, simple ones support each other.
pub(super) fn weakest_rounding(claims: &[Claim], is_complete: bool) -> LogChance {
    let support = |claim: &Claim| prior_of_tied(claim).max(-COMPLETION_ODDS.ln());
    let own = |claim: &Claim| claim.chance + if is_complete { support(claim) } else { 0.0 };
    claims.iter().map(own).fold(f64::MIN, f64::max)
}

/// A bound on the chance of a tie, from the heights of the exact factors.
///
/// A real number that all coefficients are tied to would show in some factor. So it must lie within the `window` of
/// a fraction no taller than the `factors`, which may be far shorter than their product.
pub(super) fn chance_once_factored<'a>(
    window: f64,
    factors: impl Iterator<Item = &'a FieldPoly>,
) -> LogChance {
    let tallest = factors.map(FieldPoly::height).max().unwrap_or(0) as f64 * LN_2;
    window + 2.0 * tallest + tallest.ln_1p()
}

/// The same as `prior_of_tie`, for the denominator of a claim.
pub(super) fn prior_of_tied(claim: &Claim) -> f64 {
    prior_of_tie(WideFloat::from(claim.poly.real().leading_coefficient()).log2() * LN_2)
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

/// The description length of the exact factors, less the digits that they and the structure account for.
/// For one `side` of a quotient, the common factor is known from the other.
fn length(candidate: &Candidate, side: Option<usize>) -> f64 {
    let side = side.filter(|_| candidate.misfits.len() > 1);
    let misfits = side.map_or(&candidate.misfits[..], |side| &candidate.misfits[side..=side]);
    let is_own = |own: Option<usize>| side.is_none() || own == side;
    let free =
        candidate.numerical.iter().filter(|piece| is_own(piece.side)).map(|piece| piece.poly.len() - 1);
    let exact = candidate
        .exact
        .iter()
        .filter(|part| is_own(part.side))
        .map(|part| part.algebraic.as_ref().map_or_else(|| written_length(&part.poly), |own| own.length));
    let windows = || misfits.iter().flat_map(Misfit::windows);
    // An exact answer accounts for the size of a term that is all noise, if not for its digits.
    let tiny =
        windows().filter(|&window| window == 0.0 && candidate.is_all_exact() && side.is_none()).count();
    fit_of(windows(), misfits.len() + free.sum::<usize>()) + exact.sum::<f64>()
        - tiny as f64 * TINY_TERM_ODDS.ln()
}

/// The logarithm of the number of polynomials as short as this one. Final zeros cost one choice, however many.
fn written_length(poly: &FieldPoly) -> f64 {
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
    poly.coefficients().map(length).sum()
}
