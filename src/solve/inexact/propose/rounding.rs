//! Rounding approximate coefficients to a common denominator, and the chance that random ones would round as well.
//!
//! With one coefficient at 1, a random one lies within a window `w` of a multiple of `1/q` with probability `w*q`.
//! For independent coefficients the chance is the product of those, times the choices of `q`. For others see `ties`.

use std::f64::consts::{LN_2, LN_10};
use std::rc::Rc;

use super::ties::{self, Suggested, ln};
use crate::budget::{Budget, Stopped};
use crate::number::{ComplexFraction, Int, WideFloat};
use crate::numeric::structure::FloatPoly;
use crate::numeric::{dot, norm, project_out};
use crate::poly::{FieldPoly, Poly};
use crate::priors::{HIDDEN_TIE_ODDS, INDEPENDENT_RESIDUALS, NOTEWORTHY, OUTLIER, THRESHOLD};
use crate::solve::inexact::candidate::{Claim, LogChance};
use crate::solve::inexact::exactly::irreducible_factors;
use crate::solve::inexact::noise::{Noise, WINDOW, price_at};
use crate::solve::inexact::score::{chance_once_factored, is_significant, prior_of_tie};

/// Up to this, every denominator is tried. The lattice needs some digits to spare, and these need none.
const SMALL_DENOMINATORS: u32 = 24;
/// Numbers are held to this many bits below their least error.
const GUARD_BITS: f64 = 10.0;
/// The earlier coefficients determine one if they leave only this fraction of its error, which is of second order.
const DETERMINED: f64 = 1e-3;

/// What is known before a claim.
pub(super) struct Earlier<'a> {
    /// The shape of the noise, for each side.
    pub(super) noises: &'a [Rc<Noise>],
    /// The squared residuals so far, and how many there are.
    pub(super) squares: f64,
    pub(super) count: usize,
    /// The denominators of the monic factors found so far. Factors often share one, so a known one costs little.
    pub(super) denominators: Vec<Int>,
    pub(super) hidden_tie_odds: f64,
    /// Whether the numbers make a polynomial, whose factors then say something of them.
    pub(super) are_coefficients: bool,
}

impl<'a> Earlier<'a> {
    pub(super) fn nothing(noises: &'a [Rc<Noise>]) -> Self {
        Self {
            noises,
            squares: 0.0,
            count: 0,
            denominators: Vec::new(),
            hidden_tie_odds: HIDDEN_TIE_ODDS,
            are_coefficients: true,
        }
    }

    /// The level that the residuals show, together with `count` more whose squares add up to `squares`.
    fn level_with(&self, squares: f64, count: usize) -> f64 {
        ((self.squares + squares) / (self.count + count).max(1) as f64).sqrt().max(1.0)
    }

    fn level(&self) -> f64 {
        self.level_with(0.0, 0)
    }

    /// What it costs to have `count` more residuals raise the level: the rise in the price of the noise, and the
    /// coincidence that the earlier residuals were so small.
    fn cost_of_level(&self, level: f64, count: usize) -> f64 {
        let price = |level, freedom| price_at(self.noises, level, freedom);
        let paid = if self.count == 0 { 0.0 } else { price(self.level(), self.count) };
        let coincidence = self.count.min(INDEPENDENT_RESIDUALS) as f64 * (level / self.level()).max(1.0).ln();
        let is_free = self.noises.iter().all(|noise| noise.is_free());
        if is_free { 0.0 } else { (price(level, self.count + count) - paid).max(0.0) + coincidence }
    }

    /// The logarithm of the number of choices as simple as the denominator `q`, which gives the `leading` numerator.
    /// There are `q` as small, and `1 + ln q` orders of magnitude to choose from.
    fn cost_of_denominator(&self, q: &Int, leading: &Int) -> f64 {
        let anew = ln(q) + ln(q).ln_1p();
        if !self.denominators.contains(&leading.abs()) {
            return anew;
        }
        anew.min((2.0 * self.denominators.len() as f64).ln() + ln(q) - ln(leading))
    }
}

/// One number, to be rounded after those before it.
struct Turn {
    index: usize,
    /// Its standard error, and the same once the earlier numbers are known.
    error: f64,
    spread: f64,
    /// How far a miss of one spread in each earlier number moves this one.
    gains: Vec<f64>,
    /// Whether the earlier numbers determine it. It must then fit within `error`, and is no evidence.
    is_determined: bool,
}

