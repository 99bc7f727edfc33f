//! The result of identifying numbers.

use super::list::Entry;
use super::matches::{Family, Match, Try};
use crate::algebraic::{Constant, ConstantWriter, Generator};
use crate::budget::Budget;
use crate::error::Result;
use crate::note::{Note, Notes};
use crate::number::{Ball, Literal};
use crate::poly::{Layout, Poly, Polynomial};
use crate::priors::NOTEWORTHY;
use crate::solve::certainty::{Certainty, chance_from_logarithm};
use crate::syntax::{LoneValue, Template};

const CANDIDATES: usize = 3;
/// Any digits have some form with a chance near 1. Such a one is a candidate only if its integers have up to two
/// digits, and no more than three forms as simple are expected to fit.
const SHORT_FORM: (f64, f64) = (2.0, 3.0);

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
    Expression(Template),
}

impl Arrangement {
    pub(super) fn of(value: &LoneValue) -> Self {
        match (value, value.exact()) {
            (LoneValue::Array(shape, _), _) => Self::Array(shape.clone()),
            (_, exact) if exact.literals.degree() == 0 => Self::Number,
            (_, exact) => Self::Polynomial(exact.variables.clone(), exact.literals.support()),
        }
    }

    /// The names that an answer must not use for its numbers.
    pub(super) fn variables(&self) -> &[String] {
        match self {
            Self::Polynomial(variables, _) => variables,
            Self::Expression(template) => &template.names,
            _ => &[],
        }
    }
}

/// A simple form that fits the digits, as one often does by luck. It is no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// A constant, as [`IdentifiedNumber::exact`] is.
    pub exact: Polynomial,
    /// An estimate of how often random digits would match so simple a form.
    pub chance: f64,
}

/// One number of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IdentifiedNumber {
    /// The number as it was read.
    pub input: String,
    /// What it probably is: a constant in [`numbers`](Polynomial::numbers) such as `sqrt(3)`, `I`, `pi`,
    /// `log(2)` or a generator.
    pub exact: Option<Polynomial>,
    /// The minimal polynomial of that constant, in `x`, with coprime integer coefficients. A transcendental one has
    /// none, and nor has one of high degree that is written part by part or as a product.
    pub minimal_polynomial: Option<Polynomial>,
    /// If it is not identified: up to three forms that fit it, the least likely to be luck first.
    pub candidates: Vec<Candidate>,
    pub(crate) log_chance: Option<f64>,
    pub(crate) tries: Vec<Try>,
    /// Whether a part of it was taken for noise.
    pub(crate) had_dust: bool,
}

