//! Fractions from approximate numbers, with no exact polynomial to check them against.

mod lists;
mod outcome;

pub use outcome::Rationalized;
pub(crate) use outcome::{Fractions, Jointly, NumberExplanation};

use outcome::Original;

use super::certainty::Certainty;
use super::identify::square_root_text;
use super::options::{RationalizeOptions, Strategy, checked_bound, checked_error};
use super::trace::NumberWorking;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes, Setting};
use crate::number::continued::best::{Truncation, farey_neighbours, simplest};
use crate::number::continued::{guess, words};
use crate::number::{Fraction, Int, Literal, Number};
use crate::poly::{Element, FieldPoly, Layout, Poly};
use crate::syntax::{self, Decimals, LoneValue, Numbers, Source, Template};

/// An explanation shows the working for this many numbers of a list or a polynomial.
const EXPLAINED_NUMBERS: usize = 4;

/// Turns a number, a list, a matrix, the coefficients of a polynomial or the decimals of any other expression into
/// fractions.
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
        ratio: false,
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
            jointly: None,
            notes: Notes::default(),
            explanation: None,
        });
    }
    let mut rationalizer = Rationalizer::new(options)?;
    let (value, notes) = match syntax::read_number(input) {
        Some(number) => rationalizer.apply_alone(&number)?,
        None => rationalizer.apply_to_text(&source, options)?,
    };
    Ok(rationalizer.finish(Original::Text(input.into()), value, notes))
}

/// Like [`rationalize`], for an `f64`, a [`BigRational`](crate::BigRational) or any other real [`Number`].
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
    let (value, notes) = rationalizer.apply_alone(&number)?;
    Ok(rationalizer.finish(Original::Number(number), value, notes))
}

/// Like [`rationalize`], for a list of real numbers.
///
/// ```
/// use exactify::{Format, RationalizeOptions, Report, rationalize_list};
///
/// let options = RationalizeOptions::default().with_ratio(true);
/// let result = rationalize_list([0.21821789, 0.43643578, -0.87287156], &options)?;
/// assert_eq!(result.report(Format::Text.into()), "[1, 2, -4]\n");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If a number is complex or not finite, an option is out of range, or on a timeout or a cancellation.
pub fn rationalize_list(
    numbers: impl IntoIterator<Item = impl Into<Number>>,
    options: &RationalizeOptions,
) -> Result<Rationalized> {
    let numbers: Vec<Literal> = numbers.into_iter().map(|own| own.into().real()).collect::<Result<_>>()?;
    let (mut rationalizer, mut notes) = (Rationalizer::new(options)?, Notes::default());
    let clock = Budget::new(options.timeout, options.cancel.as_ref());
    let alone = numbers.iter().map(|number| clock.poll().map(|()| rationalizer.apply(number)));
    let mut fractions = alone.collect::<std::result::Result<Vec<_>, _>>()?;
    rationalizer.apply_jointly(&numbers, &mut fractions, &mut notes, &clock)?;
    let text = format!("[{}]", Vec::from_iter(numbers.iter().map(Literal::to_string)).join(", "));
    Ok(rationalizer.finish(Original::Text(text), Fractions::Array(vec![numbers.len()], fractions), notes))
}

struct Rationalizer {
    bound: Option<Int>,
    error: Option<Fraction>,
    strategy: Strategy,
    is_ratio: bool,
    /// The weakest so far.
    certainty: Certainty,
    jointly: Option<Jointly>,
    explanation: Option<Vec<NumberExplanation>>,
}

