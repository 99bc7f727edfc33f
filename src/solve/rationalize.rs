//! Fractions from approximate numbers, with no exact polynomial to check them against.

use std::borrow::Cow;

use num_rational::BigRational;

use super::certainty::Certainty;
use super::identify::square_root_text;
use super::options::{RationalizeOptions, Strategy, checked_bound};
use super::trace::NumberWorking;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{Note, NoteKind, Notes, Setting};
use crate::number::continued::best::{Truncation, farey_neighbours, simplest};
use crate::number::continued::{guess, words};
use crate::number::{Fraction, Int, Literal, Number};
use crate::poly::{Element, FieldPoly, Layout, Poly, Polynomial, Variables};
use crate::syntax;
use crate::syntax::{Decimals, LoneValue, Source};

/// An explanation shows the working for this many numbers of a list or a polynomial.
const EXPLAINED_NUMBERS: usize = 4;

/// Reduced fractions, in the shape of the input.
#[derive(Clone, Debug)]
pub(crate) enum Fractions {
    Number(Fraction),
    /// The length of each dimension, and the entries row by row.
    Array(Vec<usize>, Vec<Fraction>),
    /// The same with the real and the imaginary part of each.
    ComplexArray(Vec<usize>, Vec<[Fraction; 2]>),
    /// Over Q or Q(i).
    Polynomial(Variables, Box<FieldPoly<Fraction>>),
    /// An array, or one polynomial or number, with the radicals that were typed in it.
    Algebraic(Vec<usize>, Vec<Polynomial>),
}

/// The working for one number of the input.
#[derive(Clone, Debug)]
pub(crate) struct NumberExplanation {
    pub(crate) written: String,
    pub(crate) answer: Fraction,
    pub(crate) certainty: Certainty,
    /// The given error, or the uncertainty of a decimal that was guessed at.
    pub(crate) error: Option<Fraction>,
    pub(crate) has_bound: bool,
    pub(crate) working: NumberWorking,
}

/// The input. A number becomes text only for a report, since formatting takes as long as finding the fraction.
#[derive(Clone, Debug)]
enum Original {
    Text(String),
    Number(Literal),
}

/// The result of [`rationalize`].
#[derive(Clone, Debug)]
pub struct Rationalized {
    input: Original,
    pub(crate) value: Fractions,
    pub(crate) certainty: Certainty,
    pub(crate) notes: Notes,
    pub(crate) explanation: Option<Box<[NumberExplanation]>>,
}

/// Turns a number, a list, a matrix or the coefficients of a polynomial into fractions.
///
/// ```
/// use exactify::{Certainty, RationalizeOptions, rationalize};
///
/// // The paper's Example 1.
/// let mut options = RationalizeOptions::default();
/// options.max_denominator = Some(170.into());
/// let result = rationalize(".8106421859", &options)?;
/// assert_eq!(result.number().unwrap().to_string(), "137/169");
/// assert_eq!(result.certainty(), Certainty::Unique);
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or past a limit, an option is out of range, or on a timeout or a cancellation.
pub fn rationalize<'a>(source: impl Into<Source<'a>>, options: &RationalizeOptions) -> Result<Rationalized> {
    let source = source.into();
    let input = source.text.trim_ascii();
    Budget::new(None, options.cancel.as_ref()).poll()?;
    // The common case, a short decimal under a small bound, needs only machine words.
    if let RationalizeOptions {
        max_denominator: Some(bound),
        error: None,
        strategy: Strategy::Auto,
        explain: false,
        ..
    } = options
        && let Ok(bound @ 1..) = u32::try_from(bound)
        && let Some((nearest, is_unique)) = words::nearest_to_decimal(input.as_bytes(), bound)
    {
        let certainty = if is_unique { Certainty::Unique } else { Certainty::Nearest };
        return Ok(Rationalized {
            input: Original::Text(input.into()),
            value: Fractions::Number(nearest),
            certainty,
            notes: Notes::default(),
            explanation: None,
        });
    }
    let mut rationalizer = Rationalizer::new(options)?;
    let (value, notes) = match syntax::read_number(input) {
        Some(number) => rationalizer.apply_alone(&number),
        None => rationalizer.apply_to_expression(&source, options)?,
    };
    Ok(rationalizer.finish(Original::Text(input.into()), value, notes))
}

