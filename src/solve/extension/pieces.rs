//! The pieces of each factor over a larger field, with how they were found and from what.

use super::link;
use crate::algebraic::{Generator, NumberField, Over, Splitter};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::trager::{self, FieldFactor};
use crate::limits;
use crate::number::{Ball, WideFloat};
use crate::poly::{FieldPoly, Poly, Polynomial};
use crate::problem::{Approximation, Problem};
use crate::solve::factors::{Factor, Method, confirm_product, listing_order};
use crate::solve::trace::SplitStep;

/// Factors whose product is proved to be the factor that they came from.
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
    pub(in crate::solve) fn new(problem: &'a Problem, over: Over, budget: &'a Budget<'a>) -> Result<Self> {
        let digits = problem.approximations.iter().filter_map(Approximation::digits).max().unwrap_or(0);
        let generators = problem.field.generators(&problem.variables, budget)?;
        let splitter = Splitter::new(&problem.variables, generators, Ball::bits_beyond(digits), budget);
        Ok(Self { problem, over, splitter, steps: Vec::new(), budget })
    }

    /// `whole` is irreducible over Q if it is rational, and otherwise over `field`.
    pub(in crate::solve) fn pieces(&mut self, whole: &Factor, field: &NumberField) -> Result<Pieces> {
        if whole.irreducible != Some(true) {
            return Err(Error::new(ErrorKind::Limit, "a factor is too large to prove irreducible over Q")
                .help(limits::ALGEBRAIC_RANGE));
        }
        if self.over == Over::Rationals {
            let found =
                trager::factors_within(&whole.exact(), field.basis(), &[(whole.poly(), 1)], self.budget)?;
            return self.of_field_factors(whole, field, found, Method::Modular);
        }
        let hints: Vec<Poly<WideFloat>> =
            whole.approximations(self.problem).map(Approximation::to_floats).collect();
        let splitting = self.splitter.split(&whole.exact(), field, self.over, &hints)?;
        // In one variable, the generators only name the roots of what was found.
        let method = match (whole.support().variables().len() > 1, splitting.is_from_hints) {
            (false, _) => whole.method,
            (true, true) => Method::Refined,
            (true, false) => Method::Traced,
        };
        let piece = |(polynomial, value): (Polynomial, Poly<Ball>)| {
            Factor::of_rounded(
                polynomial,
                value.to_gaussian().0.into_layout(self.problem.layout()),
                whole.multiplicity,
                method,
            )
        };
        let pieces = splitting.into_pieces().into_iter().map(piece).collect();
        self.in_place_of(whole, pieces)
    }

    /// A primitive polynomial over `field`, with its multiplicity and its method, in the generators of this answer.
    pub(in crate::solve) fn factor(
        &mut self,
        field: &NumberField,
        poly: FieldPoly,
        found: (u32, Method),
    ) -> Result<Factor> {
        Factor::over_field(self.problem, (field, poly), found, &mut self.splitter.generators, self.budget)
    }

    /// The irreducible factors over `field` of `whole`, of which nothing is known.
    pub(in crate::solve) fn over_field(&mut self, whole: &Factor, field: &NumberField) -> Result<Pieces> {
        match trager::factor_over(&whole.exact(), field.basis(), self.budget)? {
            (found, rest) if rest.degree() == 0 => self.of_field_factors(whole, field, found, whole.method),
            _ => Ok(Pieces::left_whole(whole)),
        }
    }

    fn of_field_factors(
        &mut self,
        whole: &Factor,
        field: &NumberField,
        found: Vec<FieldFactor>,
        method: Method,
    ) -> Result<Pieces> {
        if let [FieldFactor { multiplicity: 1, .. }] = found[..] {
            return Ok(Pieces(vec![Factor { irreducible: Some(true), ..whole.clone() }]));
        }
        let mut pieces = Vec::new();
        for FieldFactor { poly, multiplicity, .. } in found {
            let piece = self.factor(field, poly, (multiplicity * whole.multiplicity, method))?;
            pieces.push(Factor { irreducible: Some(true), ..piece });
        }
        let powers = pieces.iter().map(|piece| (piece, piece.multiplicity / whole.multiplicity));
        confirm_product(powers, &whole.exact(), self.budget)?;
        pieces.sort_by(|a, b| listing_order(a.value().real(), b.value().real()));
        self.in_place_of(whole, pieces)
    }

    /// `whole` itself, if there are no `pieces`.
    fn in_place_of(&mut self, whole: &Factor, mut pieces: Vec<Factor>) -> Result<Pieces> {
        let Some(method) = pieces.first().map(|first| first.method) else {
            return Ok(Pieces(vec![whole.clone()]));
        };
        link::share(self.problem, whole, &mut pieces, self.budget)?;
        self.steps.push(SplitStep {
            whole: whole.polynomial.clone(),
            method,
            pieces: pieces.iter().map(|piece| (piece.multiplicity / whole.multiplicity) as usize).sum(),
            has_several_variables: whole.support().variables().len() > 1,
            is_by_norm: pieces[0].in_field.is_some(),
        });
        Ok(Pieces(pieces))
    }

    pub(in crate::solve) fn finish(self) -> (Vec<Generator>, Vec<SplitStep>) {
        (self.splitter.generators.list, self.steps)
    }
}