impl Rationalizer {
    #[inline]
    fn new(options: &RationalizeOptions) -> Result<Self> {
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

    fn finish(self, input: Original, value: Fractions, notes: Notes) -> Rationalized {
        let explanation = self.explanation.map(Into::into);
        Rationalized { input, value, certainty: self.certainty, jointly: self.jointly, notes, explanation }
    }

    #[inline]
    fn apply_alone(&mut self, number: &Literal) -> Result<(Fractions, Notes)> {
        self.expect_no_ratio()?;
        let (value, mut notes) = (Fractions::Number(self.apply(number)), Notes::default());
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
    fn expect_no_ratio(&self) -> Result<()> {
        match self.is_ratio {
            true => Err(Error::input("ratios are those of a list of real numbers")
                .help("write it as in [0.35, 0.93]")),
            false => Ok(()),
        }
    }

    fn is_guessing(&self) -> bool {
        self.bound.is_none() && self.error.is_none()
    }

    #[inline]
    fn apply(&mut self, number: &Literal) -> Fraction {
        self.judged(number).0
    }

    #[inline]
    fn judged(&mut self, number: &Literal) -> (Fraction, Certainty) {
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

    fn apply_to_text(&mut self, source: &Source, options: &RationalizeOptions) -> Result<(Fractions, Notes)> {
        let clock = Budget::new(options.timeout, options.cancel.as_ref());
        let read = |decimals| syntax::read_numbers(source, options.variables.as_deref(), decimals, &clock);
        // A guess goes by the digits of each decimal, so it is made before anything is multiplied out.
        let (value, mut notes) =
            match read(if self.is_guessing() { Decimals::GuessedFrom(1) } else { Decimals::AsTyped })? {
                Numbers::Expression(template) => return self.apply_to_template(template, &clock),
                Numbers::Value(value, notes) => (value, notes),
            };
        let mut fractions = self.apply_to_value(&value, &mut notes, &clock)?;
        let count = value.monomials().len();
        if matches!(*value, LoneValue::Array(..))
            && self.may_join(count)
            && let Numbers::Value(typed, _) = read(Decimals::AsTyped)?
        {
            let decimals = typed.exact().to_decimals(&clock)?;
            let numbers =
                Vec::from_iter(typed.monomials().iter().map(|monomial| decimals.number_at(monomial)));
            if self.is_ratio && decimals.is_rational() {
                fractions = Fractions::Array(typed.shape().into(), vec![Fraction::ZERO; count]);
            }
            match &mut fractions {
                Fractions::Array(_, own) => {
                    let reals = Vec::from_iter(numbers.into_iter().map(|[real, _]| real));
                    self.apply_jointly(&reals, own, &mut notes, &clock)?
                }
                Fractions::ComplexArray(_, own) if !self.is_ratio => {
                    self.apply_jointly(numbers.as_flattened(), own.as_flattened_mut(), &mut notes, &clock)?
                }
                _ => {}
            }
        }
        if self.jointly.is_none() {
            self.expect_no_ratio()?;
        }
        Ok((fractions, notes))
    }

    fn apply_to_template(&mut self, template: Template, clock: &Budget) -> Result<(Fractions, Notes)> {
        if let Some((number, error)) = template.lone_number() {
            self.error = Some(error);
            return self.apply_alone(&number);
        }
        self.expect_no_ratio()?;
        let (usual, mut numbers) = (self.error.take(), Vec::new());
        for slot in &template.slots {
            clock.poll()?;
            self.error = slot.error.clone().or(usual.clone());
            numbers.push(self.judged(&slot.value));
        }
        Ok((Fractions::Expression(template.into(), numbers), Notes::default()))
    }

    fn apply_to_value(&mut self, read: &LoneValue, notes: &mut Notes, clock: &Budget) -> Result<Fractions> {
        let is_guessing = self.is_guessing();
        let guesses = &read.exact().guesses;
        guesses
            .fractions
            .iter()
            .for_each(|(number, fraction)| self.record(number, fraction, Certainty::Guess));
        guesses.note_noise(notes);
        if !guesses.is_empty() {
            self.certainty = Certainty::Guess;
        }
        if is_guessing && read.exact().is_algebraic() {
            return with_radicals(read, clock);
        }
        let mut apply = |number: &Literal| -> Result<Fraction> {
            clock.poll()?;
            Ok(if is_guessing { number.value().reduced() } else { self.apply(number) })
        };
        let decimals = read.exact().to_decimals(clock)?;
        let numbers = read.monomials().into_iter().map(|monomial| decimals.number_at(&monomial));
        Ok(match read {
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
        })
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

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;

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
