//! Rounding approximate coefficients to a common denominator, and the chance that random ones would round as well.
//!
//! With the largest coefficient at 1, a random one lies within a window `w` of a multiple of `1/q` with
//! probability `w*q`. The chance is the product of those, times what it costs to choose `q` and the level of the noise.

use std::collections::BTreeSet;
use std::f64::consts::LN_10;

use super::luck::{LogChance, THRESHOLD, WINDOW, chance_given_relations, cost_of_denominator, cost_of_doubt};
use crate::budget::{Budget, Stopped};
use crate::lattice::denominator::denominators;
use crate::number::{DoubleDouble, Int};
use crate::numeric::structure::RealPoly;
use crate::numeric::{dot, subtract_multiple};
use crate::poly::Poly;

/// The nearest whole number is in doubt unless half a unit is this many standard errors.
const SURE_ROUNDING: f64 = 4.0;
/// Noise is hardly ever this many standard errors, so a coefficient that is farther off raises the level.
const OUTLIER: f64 = 5.0;
/// Up to this, every denominator is tried. The lattice needs some digits to spare, and these need none.
const SMALL_DENOMINATORS: u32 = 24;
/// A coefficient is tied to the earlier ones if they leave only this fraction of its error, which is of second order.
const TIED: f64 = 1e-3;

/// What is known before a claim.
#[derive(Default)]
pub(super) struct Prior {
    /// The squared residuals so far, and how many there are.
    pub(super) squares: f64,
    pub(super) count: usize,
    /// The denominators of the monic factors found so far. Factors often share one, so a known one costs little.
    pub(super) denominators: Vec<f64>,
    /// Whether the user has said that the noise may be larger than it looks.
    pub(super) has_tolerance: bool,
}

impl Prior {
    /// The level that the residuals show, together with `count` more whose squares add up to `squares`.
    fn level_with(&self, squares: f64, count: usize) -> f64 {
        ((self.squares + squares) / (self.count + count).max(1) as f64).sqrt().max(1.0)
    }

    /// Wider noise is one more choice. Unless a tolerance allows for it, it also makes the residuals so far a coincidence.
    fn cost_of_level(&self, level: f64) -> f64 {
        /// Real errors are correlated, so for noise up to this much wider, only a few residuals count.
        const CORRELATED_FACTOR: f64 = 30.0;
        const INDEPENDENT_RESIDUALS: usize = 4;
        let factor = (level / self.level_with(0.0, 0)).max(1.0);
        let count =
            if factor <= CORRELATED_FACTOR { self.count.min(INDEPENDENT_RESIDUALS) } else { self.count };
        let surprise = cost_of_doubt(factor) + factor.ln() * count as f64;
        factor.ln().ln_1p() + if self.has_tolerance { 0.0 } else { surprise }
    }

    /// The logarithm of the number of choices as simple as a polynomial with these largest and leading coefficients.
    fn cost(&self, largest: f64, leading: f64) -> f64 {
        let anew = cost_of_denominator(largest);
        let again = (2.0 * self.denominators.len() as f64 * largest / leading).ln();
        if self.denominators.contains(&leading) { anew.min(again) } else { anew }
    }
}

/// An exact polynomial that the digits point to.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub(super) poly: Poly,
    pub(super) chance: LogChance,
    /// The multiple of the noise that the claim supposes.
    pub(super) level: f64,
    /// What the claim adds to the squared residuals.
    pub(super) squares: f64,
    /// The digits that the coefficients have, as a mean over those that are evidence.
    pub(super) digits: f64,
    /// How many coefficients are evidence.
    pub(super) witnesses: usize,
    /// Whether even the worst known coefficient would show the denominator by its own continued fraction.
    pub(super) is_plain: bool,
}

impl Claim {
    /// The digits at which the chance would be at the threshold.
    pub(super) fn digits_needed(&self) -> f64 {
        (self.digits + (self.chance - THRESHOLD.ln()) / (LN_10 * self.witnesses as f64)).max(0.0)
    }
}

