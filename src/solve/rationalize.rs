//! Fractions from approximate numbers, with no exact polynomial to check them against.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::recover::operation::{Strategy, positive_bound};
use super::trace::NumberWorking;
use crate::error::{Error, Result};
use crate::number::continued::best::{Truncation, farey_neighbours, simplest};
use crate::number::continued::{guess, words};
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Layout, Poly, Polynomial, Variables};
use crate::syntax;
use crate::syntax::{Decimals, Source};

const EXPLAINED_NUMBERS: usize = 4;

/// Options for [`rationalize`]. With neither a bound nor an error, a decimal is taken as typed
/// unless a far simpler fraction rounds to it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RationalizeOptions {
    /// N: find the nearest fraction with a denominator of at most this.
    pub max_denominator: Option<BigInt>,
    /// The absolute error of the input: find the simplest fraction within it.
    pub error: Option<BigRational>,
    /// Whether Algorithm 1 stands in for the nearest fraction. It needs `max_denominator`.
    pub strategy: Strategy,
    /// The names of the variables, in order.
    pub variables: Option<Vec<String>>,
    /// Keep the working, for the report to show.
    pub explain: bool,
}

/// What can be said for a fraction. Of several coefficients, the weakest counts, which is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// It is the input, as typed.
    Exact,
    /// No other fraction under the bound can be meant.
    Unique,
    /// It is the simplest fraction within the error.
    Simplest,
    /// It is the nearest fraction under the bound, but not near enough to be the only candidate.
    Nearest,
    /// It is what Algorithm 1 gives, and another fraction under the bound is nearer.
    Convergent,
    /// It is far simpler than the decimal, and rounds to it. Nothing proves that it was meant.
    Guess,
    /// Another fraction under the bound is within the error too.
    Ambiguous,
    /// No fraction under the bound is within the error.
    None,
}

impl Certainty {
    /// The name in reports, such as `unique`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Unique => "unique",
            Self::Simplest => "simplest",
            Self::Nearest => "nearest",
            Self::Convergent => "convergent",
            Self::Guess => "guess",
            Self::Ambiguous => "ambiguous",
            Self::None => "none",
        }
    }
}

/// Reduced fractions, in the shape of the input.
#[derive(Clone, Debug)]
pub(crate) enum Fractions {
    Number(Fraction),
    List(Vec<Fraction>),
    Polynomial(Variables, Poly<Fraction>),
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

/// The result of [`rationalize`].
#[derive(Clone, Debug)]
pub struct Rationalized {
    pub(crate) input: String,
    pub(crate) value: Fractions,
    pub(crate) certainty: Certainty,
    pub(crate) notes: Vec<String>,
    pub(crate) explanation: Option<Vec<NumberExplanation>>,
}

/// Turns a number, a list of numbers or the coefficients of a polynomial into fractions.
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
/// If the text is malformed or past a limit, or an option is out of range.
pub fn rationalize<'a>(source: impl Into<Source<'a>>, options: &RationalizeOptions) -> Result<Rationalized> {
    let source = source.into();
    let input = source.text.trim_ascii();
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
            input: input.into(),
            value: Fractions::Number(nearest),
            certainty,
            notes: Vec::new(),
            explanation: None,
        });
    }
    let mut rationalizer = Rationalizer::new(options)?;
    let (value, notes) = match syntax::read_number(input) {
        Some(number) => (Fractions::Number(rationalizer.apply(&number)), Vec::new()),
        None => rationalizer.apply_to_expression(&source, options)?,
    };
    Ok(Rationalized {
        input: input.into(),
        value,
        certainty: rationalizer.certainty,
        notes,
        explanation: rationalizer.explanation,
    })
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
        let bound = options.max_denominator.as_ref().map(positive_bound).transpose()?;
        let error = options.error.as_ref().map(Fraction::from);
        if error.as_ref().is_some_and(|error| error.numerator.is_negative()) {
            return Err(Error::input("the error cannot be negative"));
        }
        if options.strategy == Strategy::Convergent && bound.is_none() {
            return Err(
                Error::input("Algorithm 1 needs a bound on the denominator").help("give one with `-N`")
            );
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

    #[inline]
    fn apply(&mut self, number: &Literal) -> Fraction {
        let value = number.value();
        let (answer, certainty) = match (&self.bound, &self.error) {
            (Some(bound), _) => self.under_bound(&value, bound),
            (None, Some(error)) => (simplest(&value, error), Certainty::Simplest),
            (None, None) => guess::simpler_fraction(number)
                .map_or_else(|| (value.reduced(), Certainty::Exact), |simpler| (simpler, Certainty::Guess)),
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
            Some(error) if answer.distance(value) > *error => Certainty::None,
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
            let is_guessing = self.bound.is_none() && self.error.is_none() && number.digits > 0;
            explanation.push(NumberExplanation {
                written: number.to_string(),
                answer: answer.clone(),
                certainty,
                error: if is_guessing { Some(guess::uncertainty(number)) } else { self.error.clone() },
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
    ) -> Result<(Fractions, Vec<String>)> {
        // A guess goes by the digits of each decimal, so it is made before anything is multiplied out.
        let is_guessing = self.bound.is_none() && self.error.is_none();
        let decimals = if is_guessing { Decimals::GuessedFrom(1) } else { Decimals::AsTyped };
        let mut read = syntax::read_value(source, options.variables.as_deref(), decimals, true)?;
        let guesses = &read.exact.guesses;
        guesses
            .fractions
            .iter()
            .for_each(|(number, fraction)| self.record(number, fraction, Certainty::Guess));
        if let Some(note) = guesses.noise_note() {
            self.certainty = Certainty::Guess;
            read.notes.push(note);
        }
        let mut apply =
            |number: &Literal| if is_guessing { number.value().reduced() } else { self.apply(number) };
        let value = match (&read.list, &read.exact.literals) {
            (Some(numbers), _) => Fractions::List(numbers.iter().map(apply).collect()),
            (None, poly) if poly.is_constant() => {
                Fractions::Number(poly.coefficients().next().map_or(Fraction::ZERO, apply))
            }
            (None, poly) => Fractions::Polynomial(
                read.exact.variables.into(),
                poly.map(&mut apply).filtered(|_, value| !value.is_zero()),
            ),
        };
        Ok((value, read.notes))
    }
}

impl Rationalized {
    /// What can be said for the result.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// The fraction, if the input was one number and a fraction fits.
    pub fn number(&self) -> Option<BigRational> {
        match self.found()? {
            Fractions::Number(number) => Some(number.to_rational()),
            _ => None,
        }
    }

    /// The fractions, if the input was a list and fractions fit.
    pub fn list(&self) -> Option<Vec<BigRational>> {
        match self.found()? {
            Fractions::List(numbers) => Some(numbers.iter().map(Fraction::to_rational).collect()),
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
            Fractions::List(_) => None,
        }
    }

    /// What was skipped or dropped in reading the input.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn found(&self) -> Option<&Fractions> {
        (self.certainty != Certainty::None).then_some(&self.value)
    }
}
