//! Real numbers as multiples of one unit: fractions with a common denominator, or whole numbers in the same ratios.
//!
//! A random number lies within `w` of a multiple of `1/q` with probability `2*w*q`. For independent numbers the
//! chance is the product of those, summed over the denominators up to `q`. Numbers that are tied to one real, as
//! `t` and `1 - t` are, count for less.

use std::f64::consts::{LN_2, LN_10, LOG2_10};

use super::inexact::ties;
use crate::budget::{Budget, Stopped};
use crate::number::continued::guess::{self, PRINTED_DOUBLE};
use crate::number::{Fraction, Int, Literal, WideFloat};
use crate::priors::{
    DECISIVE, HIDDEN_TIE_ODDS_IN_A_FACTOR, MOST_DIGITS_LOST, PRICE_OF_A_DIGIT, WIDEST_LIST_NOISE,
};

/// Up to this, every denominator is tried. The lattice needs some digits to spare, and these need none.
const SMALL_DENOMINATORS: u32 = 1_000;
/// Each noise is this many bits wider than the one before.
const NOISE_STEP_BITS: i64 = 4;
/// This many steps hold the thousand ulps that a solver leaves in a double.
const ARITHMETIC_STEPS: usize = 3;
/// Values are held to this many bits below their least error.
const GUARD_BITS: i64 = 16;
/// And to no more bits than these, so that a window in those units fits in an `f64`.
const MOST_BITS: i64 = 900;

/// A value, and the most that it may be off: zero if it is exact.
type WithError = (Fraction, WideFloat);

/// Real numbers, each with the most that it may be off.
pub(super) struct Sample {
    numbers: Vec<WithError>,
    /// The digits of the longest decimal, or 0 if the errors are stated or there is no decimal.
    digits: u32,
}

/// An error that all the numbers may have, beyond their rounding.
pub(super) struct WiderNoise {
    pub(super) radius: WideFloat,
    /// Whether doubles have as much after any long computation.
    pub(super) is_arithmetic: bool,
    /// The negative logarithm of its prior.
    price: f64,
}

/// The numbers, in units of `1/denominator`.
pub(super) struct Multiples {
    pub(super) wholes: Vec<Int>,
    denominator: Int,
    /// The logarithm of the chance if the numbers are independent, and if they may be tied.
    pub(super) independent: f64,
    pub(super) tied: f64,
    /// How many distinct numbers are evidence for the denominator.
    witnesses: usize,
}

impl Multiples {
    pub(super) fn chance(&self) -> f64 {
        self.independent.max(self.tied)
    }

    /// The numbers, not in lowest terms.
    pub(super) fn fractions(&self) -> impl Iterator<Item = Fraction> {
        self.wholes.iter().map(|whole| Fraction::new(whole.clone(), self.denominator.clone()))
    }
}

impl Sample {
    /// A decimal with no stated error is known to its last place, unless it is short enough to be meant as typed.
    pub(super) fn new(numbers: impl Iterator<Item = (Literal, Option<WideFloat>)>) -> Self {
        let numbers = Vec::from_iter(numbers);
        let rounded = numbers.iter().filter(|(own, error)| error.is_none() && !own.is_zero());
        let digits =
            rounded.map(|own| own.0.digits).max().filter(|&own| own >= guess::FEWEST_DIGITS).unwrap_or(0);
        let known = |(number, error): (Literal, Option<WideFloat>)| {
            let window = match error {
                _ if number.digits == 0 || number.is_zero() => WideFloat::ZERO,
                Some(stated) => stated,
                None if guess::is_meant_as_typed(&number, digits)
                    || guess::is_padded(&number) && digits < guess::LONG_DIGITS =>
                {
                    WideFloat::ZERO
                }
                // All but the widest for a double, which is one of the wider noises.
                None => guess::windows(&number)
                    .take(3)
                    .map(|own| own.to_float())
                    .fold(WideFloat::ZERO, WideFloat::larger),
            };
            (number.value(), window)
        };
        Self { numbers: numbers.into_iter().map(known).collect(), digits }
    }

    fn largest(&self) -> usize {
        (0..self.numbers.len()).max_by_key(|&at| self.numbers[at].0.abs()).unwrap_or(0)
    }