impl IdentifiedNumber {
    /// An estimate of how often random digits would match so simple a form. `None` if there is no match,
    /// or the number is taken as typed.
    pub fn chance(&self) -> Option<f64> {
        self.log_chance.map(chance_from_logarithm)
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

/// The simplest of the `matches` of a real number, each value once.
fn candidates(
    entry: &Entry,
    writer: &mut ConstantWriter,
    layout: Layout,
    budget: &Budget,
) -> Result<Vec<Candidate>> {
    let is_worthy = |own: &&Match| {
        let Try { family, length, chance } = own.evidence;
        let is_plain = !matches!(family, Family::PureRoot(3..) | Family::Product);
        chance < NOTEWORTHY.ln() || is_plain && length < SHORT_FORM.0 && chance < SHORT_FORM.1.ln()
    };
    let mut worthy = Vec::from_iter(entry.matches.iter().filter(is_worthy));
    worthy.sort_by(|a, b| a.evidence.chance.total_cmp(&b.evidence.chance));
    let near =
        Ball::of_fraction(&entry.given.parts[0].value(), Ball::bits_beyond(entry.given.parts[0].digits));
    let (mut found, mut values) = (Vec::new(), Vec::<Ball>::new());
    for (formula, own) in worthy.into_iter().filter_map(|own| Some((own.formula(&near)?, own))) {
        let value = formula.to_ball(Ball::bits_beyond(entry.given.parts[0].digits), budget).ok();
        if let Some(value) = value.filter(|value| !values.iter().any(|other| other.overlaps(value))) {
            let constant = Constant::Formula(formula, None);
            // The expected number of matches, as the probability of one at least.
            let chance = -(-own.evidence.chance.exp()).exp_m1();
            found.push(Candidate { exact: writer.write(layout, [(&layout.one(), &constant)])?, chance });
            values.push(value);
        }
        if found.len() == CANDIDATES {
            break;
        }
    }
    Ok(found)
}

/// The best of each family, in the order in which they were tried.
fn tries(matches: &[Match]) -> Vec<Try> {
    let mut tries: Vec<Try> = Vec::new();
    for Match { evidence, .. } in matches {
        match tries.iter_mut().find(|own| own.family == evidence.family) {
            Some(own) if evidence.chance < own.chance => *own = evidence.clone(),
            Some(_) => {}
            None => tries.push(evidence.clone()),
        }
    }
    tries
}

impl Identified {
    /// Writes what was found for each of `numbers`, which come with their texts and their parts as typed.
    pub(super) fn new(
        input: String,
        arrangement: Arrangement,
        numbers: Vec<(String, [Literal; 2], &Entry)>,
        notes: Notes,
        is_explained: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let variables = arrangement.variables();
        let (mut writer, layout) = (ConstantWriter::new(variables, budget), Layout::new(variables.len(), 0));
        let constants: Option<Vec<_>> =
            numbers.iter().map(|own| Some(&own.2.found.as_ref()?.constant)).collect();
        let number = |(input, typed, entry): (String, [Literal; 2], &Entry)| {
            let constant = entry.found.as_ref().map(|own| &own.constant);
            let is_open = constant.is_none() && entry.given.parts[1].is_zero();
            let is_zero = |part: usize| entry.parts[part].as_ref().is_some_and(|own| own.constant.is_zero());
            Ok(IdentifiedNumber {
                input,
                exact: constant.map(|own| writer.write(layout, [(&layout.one(), own)])).transpose()?,
                minimal_polynomial: constant.and_then(Constant::minimal_polynomial),
                candidates: if is_open {
                    candidates(entry, &mut writer, layout, budget)?
                } else {
                    Vec::new()
                },
                log_chance: entry.found.as_ref().and_then(|own| own.chance),
                tries: if is_explained { tries(&entry.matches) } else { Vec::new() },
                had_dust: (0..2).any(|part| is_zero(part) && !typed[part].is_zero()),
            })
        };
        let numbers = numbers.into_iter().map(number).collect::<Result<_>>()?;
        let polynomial = match (&arrangement, constants) {
            (Arrangement::Polynomial(_, monomials), Some(constants)) => {
                Some(writer.write(monomials.layout, monomials.monomials().zip(constants))?)
            }
            _ => None,
        };
        let generators = writer.into_generators();
        Ok(Self { input, arrangement, numbers, polynomial, generators, notes, is_explained })
    }

    /// A result for each number by itself. Their generators have distinct names, and the notes go with each.
    pub fn split(&self) -> impl Iterator<Item = Self> {
        self.numbers.iter().map(|number| {
            let is_used = |own: &&Generator| {
                number.exact.as_ref().is_some_and(|exact| exact.numbers().contains(&own.name))
            };
            Self {
                input: number.input.clone(),
                arrangement: Arrangement::Number,
                numbers: vec![number.clone()],
                polynomial: None,
                generators: self.generators.iter().filter(is_used).cloned().collect(),
                notes: self.notes.clone(),
                is_explained: self.is_explained,
            }
        })
    }

    /// The weakest certainty among the numbers.
    pub fn certainty(&self) -> Certainty {
        self.numbers.iter().map(IdentifiedNumber::certainty).max().unwrap_or(Certainty::Exact)
    }

    /// Each number: of a matrix row by row, of a polynomial from the leading coefficient on, and of any other
    /// expression each decimal in order, without its sign.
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

    /// Whether the input was no number, list or polynomial. It then displays as typed, with its decimals replaced.
    pub fn is_expression(&self) -> bool {
        matches!(self.arrangement, Arrangement::Expression(_))
    }

    /// The algebraic numbers that the answer names. Square roots need none.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// The greatest chance among the numbers, if all are identified and one is a guess.
    pub fn chance(&self) -> Option<f64> {
        self.log_chance().map(chance_from_logarithm)
    }

    pub(crate) fn log_chance(&self) -> Option<f64> {
        let chances = self.numbers.iter().filter_map(|number| number.log_chance);
        chances.reduce(f64::max).filter(|_| self.certainty() == Certainty::Guess)
    }

    /// What was assumed, skipped or dropped.
    #[deprecated(note = "use `Answer::notes_with_kinds`, which is the same for every result")]
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }
}