impl Turn {
    /// A number that no earlier one has corrected.
    fn new(index: usize, error: f64) -> Self {
        Self { index, error, spread: error, gains: Vec::new(), is_determined: false }
    }
}

/// Approximate coefficients, one of which is exactly a whole number, with their errors at level 1.
pub(super) struct Estimate {
    monomials: Poly<()>,
    /// The real part of each coefficient, or both its parts in turn. These and the errors count units of `2^-bits`.
    values: Vec<Int>,
    bits: u64,
    turns: Vec<Turn>,
    /// The largest spread of a number that is not determined.
    widest: f64,
}

impl Estimate {
    /// `errors` has the binary logarithm of the standard error of each coefficient, and `None` for the exact one.
    pub(super) fn independent(ratios: &Poly<ComplexFraction>, errors: &[Option<f64>]) -> Self {
        let parts = if ratios.coefficients().all(|ratio| ratio.0[1].is_zero()) { 1 } else { 2 };
        let bits = (GUARD_BITS - errors.iter().flatten().fold(0.0, |least, error| error.min(least))).ceil();
        let turn = |index: usize| Some(Turn::new(index, (errors[index / parts]? + bits).exp2()));
        Self::new(ratios, parts, bits as u64, (0..parts * errors.len()).filter_map(turn).collect())
    }

    /// Each of `errors` is a combination of independent unit errors. The best known number is rounded first, and
    /// corrects the others, as in the integer bootstrapping of satellite positioning.
    pub(super) fn correlated(
        ratios: &FloatPoly,
        mut errors: Vec<Vec<f64>>,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        budget.spend(errors.len() * errors.len() * errors[0].len())?;
        let all = errors.iter().enumerate().map(|(index, error)| Turn::new(index, norm(error)));
        let mut left: Vec<Turn> = all.filter(|turn| turn.error != 0.0).collect();
        let mut turns = Vec::new();
        while let Some(next) = (0..left.len()).min_by(|&a, &b| left[a].spread.total_cmp(&left[b].spread)) {
            budget.poll()?;
            let mut own = left.swap_remove(next);
            if own.spread <= DETERMINED * own.error {
                (own.spread, own.is_determined) = (own.error, true);
            }
            let scale = if own.is_determined { 0.0 } else { 1.0 / own.spread };
            let unit: Vec<f64> = errors[own.index].iter().map(|entry| entry * scale).collect();
            for other in &mut left {
                other.gains.push(project_out(&mut errors[other.index], &unit));
                other.spread = norm(&errors[other.index]);
            }
            turns.push(own);
        }
        let bits = (GUARD_BITS - turns.iter().fold(1.0, |least, turn| turn.spread.min(least)).log2()).ceil();
        for turn in &mut turns {
            turn.gains
                .iter_mut()
                .chain([&mut turn.error, &mut turn.spread])
                .for_each(|each| *each *= bits.exp2());
        }
        let exact = ratios.map(|ratio| ComplexFraction(ratio.to_fractions()));
        Ok(Self::new(&exact, errors.len() / ratios.len(), bits as u64, turns))
    }

    fn new(ratios: &Poly<ComplexFraction>, parts: usize, bits: u64, turns: Vec<Turn>) -> Self {
        let numbers = ratios.coefficients().flat_map(|ratio| &ratio.0[..parts]);
        let values =
            numbers.map(|number| (&number.numerator << bits).div_round(&number.denominator)).collect();
        let spread = |turn: &Turn| match turn.error.is_finite() {
            true if turn.is_determined => 0.0,
            true => turn.spread,
            false => f64::INFINITY,
        };
        let widest = turns.iter().map(spread).fold(0.0, f64::max);
        Self { monomials: ratios.map(|_| ()), values, bits, turns, widest }
    }

    /// How many numbers have an error of their own.
    pub(super) fn freedom(&self) -> usize {
        self.turns.iter().filter(|turn| !turn.is_determined).count()
    }

    /// The logarithm of the chance that a random number with this standard error is near a multiple of `e^-size`.
    fn window(&self, error: f64, size: f64) -> LogChance {
        (WINDOW * error).ln() + size - self.bits as f64 * LN_2
    }