    /// The levels of noise to try, from the narrowest. Each is relative to the largest number.
    pub(super) fn wider_noises(&self) -> Vec<WiderNoise> {
        let is_double = PRINTED_DOUBLE.contains(&self.digits);
        let finest = if is_double { f64::EPSILON.log2() - 1.0 } else { -f64::from(self.digits) * LOG2_10 };
        let largest = self.numbers[self.largest()].0.to_float().abs();
        let noise = |step: usize| {
            let (lost, is_arithmetic) =
                ((step as i64 * NOISE_STEP_BITS) as f64, is_double && step <= ARITHMETIC_STEPS);
            // The priors 1/(2k(k + 1)) of the steps add up to a half.
            let price = ((2 * step * (step + 1)) as f64).ln()
                + if is_arithmetic { 0.0 } else { PRICE_OF_A_DIGIT * lost * LN_2 };
            let is_plausible =
                finest + lost <= WIDEST_LIST_NOISE.log2() && lost * LN_2 <= MOST_DIGITS_LOST * LN_10;
            let radius = largest * WideFloat::polar(finest + lost, 0.0);
            is_plausible.then_some(WiderNoise { radius, is_arithmetic, price })
        };
        (1..).map_while(noise).collect()
    }

    /// Whether the squares may add up to 1.
    pub(super) fn has_unit_length(&self) -> bool {
        let square =
            self.numbers.iter().fold(Fraction::ZERO, |sum, own| (&sum + &(&own.0 * &own.0)).reduced());
        let slack: WideFloat = self.numbers.iter().map(|own| own.0.to_float().abs() * own.1).sum();
        !square.distance(&Fraction::ONE).to_float().exceeds(slack.shifted(1))
    }

    /// The numbers as fractions with the least denominator that fits them all.
    pub(super) fn over_one_denominator(&self, budget: &Budget) -> Result<Option<Multiples>, Stopped> {
        let widened = |noise: WideFloat| {
            let own = |(value, window): &WithError| {
                (value.clone(), if window.is_zero() { *window } else { *window + noise })
            };
            self.numbers.iter().map(own).collect()
        };
        // A lone outlier may be real, so wider noise needs two.
        self.at_best_noise(widened, 2, budget)
    }

    /// The smallest whole numbers that these may be a positive multiple of. Not all are zero.
    pub(super) fn in_proportion(&self, budget: &Budget) -> Result<Option<Multiples>, Stopped> {
        let largest = self.largest();
        let (unit, size) =
            (self.numbers[largest].0.abs().reciprocal(), self.numbers[largest].0.to_float().abs());
        let ratios = |noise: WideFloat| {
            let ratio = |(at, (value, window)): (usize, &WithError)| {
                let (ratio, own) = (value * &unit, if value.is_zero() { *window } else { *window + noise });
                let window = (own + ratio.to_float().abs() * (self.numbers[largest].1 + noise)) / size;
                (ratio, if at == largest { WideFloat::ZERO } else { window })
            };
            Vec::from_iter(self.numbers.iter().enumerate().map(ratio))
        };
        self.at_best_noise(ratios, 1, budget)
    }

    /// The multiples with the least chance, over all levels of noise. `numbers` gives the numbers at one level.
    /// Noise beyond that of arithmetic in doubles must be needed by this many `witnesses`.
    fn at_best_noise(
        &self,
        numbers: impl Fn(WideFloat) -> Vec<WithError>,
        witnesses: usize,
        budget: &Budget,
    ) -> Result<Option<Multiples>, Stopped> {
        let rounded = numbers(WideFloat::ZERO);
        let mut best = least_multiples(&rounded, None, budget)?;
        for WiderNoise { radius, price, is_arithmetic } in self.wider_noises() {
            if best.as_ref().is_some_and(|own| own.chance() < DECISIVE.ln()) {
                break;
            }
            let found = least_multiples(&numbers(radius), (!is_arithmetic).then_some(&rounded), budget)?
                .filter(|own| is_arithmetic || own.witnesses >= witnesses)
                .map(|own| Multiples { independent: own.independent + price, tied: own.tied + price, ..own });
            best = best.into_iter().chain(found).min_by(|a, b| a.chance().total_cmp(&b.chance()));
        }
        Ok(best)
    }
}

