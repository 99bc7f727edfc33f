//! The entries of a list all at once: its dust, its common denominator, or its ratios.

use super::outcome::Jointly;
use super::rationalizer::Rationalizer;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes};
use crate::number::continued::guess;
use crate::number::{Fraction, Int, Literal};
use crate::priors::{DISPLAYED_DIGITS, DISPLAYED_RATIO, THRESHOLD, WHOLE_DIGITS};
use crate::problem::dust::dust_in_list;
use crate::solve::certainty::Certainty;
use crate::solve::proportion::Sample;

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
        let (cleaned, had_dust) = self.without_dust(numbers, fractions, notes);
        if had_dust {
            self.certainty = Certainty::Guess;
        }
        let sample =
            Sample::new(cleaned.iter().map(|own| (own.clone(), self.error.as_ref().map(Fraction::to_float))));
        if self.is_ratio {
            let (wholes, certainty, chance) = self.ratios(&cleaned, &sample, budget)?;
            fractions.iter_mut().zip(wholes).for_each(|(own, whole)| *own = whole.into());
            let is_guess = had_dust && self.error.is_none();
            self.certainty = if is_guess { certainty.max(Certainty::Guess) } else { certainty };
            self.jointly = Some(Jointly::InProportion(chance));
        } else {
            withdraw_rough_guesses(&cleaned, fractions);
            if let Some(found) = sample.over_one_denominator(budget)? {
                let (chance, joint) =
                    (found.chance(), Vec::from_iter(found.fractions().map(|own| own.reduced())));
                if chance < THRESHOLD.ln() && joint != fractions {
                    fractions.clone_from_slice(&joint);
                    self.certainty = Certainty::Guess;
                    self.jointly = Some(Jointly::OverOneDenominator(chance));
                }
            }
        }
        // The continued fraction of each entry no longer explains the answer.
        if let (Some(explanation), Some(_)) = (&mut self.explanation, self.jointly) {
            explanation.clear();
        }
        Ok(())
    }

    /// The numbers with zero in place of rounding noise, and whether that changes the answer.
    fn without_dust(
        &self,
        numbers: &[Literal],
        fractions: &mut [Fraction],
        notes: &mut Notes,
    ) -> (Vec<Literal>, bool) {
        let (mut cleaned, mut first_dropped) = (numbers.to_vec(), None);
        for ((number, fraction), is_dust) in
            cleaned.iter_mut().zip(fractions).zip(dust_in_list(numbers.iter()))
        {
            let is_within = |error: &Fraction| number.digits > 0 && number.value().abs() <= *error;
            if self.error.as_ref().map_or(is_dust, is_within) {
                let noise = std::mem::take(number);
                if !noise.is_zero() && (self.is_ratio || !fraction.is_zero()) {
                    *fraction = Fraction::ZERO;
                    first_dropped.get_or_insert(noise);
                }
            }
        }
        if let Some(first) = &first_dropped {
            notes.add(
                NoteKind::Guessed,
                format!("took entries such as {first} for zero, spoiled by rounding noise"),
            );
        }
        (cleaned, first_dropped.is_some())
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
        let has_one_size = numbers
            .iter()
            .filter(|own| !own.is_zero())
            .map(|own| own.value().abs())
            .is_sorted_by(|a, b| a == b);
        let is_short = |own: &Literal| own.digits < DISPLAYED_DIGITS || guess::is_padded(own);
        let is_typed = is_exact || has_one_size || numbers.iter().all(is_short) || is_whole;
        if found.is_none() && !is_typed {
            return Ok((Vec::new(), Certainty::None, None));
        }
        let typed = coprime(numbers, budget)?;
        Ok(match found {
            Some(own) if own.wholes != typed && !is_whole => {
                let chance = own.chance();
                (own.wholes, Certainty::Guess, Some(chance))
            }
            _ => (typed, Certainty::Exact, None),
        })
    }
}

/// In a list that is printed to a fixed number of places, a decimal that is one place short has lost a final zero.
/// It is as accurate as the rest, so a guess that misses it by more than their rounding is withdrawn.
fn withdraw_rough_guesses(numbers: &[Literal], fractions: &mut [Fraction]) {
    let Some(finest) = numbers.iter().filter(|own| own.digits > 0).map(|own| own.exponent).min() else {
        return;
    };
    let at_finest = || numbers.iter().filter(|own| own.exponent == finest);
    // NumPy prints a number of places, and most others a number of digits.
    if 2 * at_finest().count() <= numbers.len() {
        return;
    }
    let longest = at_finest().map(|own| own.digits).max();
    let half_unit = Literal::decimal(5.into(), finest - 1, 0).value();
    for (number, fraction) in numbers.iter().zip(fractions) {
        let is_trimmed = (WHOLE_DIGITS..guess::LONG_DIGITS).contains(&number.digits)
            && number.exponent == finest + 1
            && longest > Some(number.digits + 1);
        if is_trimmed && fraction.distance(&number.value()) > half_unit {
            *fraction = number.value().reduced();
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