    /// Whether the nearest multiple of `e^-size` is beyond doubt for every number.
    fn is_sure(&self, size: f64, level: f64) -> bool {
        self.window(2.0 * OUTLIER * self.widest * level / WINDOW, size) <= 0.0
    }

    /// The denominators that lattice reduction suggests.
    pub(super) fn denominators(&self, earlier: &Earlier, budget: &Budget) -> Result<Suggested, Stopped> {
        let number = |turn: &Turn| (&self.values[turn.index], turn.error * earlier.level());
        if !self.is_sure(0.0, earlier.level()) {
            return Ok(Suggested { denominators: Vec::new(), free: usize::MAX });
        }
        ties::denominators(self.turns.iter().map(number).collect(), &(&Int::ONE << self.bits), budget)
    }

    /// The claim that is least likely to be luck.
    pub(super) fn best_claim(&self, earlier: &Earlier, budget: &Budget) -> Result<Option<Claim>, Stopped> {
        self.best_among(&self.denominators(earlier, budget)?, earlier, budget)
    }

    /// The same, with a denominator that is `suggested`, known, or small.
    pub(super) fn best_among(
        &self,
        suggested: &Suggested,
        earlier: &Earlier,
        budget: &Budget,
    ) -> Result<Option<Claim>, Stopped> {
        let leading = self.values[0].abs().max(Int::ONE);
        let known = earlier.denominators.iter().map(|known| (known << self.bits).div_round(&leading));
        let large =
            suggested.denominators.iter().cloned().chain(known).filter(|q| *q > SMALL_DENOMINATORS.into());
        let work: usize = self.turns.iter().map(|turn| 100 + turn.gains.len()).sum();
        let mut best: Option<Claim> = None;
        for q in (1..=SMALL_DENOMINATORS)
            .map(Int::from)
            .chain(large)
            .filter(|q| self.is_sure(ln(q), earlier.level()))
        {
            budget.spend(work)?;
            let Some(rounded) = self.round(&q, earlier) else { continue };
            let to_beat = best.as_ref().map_or(0.0, |best| best.chance);
            best = self.claim(&q, rounded, suggested.free, earlier, to_beat, budget)?.or(best);
        }
        Ok(best)
    }

    /// Rounds each number in turn to a multiple of `1/q`. `None` unless every rounding is sure.
    fn round(&self, q: &Int, earlier: &Earlier) -> Option<Rounded> {
        let (size, freedom, one, scale) = (ln(q), self.freedom(), &Int::ONE << self.bits, WideFloat::from(q));
        let (mut numerators, mut misses, mut squares) = (Vec::new(), Vec::new(), 0.0);
        for turn in &self.turns {
            let correction =
                Some(dot(&turn.gains, &misses[..turn.gains.len()])).filter(|each| each.is_finite())?;
            let value = (&self.values[turn.index] - &Int::from_float(correction, 0)) * q;
            let numerator = (&value + &(&one >> 1)).shifted(-(self.bits as i64));
            let miss = (WideFloat::from(&(value - &(&numerator << self.bits))) / scale).to_complex().re
                / turn.spread;
            numerators.push(numerator);
            misses.push(miss);
            squares += if turn.is_determined { 0.0 } else { miss * miss };
            if !self.is_sure(size, earlier.level_with(squares, freedom)) {
                return None;
            }
        }
        let level = misses
            .iter()
            .fold(earlier.level_with(squares, freedom), |level, miss| level.max(miss.abs() / OUTLIER));
        self.is_sure(size, level).then_some(Rounded { numerators, misses, squares, level })
    }

