//! The result of identifying numbers.

use super::search::Try;
use crate::algebraic::Generator;
use crate::note::{Note, Notes};
use crate::poly::{Poly, Polynomial};
use crate::solve::certainty::Certainty;

/// The result of [`identify`](crate::identify).
/// It displays in the shape of the input, as `[1/2*sqrt(3), 3/4*pi]`.
#[derive(Clone, Debug)]
pub struct Identified {
    pub(crate) input: String,
    pub(crate) arrangement: Arrangement,
    pub(crate) numbers: Vec<IdentifiedNumber>,
    pub(crate) polynomial: Option<Polynomial>,
    pub(crate) generators: Vec<Generator>,
    pub(crate) notes: Notes,
    pub(crate) is_explained: bool,
}

/// Where the numbers stood in the input.
#[derive(Clone, Debug)]
pub(crate) enum Arrangement {
    Number,
    /// The length of each dimension.
    Array(Vec<usize>),
    /// The variables, and the monomial of each number.
    Polynomial(Vec<String>, Poly<()>),
}

/// One number of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IdentifiedNumber {
    /// The number as it was read.
    pub input: String,
    /// What it probably is: a constant in [`numbers`](Polynomial::numbers) such as `sqrt(3)`, `I`, `pi`
    /// or a generator.
    pub exact: Option<Polynomial>,
    /// The minimal polynomial of that constant, in `x`, with coprime integer coefficients. A multiple of π has
    /// none, and nor has a complex number of high degree that is written part by part.
    pub minimal_polynomial: Option<Polynomial>,
    pub(crate) log_chance: Option<f64>,
    pub(crate) tries: Vec<Try>,
    /// Whether a part of it was taken for noise.
    pub(crate) had_dust: bool,
}

impl IdentifiedNumber {
    /// An estimate of how often random digits would match so simple a form. `None` if there is no match,
    /// or the number is taken as typed.
    pub fn chance(&self) -> Option<f64> {
        self.log_chance.map(from_logarithm)
    }

    /// [`Guess`](Certainty::Guess), [`None`](Certainty::None), or [`Exact`](Certainty::Exact) if it is
    /// taken as typed.
    pub fn certainty(&self) -> Certainty {
        match (&self.exact, self.log_chance) {
            (None, _) => Certainty::None,
            (_, None) if !self.had_dust => Certainty::Exact,
            _ => Certainty::Guess,
        }
    }
}

impl Identified {
    /// The weakest certainty among the numbers.
    pub fn certainty(&self) -> Certainty {
        self.numbers.iter().map(IdentifiedNumber::certainty).max().unwrap_or(Certainty::Exact)
    }

    /// Each number: of a matrix row by row, and of a polynomial from the leading coefficient on.
    pub fn numbers(&self) -> &[IdentifiedNumber] {
        &self.numbers
    }

    /// The length of each dimension of a list or a matrix. Empty for anything else.
    pub fn shape(&self) -> &[usize] {
        if let Arrangement::Array(shape) = &self.arrangement { shape } else { &[] }
    }

    /// The polynomial, if the input was one and every coefficient is identified.
    pub fn polynomial(&self) -> Option<&Polynomial> {
        self.polynomial.as_ref()
    }

    /// The algebraic numbers that the answer names. Square roots need none.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// The greatest chance among the numbers, if all are identified and one is a guess.
    pub fn chance(&self) -> Option<f64> {
        self.log_chance().map(from_logarithm)
    }

    pub(crate) fn log_chance(&self) -> Option<f64> {
        let chances = self.numbers.iter().filter_map(|number| number.log_chance);
        chances.reduce(f64::max).filter(|_| self.certainty() == Certainty::Guess)
    }

    /// What was assumed, skipped or dropped.
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }
}

/// A chance too small for a double is still not zero.
fn from_logarithm(log_chance: f64) -> f64 {
    log_chance.exp().max(f64::MIN_POSITIVE)
}
