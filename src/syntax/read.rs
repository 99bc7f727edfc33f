//! Reading a problem: its options, and the way from sources to passages.

use std::borrow::Cow;
use std::time::Duration;

use super::assemble::ProblemReader;
use super::frame::{Wanted, json, unframe};
use super::meaning::decimals::Decimals;
use super::meaning::polynomial::Manner;
use super::non_finite;
use super::passage::Passage;
use super::retry::with_retries;
use super::source::{Content, Part, Source};
use super::value::defined_roots;
use crate::algebraic::NumberField;
use crate::budget::{Budget, CancelToken};
use crate::builders::{builders, variable_builders};
use crate::error::Result;
use crate::note::Notes;
use crate::number::Number;
use crate::number::continued::guess;
use crate::poly::{Variables, check_variables, decimal_text};
use crate::problem::{Derivation, Matrix, Problem};

/// How to read a problem.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The names of the variables, in order. By default they are inferred, in natural order.
    pub variables: Option<Vec<String>>,
    /// Take every decimal in the polynomial as typed. By default, one of ten digits or more
    /// is replaced by a far simpler fraction that rounds to it, with a note.
    pub exact: bool,
    /// The factors are wanted over this field, or over the least one that holds it and the coefficients.
    /// If it names its generator, that name stands for a number in the text.
    pub field: NumberField,
    /// Keep NaN and infinity among the approximations, for [`check`](crate::check) to find invalid.
    /// By default they are an error.
    pub non_finite: bool,
    /// The input starts with a square matrix A in place of the polynomial, which is then `det(xI - A)`.
    pub matrix: bool,
    /// Roots may come with no polynomial, for [`recover_inexact`](crate::recover_inexact). Their product stands in for it.
    pub roots_alone: bool,
    /// Give up after this long: a short text can take minutes to multiply out.
    pub timeout: Option<Duration>,
    /// Give up when this is cancelled.
    pub cancel: Option<CancelToken>,
}

variable_builders!(ReadOptions);
builders!(ReadOptions { with_exact(exact: bool), with_field(field: NumberField), with_non_finite(non_finite: bool), with_matrix(matrix: bool), with_roots_alone(roots_alone: bool) });

impl ReadOptions {
    /// Starts the clock, and fails at once if the token is already cancelled.
    pub(super) fn start(&self) -> Result<Budget<'_>> {
        let budget = Budget::new(self.timeout, self.cancel.as_ref());
        budget.poll()?;
        Ok(budget)
    }

    /// The variables that were named, or else this `usual` one.
    pub(super) fn variables_or(&self, usual: &str) -> Result<Variables> {
        let names =
            self.variables.clone().filter(|names| !names.is_empty()).unwrap_or_else(|| vec![usual.into()]);
        check_variables(&names).map(|()| names.into())
    }
}

