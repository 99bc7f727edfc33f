//! The pieces of each factor over R or C, with how they were found and from what.

use super::link;
use crate::algebraic::{Generator, Over, Splitter};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::number::{Ball, WideFloat};
use crate::poly::{Poly, Polynomial};
use crate::problem::{Approximation, Problem};
use crate::solve::factors::{Factor, Method};
use crate::solve::trace::SplitStep;

/// Factors whose product is proved to be the rational factor that they came from.
pub(in crate::solve) struct Pieces(Vec<Factor>);

impl Pieces {
    /// The factor itself, with no claim that it is irreducible.
    pub(super) fn left_whole(factor: &Factor) -> Self {
        Self(vec![Factor { irreducible: None, ..factor.clone() }])
    }

    pub(in crate::solve) fn into_factors(self) -> Vec<Factor> {
        self.0
    }
}

/// Splits the factors of one answer in turn, and records the steps for `explain`.
pub(in crate::solve) struct Splits<'a> {
    problem: &'a Problem,
    over: Over,
    splitter: Splitter<'a>,
    steps: Vec<SplitStep>,
    budget: &'a Budget<'a>,
}

impl<'a> Splits<'a> {
    pub(in crate::solve) fn new(problem: &'a Problem, over: Over, budget: &'a Budget<'a>) -> Self {
        let digits = problem.approximations.iter().filter_map(Approximation::digits).max().unwrap_or(0);
        Self {
            problem,
            over,
            splitter: Splitter::new(&problem.variables, Ball::bits_beyond(digits), budget),
            steps: Vec::new(),
            budget,
        }
    }

    pub(in crate::solve) fn pieces(&mut self, whole: &Factor) -> Result<Pieces> {
        if whole.irreducible != Some(true) {
            return Err(Error::new(ErrorKind::Limit, "a factor is too large to prove irreducible over Q")
                .help(limits::ALGEBRAIC_RANGE));
        }
        let hints: Vec<Poly<WideFloat>> =
            whole.approximations(self.problem).map(Approximation::to_floats).collect();
        let splitting = self.splitter.split(&whole.value(), self.over, &hints)?;
        let has_several_variables = whole.support().variables().len() > 1;
        // In one variable, the generators only name the roots of what was found.
        let method = match (has_several_variables, splitting.is_from_hints) {
            (false, _) => whole.method,
            (true, true) => Method::Refined,
            (true, false) => Method::Traced,
        };
        let piece = |(polynomial, value): (Polynomial, Poly<Ball>)| Factor {
            irreducible: Some(true),
            whole_parts: Some(value.to_gaussian().into_layout(self.problem.layout()).into()),
            ..Factor::of_monic(polynomial, whole.multiplicity, method)
        };
        let mut pieces: Vec<Factor> = splitting.into_pieces().into_iter().map(piece).collect();
        if pieces.is_empty() {
            return Ok(Pieces(vec![whole.clone()]));
        }
        link::share(self.problem, whole, &mut pieces, self.budget)?;
        self.steps.push(SplitStep {
            whole: whole.polynomial.clone(),
            method,
            pieces: pieces.len(),
            has_several_variables,
        });
        Ok(Pieces(pieces))
    }

    pub(in crate::solve) fn finish(self) -> (Vec<Generator>, Vec<SplitStep>) {
        (self.splitter.into_generators(), self.steps)
    }
}
