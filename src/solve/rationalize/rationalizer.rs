//! One number to a fraction, and what can be claimed for that fraction.

use super::outcome::{Fractions, Jointly, NumberExplanation, Original, Rationalized};
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes, Setting};
use crate::number::continued::best::{Truncation, farey_neighbours, simplest};
use crate::number::continued::guess;
use crate::number::{Fraction, Int, Literal};
use crate::solve::certainty::Certainty;
use crate::solve::identify::square_root_text;
use crate::solve::options::{RationalizeOptions, Strategy, checked_bound, checked_error};
use crate::solve::trace::NumberWorking;

/// An explanation shows the working for this many numbers of a list or a polynomial.
const EXPLAINED_NUMBERS: usize = 4;

/// The checked options, and what has been recorded of the numbers so far.
pub(super) struct Rationalizer {
    bound: Option<Int>,
    pub(super) error: Option<Fraction>,
    strategy: Strategy,
    pub(super) is_ratio: bool,
    /// The weakest so far.
    pub(super) certainty: Certainty,
    pub(super) jointly: Option<Jointly>,
    pub(super) explanation: Option<Vec<NumberExplanation>>,
}

impl Rationalizer {
    #[inline]
    pub(super) fn new(options: &RationalizeOptions) -> Result<Self> {
        let bound = checked_bound(options.max_denominator.as_ref())?;
        let error = checked_error(options.error.as_ref())?;
        if options.ratio && bound.is_some() {
            return Err(Error::input("whole numbers in a ratio have no denominator to bound"));
        }
        if options.strategy == Strategy::Convergent && bound.is_none() {
            return Err(Error::input("Algorithm 1 needs a bound on the denominator")
                .help("give one")
                .setting_of_help(Setting::MaxDenominator));
        }
        let certainty = match (&bound, &error) {
            (Some(_), _) => Certainty::Unique,
            (None, Some(_)) => Certainty::Simplest,
            (None, None) => Certainty::Exact,
        };
        Ok(Self {
            bound,
            error,
            strategy: options.strategy,
            is_ratio: options.ratio,
            certainty,
            jointly: None,
            explanation: options.explain.then(Vec::new),
        })
    }

    pub(super) fn finish(self, input: Original, value: Fractions, notes: Notes) -> Rationalized {
        let explanation = self.explanation.map(Into::into);
        Rationalized {
            input,
            value,
            certainty: self.certainty,
            jointly: self.jointly.map(Box::new),
            notes,
            explanation,
        }
    }

    /// For a number that is the whole input.
    #[inline]
    pub(super) fn apply_alone(&mut self, number: &Literal) -> Result<(Fractions, Notes)> {
        self.expect_no_ratio()?;
        let (value, mut notes) = (Fractions::Number(self.apply(number).0), Notes::default());
        if matches!(self.certainty, Certainty::Exact | Certainty::None)
            && let Some(root) = square_root_text(number)
        {
            notes.add(
                NoteKind::Rounded,
                format!("{number} looks like {root}; `identify` recognizes such numbers"),
            );
        }
        Ok((value, notes))
    }

    #[inline]
    pub(super) fn expect_no_ratio(&self) -> Result<()> {
        match self.is_ratio {
            true => Err(Error::input("ratios are those of a list of real numbers")
                .help("write it as in [0.35, 0.93]")),
            false => Ok(()),
        }
    }

    pub(super) fn is_guessing(&self) -> bool {
        self.bound.is_none() && self.error.is_none()
    }

    /// Rounds `number` by the rule that the options choose, and records the result.
    #[inline]
    pub(super) fn apply(&mut self, number: &Literal) -> (Fraction, Certainty) {
        let value = number.value();
        let (answer, certainty) = match (&self.bound, &self.error) {
            (Some(bound), _) => self.under_bound(&value, bound),
            (None, Some(error)) => (simplest(&value, error), Certainty::Simplest),
            (None, None) => guess::simpler_fraction(number, 1).map_or_else(
                || (value.reduced(), Certainty::Exact),
                |(simpler, _)| (simpler, Certainty::Guess),
            ),
        };
        self.record(number, &answer, certainty);
        (answer, certainty)
    }

    #[inline]
    fn under_bound(&self, value: &Fraction, bound: &Int) -> (Fraction, Certainty) {
        let truncation = Truncation::new(value, bound);
        let nearest = truncation.nearest();
        let answer =
            if self.strategy == Strategy::Convergent { truncation.convergent() } else { nearest.clone() };
        let certainty = match &self.error {
            Some(error) if nearest.distance(value) > *error => Certainty::None,
            Some(error) if answer.distance(value) > *error => Certainty::Convergent,
            Some(error)
                if farey_neighbours(&answer, bound).iter().any(|other| other.distance(value) <= *error) =>
            {
                Certainty::Ambiguous
            }
            Some(_) => Certainty::Unique,
            None if answer.denominator != nearest.denominator || answer.numerator != nearest.numerator => {
                Certainty::Convergent
            }
            None if truncation.is_unique() => Certainty::Unique,
            None => Certainty::Nearest,
        };
        (answer, certainty)
    }

    #[inline]
    pub(super) fn record(&mut self, number: &Literal, answer: &Fraction, certainty: Certainty) {
        self.certainty = self.certainty.max(certainty);
        if let Some(explanation) =
            self.explanation.as_mut().filter(|explanation| explanation.len() < EXPLAINED_NUMBERS)
        {
            explanation.push(NumberExplanation {
                written: number.to_string(),
                answer: answer.clone(),
                certainty,
                error: if certainty == Certainty::Guess {
                    guess::simpler_fraction(number, 1).map(|(_, window)| window)
                } else {
                    self.error.clone()
                },
                has_bound: self.bound.is_some(),
                working: NumberWorking::new(
                    &number.value(),
                    self.bound.as_ref().unwrap_or(&answer.denominator),
                ),
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::rationalize;

    #[test]
    fn algorithm_one_denies_no_fraction_that_is_within_the_error() {
        // Algorithm 1 gives 0, and 1/7 is 0.023 away.
        let certainty = |hundredths: i32| {
            let error = BigRational::new(hundredths.into(), 100.into());
            let options = RationalizeOptions::default().with_max_denominator(7).with_absolute_error(error);
            rationalize("0.1196", &options.with_strategy(Strategy::Convergent)).unwrap().certainty()
        };
        assert_eq!([2, 3, 12].map(certainty), [Certainty::None, Certainty::Convergent, Certainty::Ambiguous]);
    }
}
