//! The full route: find a structure, fit it, and make its factors exact. It needs digits only for each factor.

use super::candidate::{Candidate, Steps};
use super::claims::{self, Claimed, Claimer};
use super::evidence::{LogChance, WINDOW, is_significant};
use super::noise::{Noise, NoiseShape};
use super::reading::Reading;
use super::starts::{CLEAR_GAP, Structure, visit_splits, visit_structures};
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::number::DoubleDouble;
use crate::numeric::structure::{Fit, Piece, Scaling, Target};
use crate::solve::factors::Method;

/// A misfit of up to this many standard errors of rounding is put down to a few rounded operations.
const PRINTED_LEVEL: f64 = 16.0;
/// With no other evidence, a structure must fit within this many, and to this fraction of the norm.
const BARE_FIT: (f64, f64) = (3.0, 1e-4);
/// Noise of a quarter of the norm leaves nothing to fit.
const HOPELESS: f64 = 0.25;
/// In several variables a narrow gap will do beside a chance below `e^-28`, which is 1e-12.
const OVERWHELMING: LogChance = -28.0;
/// The share of the threshold that is left to the cheap route, and to weak claims that are lucky together.
const OTHER_TRIES: f64 = 4.0;

pub(super) struct FullRoute<'a> {
    pub(super) reading: &'a Reading,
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
        let tries = (OTHER_TRIES * shapes.len() as f64).ln();
        let mut known: Option<(Scaling, Vec<Structure>)> = None;
        for noise in &shapes {
            let target = noise.target(self.reading).ok_or(Stopped::Limit)?;
            let (relative, budget) = (noise.relative(self.reading), self.budget);
            let fitter = Fitter { route: self, target: &target, shape: noise.shape, relative, tries };
            let mut tried = Vec::new();
            let mut visit = |start: Structure| {
                tried.push(start.clone());
                fitter.try_structure(&start, found)
            };
            let is_over = match known.take() {
                // In several variables the null spaces depend on the scaling, and not on the weights.
                Some((scaling, starts)) if !is_univariate && scaling == target.scaling => {
                    starts.into_iter().try_fold(false, |is_over, start| Ok(is_over || visit(start)?))?
                }
                _ => {
                    let enough = self.tolerance.map_or(PRINTED_LEVEL, |tolerance| tolerance / relative);
                    // Approximations come first, since they take the search past the range of the null spaces.
                    visit(self.given_structure(&target))?
                        || visit_structures(&target, enough, budget, &mut visit)?
                }
            };
            if is_over {
                break;
            }
            known = Some((target.scaling, tried));
        }
        Ok(())
    }

    fn given_structure(&self, target: &Target) -> Structure {
        let scaled = |piece: &Piece| Piece::new(target.scaling.apply(&piece.poly, 1), piece.multiplicity);
        Structure::granted(self.given.iter().map(scaled).collect())
    }
}

/// Fits structures under one shape of noise.
struct Fitter<'a> {
    route: &'a FullRoute<'a>,
    target: &'a Target,
    shape: NoiseShape,
    /// The norm of the noise at level 1, over that of the polynomial.
    relative: f64,
    tries: f64,
}

