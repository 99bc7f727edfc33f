//! The result of turning numbers into fractions.

use std::borrow::Cow;

use num_rational::BigRational;

use crate::note::{Note, Notes};
use crate::number::{Fraction, Literal};
use crate::poly::{FieldPoly, Layout, Poly, Polynomial, Variables};
use crate::solve::certainty::{Certainty, chance_from_logarithm};
use crate::solve::trace::NumberWorking;
use crate::syntax::Template;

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
    /// With what became of each of its decimals.
    Expression(Box<Template>, Vec<(Fraction, Certainty)>),
}

/// How the entries of a list were rounded, if that was all at once.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Jointly {
    /// To one denominator, with the logarithm of the chance.
    OverOneDenominator(f64),
    /// To whole numbers in the same ratios. There is no chance if they are as typed, or none fit.
    InProportion(Option<f64>),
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
pub(super) enum Original {
    Text(String),
    Number(Literal),
}

/// The result of [`rationalize`](crate::rationalize).
#[derive(Clone, Debug)]
pub struct Rationalized {
    pub(super) input: Original,
    pub(crate) value: Fractions,
    pub(crate) certainty: Certainty,
    /// Boxed, because a stream moves millions of results that have none.
    pub(crate) jointly: Option<Box<Jointly>>,
    pub(crate) notes: Notes,
    pub(crate) explanation: Option<Box<[NumberExplanation]>>,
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

    /// The fractions row by row, if the input was a real list or matrix and fractions fit. For an
    /// [`expression`](Self::expression), those of its decimals in order, without their signs.
    pub fn list(&self) -> Option<Vec<BigRational>> {
        match self.found()? {
            Fractions::Array(_, numbers) => Some(numbers.iter().map(Fraction::to_rational).collect()),
            Fractions::Expression(_, numbers) => {
                Some(numbers.iter().map(|own| own.0.to_rational()).collect())
            }
            _ => None,
        }
    }

    /// The text with each decimal replaced, if the input was no number, list or polynomial, and fractions fit.
    pub fn expression(&self) -> Option<String> {
        let Fractions::Expression(template, numbers) = self.found()? else { return None };
        Some(template.filled(numbers.iter().map(|own| Some(own.0.to_string()))))
    }

    /// An estimate of how often random digits would fit as well, if the entries of a list were guessed together.
    pub fn chance(&self) -> Option<f64> {
        self.log_chance().map(chance_from_logarithm)
    }

    pub(crate) fn log_chance(&self) -> Option<f64> {
        match *self.jointly.as_deref()? {
            Jointly::OverOneDenominator(chance) => Some(chance),
            Jointly::InProportion(chance) => chance,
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
    #[deprecated(note = "use `Answer::notes_with_kinds`, which is the same for every result")]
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