/// One coefficient, to be rounded after those before it.
struct Turn {
    index: usize,
    /// Its standard error once the earlier coefficients are known.
    spread: f64,
    /// How far an error of one spread in each earlier coefficient moves this coefficient.
    gains: Vec<f64>,
    /// No finer window counts as evidence.
    finest: f64,
    /// Whether the earlier coefficients determine it. `spread` is then its unconditional standard error.
    is_tied: bool,
}

/// Approximate coefficients, one of which is exactly 1, with their errors at level 1.
pub(super) struct Estimate {
    poly: RealPoly,
    /// The coefficients other than the 1, each with its standard error.
    numbers: Vec<(DoubleDouble, f64)>,
    /// In the order in which they are rounded.
    roundings: Vec<Turn>,
    /// The largest spread of a coefficient that is not tied.
    widest: f64,
}

impl Estimate {
    /// `errors` has, for each coefficient, its standard error and the finest window that counts.
    pub(super) fn independent(poly: RealPoly, errors: &[(f64, f64)]) -> Self {
        let rounding =
            |(index, &(spread, finest))| Turn { index, spread, gains: Vec::new(), finest, is_tied: false };
        let roundings = errors.iter().enumerate().filter(|(_, error)| error.0 > 0.0).map(rounding).collect();
        Self::new(poly, errors.iter().map(|error| error.0), roundings)
    }

    /// Each of `errors` is a combination of independent unit errors. The best known coefficient is rounded
    /// first, and corrects the others, as in the integer bootstrapping of satellite positioning.
    pub(super) fn correlated(
        poly: RealPoly,
        mut errors: Vec<Vec<f64>>,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        budget.spend(errors.len() * errors.len() * errors[0].len())?;
        let norm = |error: &Vec<f64>| dot(error, error).sqrt();
        let spreads: Vec<f64> = errors.iter().map(norm).collect();
        let start = |(index, &spread)| Turn { index, spread, gains: Vec::new(), finest: 0.0, is_tied: false };
        let mut left: Vec<Turn> =
            spreads.iter().enumerate().filter(|each| *each.1 != 0.0).map(start).collect();
        let mut roundings = Vec::new();
        while let Some(next) = (0..left.len()).min_by(|&a, &b| left[a].spread.total_cmp(&left[b].spread)) {
            budget.poll()?;
            let mut own = left.swap_remove(next);
            if own.spread <= TIED * spreads[own.index] {
                (own.spread, own.is_tied) = (spreads[own.index], true);
            }
            let scale = if own.is_tied { 0.0 } else { 1.0 / own.spread };
            let unit: Vec<f64> = errors[own.index].iter().map(|entry| entry * scale).collect();
            for other in &mut left {
                let gain = dot(&errors[other.index], &unit);
                subtract_multiple(&mut errors[other.index], gain, &unit);
                other.gains.push(gain);
                other.spread = norm(&errors[other.index]);
            }
            roundings.push(own);
        }
        Ok(Self::new(poly, spreads.into_iter(), roundings))
    }

    fn new(poly: RealPoly, spreads: impl Iterator<Item = f64>, mut roundings: Vec<Turn>) -> Self {
        /// Independent errors leave two numbers this many standard errors apart only once in a hundred times.
        const SAME: f64 = 0.01;
        // A copy of another coefficient rounds as that one does, rightly or not, and is no further evidence.
        let size = |index: usize| {
            if poly.terms[index].1.high < 0.0 { -poly.terms[index].1 } else { poly.terms[index].1 }
        };
        let mut order: Vec<usize> = (0..roundings.len()).collect();
        order.sort_by(|&a, &b| size(roundings[a].index).high.total_cmp(&size(roundings[b].index).high));
        let spreads: Vec<f64> = spreads.collect();
        for pair in order.windows(2) {
            let [first, second] = [pair[0], pair[1]].map(|turn| roundings[turn].index);
            if (size(first) - size(second)).high.abs() <= SAME * spreads[second] {
                roundings[pair[1]].finest = f64::INFINITY;
            }
        }
        let numbers = poly.coefficients().copied().zip(spreads).filter(|number| number.1 > 0.0).collect();
        let widest =
            roundings.iter().filter(|each| !each.is_tied).fold(0.0, |widest, each| each.spread.max(widest));
        Self { poly, numbers, roundings, widest }
    }