impl Problem {
    /// Reads a problem from one text: the polynomial, then any approximations.
    /// It runs to its end: [`read`](Self::read) can be stopped.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(&[text.into()], &ReadOptions::default())
    }

    /// Reads `sources` in order as one problem. The end of a source ends a statement.
    ///
    /// # Errors
    /// If a source is malformed, ambiguous or past a limit, or on a timeout or a cancellation.
    pub fn read(sources: &[Source], options: &ReadOptions) -> Result<Self> {
        let budget = options.start()?;
        sources.iter().try_for_each(|source| Source::check_size(source.name, source.text.len()))?;
        let read = |sources: &[Source]| Self::read_finite(sources, options, &budget);
        match non_finite::read_marked(sources, |sources| read(sources).ok()) {
            None => read(sources),
            Some(problem) if options.non_finite => Ok(problem),
            // The grammar's refusal is preferred, since it points at the word.
            Some(problem) => read(sources).and_then(|_| problem.expect_approximations().map(|()| problem)),
        }
    }

    fn read_finite(sources: &[Source], options: &ReadOptions, budget: &Budget) -> Result<Self> {
        let (mut parts, mut notes) = (Vec::with_capacity(4), Notes::default());
        let mut variables = options.variables.as_deref().map(Cow::Borrowed);
        for source in sources {
            if let Some(object) = json::find(source) {
                let named = json::split(object, options.matrix, options.roots_alone, &mut parts, &mut notes)?;
                variables = variables.or(named.map(Cow::Owned));
            } else {
                parts.push(Part::whole(source));
            }
        }
        variables.as_deref().map_or(Ok(()), check_variables)?;
        let mut passages: Vec<Passage> = Vec::with_capacity(parts.len());
        for part in &parts {
            let is_first = part.content == Content::Problem && passages.iter().all(Passage::is_empty);
            let wanted = match is_first || part.content == Content::Polynomial {
                true if options.matrix => Wanted::Matrix,
                true => Wanted::Polynomial,
                false => Wanted::Approximations,
            };
            unframe(part, wanted, budget, &mut notes, &mut passages)?;
        }
        let decimals =
            if options.exact { Decimals::AsTyped } else { Decimals::GuessedFrom(guess::LONG_DIGITS) };
        with_retries(&defined_roots(&parts, &options.field, budget)?, budget, |mode| {
            let manner = Manner::new(variables.as_deref(), decimals, mode);
            let ReadOptions { ref field, matrix: is_matrix, roots_alone: takes_roots_alone, .. } = *options;
            ProblemReader { passages: &passages, manner, field, is_matrix, takes_roots_alone }
                .problem(notes.clone())
        })
    }

    /// The characteristic polynomial `det(xI - A)` of the square matrix with these `rows`.
    /// `options` may name its variable and its field, and stop the work. Decimals keep their digits, and none is guessed.
    ///
    /// ```
    /// use exactify::{InexactOptions, Problem, ReadOptions, factor_inexact};
    ///
    /// let problem = Problem::from_matrix([[0.5, 1.0 / 3.0], [0.5, 2.0 / 3.0]], &ReadOptions::default())?;
    /// assert_eq!(factor_inexact(&problem, &InexactOptions::default())?.to_string(), "(x - 1/6)*(x - 1)");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square or is past a limit, an entry is not finite, or on a timeout or a cancellation.
    pub fn from_matrix(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Number>>>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let (budget, names) = (options.start()?, options.variables_or("x")?);
        let (shape, entries) = Matrix::cells(rows)?;
        Matrix::order_of(&shape)?;
        let matrix = Matrix::of_complex(&entries);
        let problem = Self::from_literals(names.clone(), matrix.characteristic(names.len(), &budget)?)?;
        Self { derivation: Some(Derivation::Matrix(matrix).into()), ..problem }.with_field(&options.field)
    }

    /// Adds the approximations in `sources` to a problem that may have been built from numbers.
    ///
    /// ```
    /// use exactify::{Problem, ReadOptions, RecoverOptions, recover};
    ///
    /// let problem = Problem::from_coefficients("t", [9, 0, -1])?;
    /// let problem = problem.with_text(&["(t - 0.333)(t + 0.333)".into()], &ReadOptions::default())?;
    /// assert_eq!(recover(&problem, &RecoverOptions::default())?.factorization().unwrap().factors().len(), 2);
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`read`](Self::read). The variables are those of the problem, whatever `options` names.
    pub fn with_text(mut self, sources: &[Source], options: &ReadOptions) -> Result<Self> {
        // The meaning of bare numbers depends on the polynomial, so that is read again with the text.
        let text = match self.polynomial.is_gaussian() {
            true => self.polynomial.to_string(),
            false => decimal_text(&self.variables, &self.literals()),
        };
        let own = Source::new("<polynomial>", text).holding(Content::Polynomial);
        let options = options.clone().with_variable_names(self.variables.iter()).with_matrix(false);
        let read = Self::read(&[&[own], sources].concat(), &options)?;
        let known = self.input_count();
        self.not_finite.extend(read.not_finite.iter().map(|number| number + known));
        self.has_empty_list |= read.has_empty_list;
        for mut approximation in read.approximations.into_iter().chain(read.constants) {
            approximation.number += known;
            self.add(approximation);
        }
        self.states_constant |= read.states_constant;
        self.notes.include(&read.notes);
        Ok(self)
    }
}
