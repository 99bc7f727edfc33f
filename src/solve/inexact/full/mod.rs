//! The full route: find a structure, fit it, and make its factors exact. It needs digits only for each factor.

mod claims;
mod fitter;
mod pair;
mod pieces;
mod starts;

use fitter::{Fitter, search_shapes};
pub(super) use fitter::{ROUNDING_LEVEL, moves_no_root};
pub(super) use pair::search_pair;
use starts::{Structure, visit_structures};

use super::candidate::Candidate;
use super::noise::{Noise, NoiseShape};
use super::reading::CoreReading;
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::numeric::structure::{Piece, Scaling, Target};

pub(super) struct FullRoute<'a> {
    pub(super) reading: &'a CoreReading,
    pub(super) tolerance: Option<f64>,
    /// Pieces from the user's approximations, in the user's variables.
    pub(super) given: &'a [Piece],
    pub(super) budget: &'a Budget<'a>,
}

impl FullRoute<'_> {
    /// Adds to `found` as it goes, so that a limit loses nothing.
    pub(super) fn run(&self, shapes: &[Noise], found: &mut Vec<Candidate>) -> Result<(), Stopped> {
        if self.reading.core.degree() > limits::INEXACT_DEGREE {
            return Err(Stopped::Limit);
        }
        let is_univariate = self.reading.core.variables().len() == 1;
        let mut shapes = shapes.to_vec();
        if self.tolerance.is_some() && shapes.iter().all(|noise| noise.shape != NoiseShape::Uniform) {
            shapes.push(shapes[0].uniform());
        }
        // A tolerance is on the 2-norm. And in several variables, small terms are more often noise than precise.
        if self.tolerance.is_some() || !is_univariate {
            shapes.sort_by_key(|noise| noise.shape != NoiseShape::Uniform);
        }
        let mut known = None;
        search_shapes(&shapes, |noise| {
            // Noise of a shape that is out of range would drown most of the terms.
            let target = noise.target(self.reading, noise.scaling(self.reading));
            target.map(|target| self.search(&target, noise, &mut known, found)).transpose()
        })
    }

    /// Returns whether the search is over. `known` carries the structures from one shape of noise to the next.
    fn search(
        &self,
        target: &Target,
        noise: &Noise,
        known: &mut Option<(Scaling, Vec<Structure>)>,
        found: &mut Vec<Candidate>,
    ) -> Result<bool, Stopped> {
        let Self { reading, tolerance, budget, .. } = *self;
        let fitter = Fitter {
            target,
            long_decimals: reading.long_decimals(),
            shape: noise.shape,
            relative: noise.relative(reading),
            windows: noise.windows(reading),
            tolerance,
            is_multivariate: reading.is_multivariate,
            budget,
        };
        let mut tried = Vec::new();
        let mut visit = |start: Structure| {
            tried.push(start.clone());
            fitter.try_structure(&start, found)
        };
        let is_over = match known.take() {
            // In several variables the null spaces depend on the scaling, and not on the weights.
            Some((scaling, starts)) if target.only_variable().is_none() && scaling == target.scaling => {
                starts.into_iter().try_fold(false, |is_over, start| Ok(is_over || visit(start)?))?
            }
            _ => {
                let enough = fitter.accepted_level();
                // Approximations come first, since they take the search past the range of the null spaces.
                visit(self.given_structure(target))? || visit_structures(target, enough, budget, &mut visit)?
            }
        };
        *known = Some((target.scaling.clone(), tried));
        Ok(is_over)
    }

    fn given_structure(&self, target: &Target) -> Structure {
        let scaled = |piece: &Piece| Piece::new(target.scaling.apply(&piece.poly, 1), piece.multiplicity);
        Structure::granted(self.given.iter().map(scaled).collect())
    }
}