    /// `None` if the fractions have a smaller common denominator, or the chance is not below `to_beat`.
    /// The lattice has shown that no more than `free` of the numbers are independent.
    fn claim(
        &self,
        q: &Int,
        Rounded { numerators, misses, squares, level }: Rounded,
        free: usize,
        earlier: &Earlier,
        to_beat: LogChance,
        budget: &Budget,
    ) -> Result<Option<Claim>, Stopped> {
        let mut whole: Vec<Int> =
            self.values.iter().map(|value| (value * q).div_round(&(&Int::ONE << self.bits))).collect();
        self.turns.iter().zip(numerators).for_each(|(turn, numerator)| whole[turn.index] = numerator);
        // A zero is no evidence: real polynomials are sparse, whatever their other coefficients are.
        let witnesses = || {
            self.turns
                .iter()
                .zip(&misses)
                .filter(|(turn, _)| !turn.is_determined && !whole[turn.index].is_zero())
        };
        let window = |error: f64| self.window(error * level, ln(q)).min(0.0);
        let mut windows: Vec<f64> = witnesses().map(|(turn, _)| window(turn.spread)).collect();
        let digits = (ln(q) - windows.iter().sum::<f64>() / windows.len() as f64) / LN_10;
        // Misses beyond the rounding may be true differences. Then only the numbers that miss are evidence of noise,
        // and where the misses are far beyond it, only the independent ones.
        let (cost, is_far) =
            (earlier.cost_of_level(level, self.freedom()), level > OUTLIER * OUTLIER * earlier.level());
        if is_far || cost > -NOTEWORTHY.ln() {
            let least = (OUTLIER * earlier.level()).min(level / (OUTLIER * OUTLIER));
            windows = witnesses()
                .filter(|(_, miss)| miss.abs() > least)
                .map(|(turn, _)| window(turn.spread))
                .collect();
            windows.sort_by(|a, b| b.total_cmp(a));
            windows.truncate(if is_far { free.max(1) } else { usize::MAX });
        }
        let independent = windows.iter().sum::<f64>() + earlier.cost_of_denominator(q, &whole[0]);
        let chance = independent + cost;
        if chance >= to_beat || !Int::gcd_of(whole.iter().chain([q])).is_one() {
            return Ok(None);
        }
        let tied: Vec<_> = witnesses().map(|(turn, _)| (&whole[turn.index], window(turn.error))).collect();
        let widest = tied.iter().map(|own| own.1).reduce(f64::max).unwrap_or(0.0);
        // The simplest tie: all are exact but the one that is least known.
        let least = if tied.len() > 1 { chance.max(widest + prior_of_tie(0.0)) } else { chance };
        let mut chance = least.max(ties::chance_if_tied(tied, q, earlier.hidden_tie_odds, budget)?);
        let poly = self.polynomial(&whole);
        // Factoring takes time, so it is left out where it cannot matter. A limit in it only loses evidence.
        if earlier.are_coefficients
            && chance > least.max(2.0 * THRESHOLD.ln())
            && is_significant(least)
            && let Ok((factors, rest)) = irreducible_factors(&poly, !poly.is_rational(), budget)
        {
            let factors = factors.iter().map(|factor| &factor.0).chain([&rest]);
            chance = chance_once_factored(widest - ln(q), factors).clamp(least, chance);
        }
        Ok((chance < to_beat).then_some(Claim {
            poly,
            algebraic: None,
            independent,
            chance,
            level,
            squares,
            digits,
        }))
    }

    /// The primitive polynomial that has these numbers in place of `values`.
    fn polynomial(&self, whole: &[Int]) -> FieldPoly {
        let parts = whole.len() / self.monomials.len();
        let half = |part: usize| {
            let terms = self.monomials.monomials().cloned().zip(whole.chunks(parts));
            let terms = terms.filter_map(|(at, own)| Some((at, own.get(part)?.clone())));
            Poly::collect(self.monomials.layout, terms.collect())
        };
        FieldPoly::complex([0, 1].map(half)).primitive()
    }
}

/// For each turn, the numerator and the miss in standard errors.
struct Rounded {
    numerators: Vec<Int>,
    misses: Vec<f64>,
    squares: f64,
    level: f64,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Precise;
    use crate::poly::Layout;

    #[test]
    fn ordering_correlated_errors_stops_at_the_deadline() {
        const COUNT: usize = 500;
        let poly = Poly::univariate(Layout::new(1, 0), 0, &[Precise::ONE; COUNT]);
        let errors =
            (0..COUNT).map(|row| (0..COUNT).map(|column| f64::from(row >= column)).collect()).collect();
        let budget = Budget::new(Some(std::time::Duration::from_millis(2)), None);
        assert_eq!(Estimate::correlated(&poly, errors, &budget).err(), Some(Stopped::Timeout));
    }
}