    /// The denominators that lattice reduction suggests.
    pub(super) fn denominators(&self, before: &Prior, budget: &Budget) -> Result<Vec<DoubleDouble>, Stopped> {
        let level = before.level_with(0.0, 0);
        let numbers: Vec<_> = self.numbers.iter().map(|&(value, error)| (value, error * level)).collect();
        if are_finite(&numbers) && self.is_sure(SMALL_DENOMINATORS.into(), level) {
            denominators(&numbers, budget)
        } else {
            Ok(Vec::new())
        }
    }

    /// The claim that is least likely to be luck.
    pub(super) fn best_claim(&self, before: &Prior, budget: &Budget) -> Result<Option<Claim>, Stopped> {
        self.best_among(self.denominators(before, budget)?, before, budget)
    }

    /// The best claim with a denominator that is among `candidates`, known from `before`, or small.
    pub(super) fn best_among(
        &self,
        mut candidates: Vec<DoubleDouble>,
        before: &Prior,
        budget: &Budget,
    ) -> Result<Option<Claim>, Stopped> {
        let is_sure = |denominator: &DoubleDouble| self.is_sure(denominator.high, before.level_with(0.0, 0));
        if !are_finite(&self.numbers) {
            return Ok(None);
        }
        let leading = self.poly.terms[0].1.high.abs();
        candidates
            .extend(before.denominators.iter().map(|known| DoubleDouble::from((known / leading).round())));
        candidates.retain(|denominator| denominator.high > SMALL_DENOMINATORS.into());
        candidates.extend((1..=SMALL_DENOMINATORS).map(|small| DoubleDouble::from(f64::from(small))));
        candidates.retain(is_sure);
        let work: usize = self.roundings.iter().map(|each| 100 + each.gains.len()).sum();
        let mut best: Option<Claim> = None;
        for denominator in candidates {
            budget.spend(work)?;
            let to_beat = best.as_ref().map_or(0.0, |best| best.chance);
            best = self.claim(denominator, before, to_beat).or(best);
        }
        Ok(best)
    }

    /// Rounds each coefficient in turn to a multiple of `1/denominator`. `None` unless every rounding
    /// is sure, the fractions have no smaller common denominator, and the chance is below `to_beat`.
    fn claim(&self, denominator: DoubleDouble, before: &Prior, to_beat: LogChance) -> Option<Claim> {
        let q = denominator.high;
        let mut whole: Vec<DoubleDouble> =
            self.poly.coefficients().map(|value| *value * denominator).collect();
        let mut misses: Vec<f64> = Vec::with_capacity(self.roundings.len());
        let (mut squares, free) = (0.0, self.roundings.iter().filter(|each| !each.is_tied).count());
        for each in &self.roundings {
            let value = whole[each.index] - (q * dot(&each.gains, &misses[..each.gains.len()])).into();
            whole[each.index] = value.round();
            let miss = (value - whole[each.index]).high / (q * each.spread);
            misses.push(miss);
            squares += if each.is_tied { 0.0 } else { miss * miss };
            if !self.is_sure(q, before.level_with(squares, free)) {
                return None;
            }
        }
        let level = misses
            .iter()
            .fold(before.level_with(squares, free), |level, miss| level.max(miss.abs() / OUTLIER));
        if !self.is_sure(q, level) {
            return None;
        }
        // A tied coefficient is a function of whole numbers, such as `b^2/a`, and is itself whole about once in `sqrt(q)`.
        let window = |each: &Turn| {
            let window = (WINDOW * each.spread * level).max(each.finest) * q;
            (each.index, if each.is_tied { window.max(q.sqrt().recip()) } else { window })
        };
        // A zero is no evidence: real polynomials are sparse, whatever their other coefficients are.
        let is_witness = |&(index, window): &(usize, f64)| whole[index].high != 0.0 && window < 1.0;
        let telling = self.roundings.iter().zip(showing_noise(&misses, level)).filter(|each| each.1);
        let windows: Vec<_> = telling.map(|each| window(each.0)).filter(is_witness).collect();
        let fit: LogChance = windows.iter().map(|window| window.1.ln()).sum();
        let chance = fit + before.cost(q, whole[0].high.abs()) + before.cost_of_level(level);
        if chance >= to_beat {
            return None;
        }
        let whole: Vec<Int> = whole.iter().map(|value| value.to_int()).collect();
        let numerators: Vec<_> = windows.iter().map(|&(index, window)| (&whole[index], window)).collect();
        let given_relations = chance_given_relations(&denominator.to_int(), &numerators);
        let chance = given_relations.map_or(chance, |other| chance.max(other + before.cost_of_level(level)));
        if chance >= to_beat {
            return None;
        }
        let terms = self.poly.monomials().cloned().zip(whole).collect();
        let (content, poly) = Poly::collect(self.poly.layout, terms).split_content();
        let (witnesses, digits) = (windows.len(), (q.ln() - fit / windows.len() as f64) / LN_10);
        let is_plain = WINDOW * self.widest * level * q * q < THRESHOLD;
        content.abs().is_one().then_some(Claim { poly, chance, level, squares, digits, witnesses, is_plain })
    }

