//! The entries of a list all at once: its dust, its common denominator, or its ratios.

use super::Rationalizer;
use super::outcome::Jointly;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes};
use crate::number::continued::guess;
use crate::number::{Fraction, Int, Literal};
use crate::priors::{DISPLAYED_DIGITS, DISPLAYED_RATIO, THRESHOLD, WHOLE_DIGITS};
use crate::problem::dust::dust_in_list;
use crate::solve::certainty::Certainty;
use crate::solve::proportion::{Multiples, Sample};

/// A longer list is data, whose entries have no denominator in common, and is taken entry by entry.
const LONGEST_JOINED: usize = 10_000;

impl Rationalizer {
    pub(super) fn may_join(&self, count: usize) -> bool {
        self.is_ratio || self.is_guessing() && (2..=LONGEST_JOINED).contains(&count)
    }

    /// Changes the `fractions` that were found for the `numbers` one by one, where all together say more.
    pub(super) fn apply_jointly(
        &mut self,
        numbers: &[Literal],
        fractions: &mut [Fraction],
        notes: &mut Notes,
        budget: &Budget,
    ) -> Result<()> {
        if !self.may_join(numbers.len()) {
            return Ok(());
        }
        let marks = dust_in_list(numbers.iter());
        let is_noise = |at: usize| match &self.error {
            Some(error) => numbers[at].digits > 0 && numbers[at].value().abs() <= *error,
            None => marks[at],
        };
        let cleaned = Vec::from_iter(
            (0..numbers.len()).map(|at| if is_noise(at) { Literal::default() } else { numbers[at].clone() }),
        );
        let dropped = (0..numbers.len()).filter(|&at| is_noise(at) && !numbers[at].is_zero());
        let dropped = Vec::from_iter(dropped.filter(|&at| self.is_ratio || !fractions[at].is_zero()));
        if let Some(&first) = dropped.first() {
            notes.add(
                NoteKind::Guessed,
                format!("took entries such as {} for zero, spoiled by rounding noise", numbers[first]),
            );
            dropped.iter().for_each(|&at| fractions[at] = Fraction::ZERO);
            self.certainty = Certainty::Guess;
        }
        if !self.is_ratio {
            withdraw_rough_guesses(&cleaned, fractions);
        }
        let sample =
            Sample::new(cleaned.iter().map(|own| (own.clone(), self.error.as_ref().map(Fraction::to_float))));
        if self.is_ratio {
            let (wholes, certainty, chance) = self.ratios(&cleaned, &sample, budget)?;
            fractions.iter_mut().zip(wholes).for_each(|(own, whole)| *own = whole.into());
            self.certainty = if dropped.is_empty() || self.error.is_some() {
                certainty
            } else {
                certainty.max(Certainty::Guess)
            };
            self.jointly = Some(Jointly::InProportion(chance));
        } else if let Some(found) = sample.over_one_denominator(budget)? {
            let (chance, Multiples { wholes, denominator, .. }) = (found.chance(), found);
            let joint = Vec::from_iter(
                wholes.into_iter().map(|own| Fraction::new(own, denominator.clone()).reduced()),
            );
            if chance < THRESHOLD.ln() && joint != fractions {
                fractions.clone_from_slice(&joint);
                (self.certainty, self.jointly) =
                    (Certainty::Guess, Some(Jointly::OverOneDenominator(chance)));
            }
        }
        // The continued fraction of each entry no longer explains it.
        self.explanation.iter_mut().filter(|_| self.jointly.is_some()).for_each(Vec::clear);
        Ok(())
    }

    /// The whole numbers, what can be said for them, and their chance.
    fn ratios(
        &self,
        numbers: &[Literal],
        sample: &Sample,
        budget: &Budget,
    ) -> Result<(Vec<Int>, Certainty, Option<f64>)> {
        if numbers.iter().all(Literal::is_zero) {
            return Err(Error::input("this list has only zeros, and so no ratios"));
        }
        let digits = numbers.iter().map(|own| own.digits).max().unwrap_or(0);
        let is_exact = digits == 0 || self.error.as_ref().is_some_and(Fraction::is_zero);
        let threshold = if digits < WHOLE_DIGITS { DISPLAYED_RATIO } else { THRESHOLD };
        let found = if is_exact { None } else { sample.in_proportion(budget)? };
        if self.error.is_some() && !is_exact {
            return Ok(found
                .map_or((Vec::new(), Certainty::None, None), |own| (own.wholes, Certainty::Simplest, None)));
        }
        let found = found.filter(|own| own.independent < threshold.ln() && own.tied < THRESHOLD.ln());
        let is_whole = numbers.iter().all(|own| own.exponent <= 0 && own.integer().is_some());
        let is_alone = numbers
            .iter()
            .filter(|own| !own.is_zero())
            .map(|own| own.value().abs())
            .is_sorted_by(|a, b| a == b);
        let is_short = |own: &Literal| own.digits < DISPLAYED_DIGITS || guess::is_padded(own);
        let is_typed = is_exact || is_alone || numbers.iter().all(is_short) || is_whole;
        if found.is_none() && !is_typed {
            return Ok((Vec::new(), Certainty::None, None));
        }
        let typed = coprime(numbers, budget)?;
        Ok(match found {
            Some(own) if own.wholes != typed && !is_whole => {
                (own.wholes.clone(), Certainty::Guess, Some(own.chance()))
            }
            _ => (typed, Certainty::Exact, None),
        })
    }
}

/// A long decimal that has lost a final zero is known as finely as the rest, and a guess at it must fit as well.
fn withdraw_rough_guesses(numbers: &[Literal], fractions: &mut [Fraction]) {
    let is_doubtful = |at: &usize| {
        (WHOLE_DIGITS..guess::LONG_DIGITS).contains(&numbers[*at].digits)
            && fractions[*at] != numbers[*at].value()
    };
    let doubtful = Vec::from_iter((0..numbers.len()).filter(is_doubtful));
    let Some(finest) = numbers.iter().filter(|own| own.digits > 0).map(|own| own.exponent).min() else {
        return;
    };
    // NumPy prints a number of places, and most others a number of digits.
    let has_places = 2 * numbers.iter().filter(|own| own.exponent == finest).count() > numbers.len();
    let longest = numbers.iter().filter(|own| own.exponent == finest).map(|own| own.digits).max();
    let half_unit = Literal::decimal(5.into(), finest - 1, 0).value();
    for at in doubtful {
        let is_trimmed =
            has_places && numbers[at].exponent == finest + 1 && longest > Some(numbers[at].digits + 1);
        if is_trimmed && fractions[at].distance(&numbers[at].value()) > half_unit {
            fractions[at] = numbers[at].value().reduced();
        }
    }
}

/// The smallest whole numbers in exactly the ratios of these.
fn coprime(numbers: &[Literal], budget: &Budget) -> Result<Vec<Int>> {
    let values = Vec::from_iter(numbers.iter().map(|own| own.value().reduced()));
    let common = values
        .iter()
        .try_fold(Int::ONE, |common, own| budget.poll().map(|()| common.lcm(&own.denominator)))?;
    let wholes = Vec::from_iter(values.iter().map(|own| &own.numerator * &(&common / &own.denominator)));
    let divisor = Int::gcd_of(&wholes);
    Ok(wholes.iter().map(|own| own / &divisor).collect())
}