impl Fitter<'_> {
    /// The squared residuals that stand for an error of this fraction of the norm.
    fn squares_at(&self, error: f64) -> f64 {
        self.target.poly.len() as f64 * (error / self.relative).powi(2)
    }

    /// Only under uniform noise do the residuals measure the 2-norm.
    fn tolerated(&self) -> Option<f64> {
        self.route.tolerance.filter(|_| self.shape == NoiseShape::Uniform).map(|error| self.squares_at(error))
    }

    /// Adds the candidate if there is one, and returns whether it ends the search.
    fn try_structure(&self, start: &Structure, found: &mut Vec<Candidate>) -> Result<bool, Stopped> {
        let (target, budget) = (self.target, self.route.budget);
        if start.pieces.iter().map(Piece::full_degree).sum::<u64>() != target.poly.degree() {
            return Ok(false);
        }
        budget.announce(|| format!("fitting {} factors", start.pieces.len()));
        let is_univariate = target.only_variable().is_some();
        let pieces = if is_univariate { claims::merge(&start.pieces, budget)? } else { start.pieces.clone() };
        let most = self.tolerated().unwrap_or(self.squares_at(HOPELESS));
        let Some(mut fit) = Fit::new(target, pieces, budget)?.filter(|fit| fit.squares <= most) else {
            return Ok(false);
        };
        let is_as_printed = self.shape == NoiseShape::Printed && fit.level() <= PRINTED_LEVEL;
        // More repeated structures were tried before, and nothing can fit better than the rounding.
        let is_final = is_as_printed
            && start.gap.is_finite()
            && start.gap >= CLEAR_GAP
            && self.route.tolerance.is_none();
        loop {
            let candidate = self.candidate(start, fit.clone())?;
            let is_over = |found: &Candidate| {
                found.is_decisive() || is_final && found.chance_of_structure < OVERWHELMING
            };
            let is_over = candidate.as_ref().is_some_and(is_over);
            found.extend(candidate);
            if is_over || is_univariate || start.gap >= CLEAR_GAP || !self.is_real(&fit) {
                return Ok(is_over);
            }
            // Two factors that noise has blurred into one are easier to tell apart without the others.
            let Some(finer) = self.split_further(&fit, most)? else { return Ok(false) };
            fit = finer;
        }
    }

    /// Whether the structure is itself beyond chance.
    fn is_real(&self, fit: &Fit) -> bool {
        fit.is_split() && is_significant(chance_of_structure(self.target, fit, fit.level()) + self.tries)
    }

    /// With one piece split, if the product fits about as well so.
    fn split_further(&self, fit: &Fit, most: f64) -> Result<Option<Fit>, Stopped> {
        /// A true split leaves the level as it is, up to the scatter of a few dozen residuals.
        const GROWTH: f64 = 1.5;
        let (budget, mut finer) = (self.route.budget, None);
        for (index, piece) in
            fit.pieces.iter().enumerate().filter(|(_, piece)| piece.poly.variables().len() > 1)
        {
            let mut visit = |split: Structure| {
                if split.pieces.len() > 1
                    && split.pieces.iter().map(Piece::full_degree).sum::<u64>() == piece.poly.degree()
                {
                    let mut pieces = fit.pieces.clone();
                    pieces.splice(
                        index..=index,
                        split.pieces.into_iter().map(|part| Piece::new(part.poly, piece.multiplicity)),
                    );
                    let fits = |new: &Fit| new.squares <= most && new.level() <= GROWTH * fit.level();
                    finer = Fit::new(self.target, pieces, budget)?.filter(fits);
                }
                Ok(finer.is_some())
            };
            if visit_splits(&piece.poly, None, &Structure::granted(Vec::new()), budget, &mut visit)? {
                break;
            }
        }
        Ok(finer)
    }

    /// `None` unless the evidence or the tolerance supports it.
    fn candidate(&self, start: &Structure, fit: Fit) -> Result<Option<Candidate>, Stopped> {
        let (target, shape, budget) = (self.target, self.shape, self.route.budget);
        let (level, is_split, newton) = (fit.level(), fit.is_split(), fit.history.clone());
        let is_as_printed = shape == NoiseShape::Printed && level <= PRINTED_LEVEL;
        let is_bare_fit = is_as_printed && level <= BARE_FIT.0 && fit.squares <= self.squares_at(BARE_FIT.1);
        let pieces = fit.pieces.iter().map(|piece| u64::from(piece.multiplicity)).sum();

        // A structure that is beyond chance was not one try among many.
        let tries = if self.is_real(&fit) { 0.0 } else { self.tries };
        let claimer = Claimer { target, tries, allowed: self.tolerated().unwrap_or(f64::INFINITY), budget };
        let Claimed { fit, claims, chance } = claimer.make_exact(fit)?;
        let chance_of_structure =
            if is_split { chance_of_structure(target, &fit, level) + self.tries } else { 0.0 }.min(0.0);
        let has_gap = start.gap >= CLEAR_GAP && level * CLEAR_GAP.sqrt() <= start.ceiling;
        let is_overwhelming = target.only_variable().is_none() && chance_of_structure < OVERWHELMING;
        let stands_out = shape != NoiseShape::OwnDigits && (has_gap || is_overwhelming);
        let is_all_exact = fit.pieces.len() == claims.len();
        let is_supported = is_significant(chance_of_structure + chance)
            && (is_as_printed || stands_out || is_all_exact || !is_split);
        if !(is_supported || is_bare_fit || self.tolerated().is_some()) {
            return Ok(None);
        }

        let (chance, noise) = ((!claims.is_empty()).then_some(chance), fit.level() * self.relative);
        let mut candidate = Candidate { chance, chance_of_structure, pieces, noise, ..Candidate::default() };
        for (claim, piece) in claims.iter().zip(&fit.pieces) {
            candidate.add_exact(&claim.poly, piece.multiplicity, Method::Fitted, budget);
        }
        let free = &fit.pieces[claims.len()..];
        let free = if self.route.reading.is_multivariate {
            claims::split(target, free, budget)?
        } else {
            free.to_vec()
        };
        candidate.numerical =
            free.iter().map(|piece| (target.scaling.apply(&piece.poly, -1), piece.multiplicity)).collect();
        candidate.working =
            Steps { shape: Some(shape), level: fit.level(), newton, claims, ..start.working.clone() };
        Ok(Some(candidate))
    }
}

/// That random coefficients of these sizes would fit so well. Each unknown can match one, and takes the best known.
fn chance_of_structure(target: &Target, fit: &Fit, level: f64) -> LogChance {
    let window = |(term, value): &(_, DoubleDouble)| {
        (WINDOW * level * target.noise_at(term) / value.high.abs()).min(1.0)
    };
    let mut windows: Vec<f64> = target.poly.terms.iter().map(window).collect();
    windows.sort_by(f64::total_cmp);
    let unknowns = 1 + fit.pieces.iter().map(|piece| piece.poly.len() - 1).sum::<usize>();
    windows.iter().skip(unknowns).map(|window| window.ln()).sum()
}