    /// Whether the nearest multiple of `1/q` is beyond doubt for every coefficient.
    fn is_sure(&self, q: f64, level: f64) -> bool {
        2.0 * SURE_ROUNDING * self.widest * level * q <= 1.0
    }
}

fn are_finite(numbers: &[(DoubleDouble, f64)]) -> bool {
    numbers.iter().all(|(value, error)| (value.high + error).is_finite())
}

/// Which of the misses look like noise of this level. At a level far above the rounding, a miss near zero or equal
/// to another belongs to a coefficient that is exact or a copy, and is no evidence.
fn showing_noise(misses: &[f64], level: f64) -> Vec<bool> {
    /// From this level on, noise seldom leaves a miss within the rounding by luck.
    const WIDE: f64 = 100.0;
    let mut seen = BTreeSet::from([0]);
    misses.iter().map(|miss| level < WIDE || seen.insert((miss.abs() / OUTLIER) as u64)).collect()
}

#[cfg(test)]
mod tests {
    use super::super::luck::is_significant;
    use super::*;
    use crate::poly::Layout;

    /// The coefficients that are claimed, for ascending `values` after a 1, each with this error.
    fn claimed(values: &[f64], error: f64) -> Option<Vec<i128>> {
        let values: Vec<DoubleDouble> = [1.0].iter().chain(values).map(|&value| value.into()).collect();
        let mut errors = vec![(error, 0.0); values.len()];
        errors[values.len() - 1].0 = 0.0;
        let estimate = Estimate::independent(Poly::univariate(Layout::new(1, 0), 0, &values), &errors);
        let claim = estimate.best_claim(&Prior::default(), &Budget::unlimited()).unwrap()?;
        let ascending = claim.poly.terms.iter().rev().map(|term| term.1.small().unwrap());
        is_significant(claim.chance).then(|| ascending.collect())
    }

    #[test]
    fn digits_are_evidence_together() {
        assert_eq!(claimed(&[0.286], 3e-4), None);
        assert_eq!(claimed(&[0.286, -0.571, 0.143], 3e-4), Some(vec![7, 2, -4, 1]));
    }

    #[test]
    fn ordering_correlated_errors_stops_at_the_deadline() {
        const COUNT: usize = 500;
        let poly = Poly::univariate(Layout::new(1, 0), 0, &[DoubleDouble::from(1.0); COUNT]);
        let errors =
            (0..COUNT).map(|row| (0..COUNT).map(|column| f64::from(row >= column)).collect()).collect();
        let budget = Budget::new(Some(std::time::Duration::from_millis(2)), None);
        assert_eq!(Estimate::correlated(poly, errors, &budget).err(), Some(Stopped::Timeout));
    }

    #[test]
    fn the_printed_digits_are_no_bound() {
        assert_eq!(claimed(&[0.999_999_998_8, 0.500_000_000_7], 3e-11), Some(vec![2, 2, 1]));
    }

    #[test]
    fn simple_coefficients_do_not_vouch_for_an_irrational_one() {
        assert_eq!(claimed(&[0.333_333, 0.666_667, -0.333_333, 0.577_216], 3e-7), None);
    }
}