/// The least `q` for which all `numbers` are multiples of `1/(q*known)`, by trial and then by lattice reduction.
fn least_denominator(numbers: &[WithError], known: &Int, budget: &Budget) -> Result<Option<Int>, Stopped> {
    let inexact = || numbers.iter().filter(|own| !own.1.is_zero());
    let bits =
        inexact().map(|own| GUARD_BITS - own.1.exponent()).fold(GUARD_BITS, i64::max).min(MOST_BITS) as u64;
    let in_units = |(value, window): &WithError| {
        let units = (&(&value.numerator * known) << bits).div_round(&value.denominator);
        (units, (*window * known.into()).shifted(bits as i64).magnitude().max(1.0))
    };
    let (one, scaled) = (&Int::ONE << bits, Vec::from_iter(inexact().map(in_units)));
    let widest = scaled.iter().map(|own| own.1).fold(0.0, f64::max);
    // With a larger denominator, a window would cover more than half the gap between two multiples.
    let is_sure = |q: &Int| WideFloat::from(&one).exceeds(WideFloat::from(q) * (4.0 * widest).into());
    let fits = |q: &Int| {
        scaled.iter().all(|(value, window)| {
            !WideFloat::from(&(value * q).centered(&one)).exceeds(WideFloat::from(q) * (*window).into())
        })
    };
    budget.spend(100 * SMALL_DENOMINATORS as usize + 1000 * numbers.len())?;
    let mut least = (1..=SMALL_DENOMINATORS).map(Int::from).take_while(is_sure).find(fits);
    if least.is_none() && is_sure(&SMALL_DENOMINATORS.into()) {
        let suggested =
            ties::denominators(scaled.iter().map(|own| (&own.0, own.1 / 2.0)).collect(), &one, budget)?;
        least = suggested.denominators.into_iter().filter(|q| is_sure(q) && fits(q)).min();
    }
    Ok(least)
}

/// The `numbers` over their least common denominator, and the chance of so good a fit.
/// With `narrower` windows, only the numbers that miss those count as evidence.
fn least_multiples(
    numbers: &[WithError],
    narrower: Option<&[WithError]>,
    budget: &Budget,
) -> Result<Option<Multiples>, Stopped> {
    // The exact numbers fix a part of the denominator, which costs nothing.
    let exact = numbers.iter().filter(|own| own.1.is_zero());
    let known = exact.fold(Int::ONE, |common, own| common.lcm(&own.0.reduced().denominator));
    let Some(q) = least_denominator(numbers, &known, budget)? else { return Ok(None) };
    let denominator = &q * &known;
    let whole = |(value, _): &WithError| (&value.numerator * &denominator).div_round(&value.denominator);
    let wholes = Vec::from_iter(numbers.iter().map(whole));

    // A zero is no evidence, since real lists are sparse, and nor is a number that repeats another.
    let is_witness = |&at: &usize| {
        let miss =
            || numbers[at].0.distance(&Fraction::new(wholes[at].clone(), denominator.clone())).to_float();
        !numbers[at].1.is_zero()
            && !wholes[at].is_zero()
            && narrower.is_none_or(|narrower| miss().exceeds(narrower[at].1))
    };
    let window = |at: usize| ((numbers[at].1 * (&denominator).into()).log2() + 1.0) * LN_2;
    let mut witnesses =
        Vec::from_iter((0..numbers.len()).filter(is_witness).map(|at| (&wholes[at], window(at))));
    witnesses.sort_by(|a, b| a.0.abs().cmp(&b.0.abs()).then(b.1.total_cmp(&a.1)));
    witnesses.dedup_by_key(|own| own.0.abs());
    // The sum of k^n up to q is about q^n*(q/(n + 1) + 1/2).
    let choices = WideFloat::from(&q) / (witnesses.len() as f64 + 1.0).into() + 0.5.into();
    let independent = witnesses.iter().map(|own| own.1).sum::<f64>() + choices.log2() * LN_2;
    let count = witnesses.len();
    let tied = ties::chance_if_tied(witnesses, &denominator, HIDDEN_TIE_ODDS_IN_A_FACTOR, budget)?;
    Ok(Some(Multiples { wholes, denominator, independent, tied, witnesses: count }))
}