/// Like [`rationalize`], for an `f64`, a [`BigRational`] or any other real [`Number`].
///
/// ```
/// use exactify::{RationalizeOptions, rationalize_number};
///
/// let result = rationalize_number(std::f64::consts::PI, &RationalizeOptions::default().with_max_denominator(200))?;
/// assert_eq!(result.number().unwrap().to_string(), "355/113");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the number is complex or not finite, an option is out of range, or the token is already cancelled.
/// One number is never interrupted, so the timeout has no effect.
pub fn rationalize_number(number: impl Into<Number>, options: &RationalizeOptions) -> Result<Rationalized> {
    Budget::new(None, options.cancel.as_ref()).poll()?;
    let (number, mut rationalizer) = (number.into().real()?, Rationalizer::new(options)?);
    let (value, notes) = rationalizer.apply_alone(&number);
    Ok(rationalizer.finish(Original::Number(number), value, notes))
}

struct Rationalizer {
    bound: Option<Int>,
    error: Option<Fraction>,
    strategy: Strategy,
    /// The weakest so far.
    certainty: Certainty,
    explanation: Option<Vec<NumberExplanation>>,
}

impl Rationalizer {
    #[inline]
    fn new(options: &RationalizeOptions) -> Result<Self> {
        let bound = checked_bound(options.max_denominator.as_ref())?;
        let error = options
            .error
            .clone()
            .map(|error| Number::from(error).real())
            .transpose()?
            .map(|error| error.value());
        if error.as_ref().is_some_and(|error| error.numerator.is_negative()) {
            return Err(Error::input("the error cannot be negative"));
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
            certainty,
            explanation: options.explain.then(Vec::new),
        })
    }

    fn finish(self, input: Original, value: Fractions, notes: Notes) -> Rationalized {
        let explanation = self.explanation.map(Into::into);
        Rationalized { input, value, certainty: self.certainty, notes, explanation }
    }

    #[inline]
    fn apply_alone(&mut self, number: &Literal) -> (Fractions, Notes) {
        let (value, mut notes) = (Fractions::Number(self.apply(number)), Notes::default());
        if matches!(self.certainty, Certainty::Exact | Certainty::None)
            && let Some(root) = square_root_text(number)
        {
            notes.add(
                NoteKind::Rounded,
                format!("{number} looks like {root}; `identify` recognizes such numbers"),
            );
        }
        (value, notes)
    }

    #[inline]
    fn apply(&mut self, number: &Literal) -> Fraction {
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
        answer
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
    fn record(&mut self, number: &Literal, answer: &Fraction, certainty: Certainty) {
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

    fn apply_to_expression(
        &mut self,
        source: &Source,
        options: &RationalizeOptions,
    ) -> Result<(Fractions, Notes)> {
        // A guess goes by the digits of each decimal, so it is made before anything is multiplied out.
        let is_guessing = self.bound.is_none() && self.error.is_none();
        let decimals = if is_guessing { Decimals::GuessedFrom(1) } else { Decimals::AsTyped };
        let clock = Budget::new(options.timeout, options.cancel.as_ref());
        let (read, mut notes) =
            syntax::read_value(source, options.variables.as_deref(), decimals, true, &clock)?;
        let guesses = &read.exact().guesses;
        guesses
            .fractions
            .iter()
            .for_each(|(number, fraction)| self.record(number, fraction, Certainty::Guess));
        guesses.note_noise(&mut notes);
        if !guesses.is_empty() {
            self.certainty = Certainty::Guess;
        }
        if is_guessing && read.exact().is_algebraic() {
            return Ok((with_radicals(&read, &clock)?, notes));
        }
        let mut apply = |number: &Literal| -> Result<Fraction> {
            clock.poll()?;
            Ok(if is_guessing { number.value().reduced() } else { self.apply(number) })
        };
        let decimals = read.exact().to_decimals(&clock)?;
        let numbers = read.monomials().into_iter().map(|monomial| decimals.number_at(&monomial));
        let value = match &read {
            LoneValue::Array(shape, _) if decimals.is_rational() => {
                Fractions::Array(shape.clone(), numbers.map(|parts| apply(&parts[0])).collect::<Result<_>>()?)
            }
            LoneValue::Array(shape, _) => {
                let both = |[real, imaginary]: [Literal; 2]| Ok([apply(&real)?, apply(&imaginary)?]);
                Fractions::ComplexArray(shape.clone(), numbers.map(both).collect::<Result<_>>()?)
            }
            LoneValue::Polynomial(_) if decimals.degree() == 0 && decimals.is_rational() => {
                Fractions::Number(decimals.coefficients().next().map_or(Ok(Fraction::ZERO), apply)?)
            }
            LoneValue::Polynomial(exact) => {
                let parts = decimals
                    .parts
                    .iter()
                    .map(|part| Ok(part.try_map(&mut apply)?.filtered(|_, own| !own.is_zero())));
                let poly = FieldPoly::new(&decimals.basis, parts.collect::<Result<_>>()?);
                Fractions::Polynomial(exact.variables[..].into(), poly.into())
            }
        };
        Ok((value, notes))
    }
}

/// The exact value of what was `read`, whose decimals are fractions by now.
fn with_radicals(read: &LoneValue, budget: &Budget) -> Result<Fractions> {
    let (exact, elements) = (read.exact(), read.exact().to_elements(budget)?);
    let written = |poly: &Poly<Element>, variables| {
        let own = exact.field.write_alone(poly, variables, budget)?.in_radicals().clone();
        match own.numbers().iter().any(|name| !name.contains(['(', 'I'])) {
            true => Err(Error::input("these radicals cannot be written without a generator")
                .help("`identify` names one")),
            false => Ok(own),
        }
    };
    let LoneValue::Array(shape, _) = read else {
        return Ok(Fractions::Algebraic(Vec::new(), vec![written(&elements, &exact.variables)?]));
    };
    let entry = |monomial| {
        written(
            &Poly::constant(
                Layout::new(0, 0),
                elements.coefficient(monomial).cloned().unwrap_or(Element::ZERO),
            ),
            &[],
        )
    };
    Ok(Fractions::Algebraic(shape.clone(), read.monomials().iter().map(entry).collect::<Result<_>>()?))
}

impl Rationalized {
    /// What can be said for the result.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// The fraction, if the input was one real number and a fraction fits.
    pub fn number(&self) -> Option<BigRational> {
        match self.found()? {
            Fractions::Number(number) => Some(number.to_rational()),
            _ => None,
        }
    }

    /// The length of each dimension of a list or a matrix. Empty for anything else.
    pub fn shape(&self) -> &[usize] {
        if let Fractions::Array(shape, _)
        | Fractions::ComplexArray(shape, _)
        | Fractions::Algebraic(shape, _) = &self.value
        {
            shape
        } else {
            &[]
        }
    }

    /// The fractions row by row, if the input was a real list or matrix and fractions fit.
    pub fn list(&self) -> Option<Vec<BigRational>> {
        match self.found()? {
            Fractions::Array(_, numbers) => Some(numbers.iter().map(Fraction::to_rational).collect()),
            _ => None,
        }
    }

    /// The real and the imaginary part of each entry, if the input was a complex list or matrix and fractions fit.
    pub fn complex_list(&self) -> Option<Vec<[BigRational; 2]>> {
        match self.found()? {
            Fractions::ComplexArray(_, numbers) => {
                Some(numbers.iter().map(|parts| parts.each_ref().map(Fraction::to_rational)).collect())
            }
            _ => None,
        }
    }

    /// The polynomial, if the input was one or a number, fractions fit, and their common
    /// denominator is within the limits.
    pub fn polynomial(&self) -> Option<Polynomial> {
        let literal = |value: &Fraction| Literal::from_fraction(value.clone(), 0);
        match self.found()? {
            Fractions::Number(number) => {
                Polynomial::from_literals([].into(), Poly::constant(Layout::new(0, 0), literal(number))).ok()
            }
            Fractions::Polynomial(variables, poly) => {
                Polynomial::from_literals(variables.clone(), poly.map(literal)).ok()
            }
            Fractions::Algebraic(shape, only) if shape.is_empty() => only.first().cloned(),
            _ => None,
        }
    }

    /// The entries row by row, if the input was a list or a matrix with radicals in it.
    pub fn algebraic_list(&self) -> Option<&[Polynomial]> {
        match self.found()? {
            Fractions::Algebraic(shape, entries) if !shape.is_empty() => Some(entries),
            _ => None,
        }
    }

    /// What was skipped or dropped in reading the input, and whether a number looks like a square root.
    #[inline]
    pub fn notes(&self) -> &[String] {
        self.notes.texts()
    }

    /// The same notes, each with its kind.
    pub fn notes_with_kinds(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }

    pub(crate) fn input(&self) -> Cow<'_, str> {
        match &self.input {
            Original::Text(text) => text.into(),
            Original::Number(number) => number.to_string().into(),
        }
    }

    pub(crate) fn found(&self) -> Option<&Fractions> {
        (self.certainty != Certainty::None).then_some(&self.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn algorithm_one_denies_no_fraction_that_is_within_the_error() {
        // Algorithm 1 gives 0, and 1/7 is 0.023 away.
        let certainty = |hundredths: i32| {
            let error = BigRational::new(hundredths.into(), 100.into());
            let options = RationalizeOptions::default().with_max_denominator(7).with_error(error);
            rationalize("0.1196", &options.with_strategy(Strategy::Convergent)).unwrap().certainty()
        };
        assert_eq!([2, 3, 12].map(certainty), [Certainty::None, Certainty::Convergent, Certainty::Ambiguous]);
    }
}
