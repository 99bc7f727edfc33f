//! The full route: find a structure, fit it, and make its factors exact. It needs digits only for each factor.

use super::candidate::{Candidate, Steps};
use super::claims::{self, Claimed, Claimer};
use super::evidence::{LogChance, WINDOW, is_significant};
use super::noise::{Noise, NoiseShape};
use super::reading::Reading;
use super::starts::{CLEAR_GAP, Structure, structures};
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::number::DoubleDouble;
use crate::numeric::structure::{Fit, Piece, Target};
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
        let mut known: Option<(Vec<i64>, Vec<Structure>)> = None;
        for noise in &shapes {
            let target = noise.target(self.reading).ok_or(Stopped::Limit)?;
            let relative = noise.relative(self.reading);
            // In several variables the null spaces depend on the scaling, and not on the weights.
            let starts = match known.take() {
                Some((scaling, starts)) if !is_univariate && scaling == target.scaling.0 => starts,
                _ => self.starts(&target, relative)?,
            };
            let tries = (OTHER_TRIES * shapes.len() as f64).ln();
            for start in &starts {
                let Some(candidate) = self.candidate(&target, noise.shape, relative, start, tries)? else {
                    continue;
                };
                let is_decisive = candidate.is_decisive();
                found.push(candidate);
                if is_decisive {
                    return Ok(());
                }
            }
            known = Some((target.scaling.0, starts));
        }
        Ok(())
    }

    fn starts(&self, target: &Target, relative: f64) -> Result<Vec<Structure>, Stopped> {
        let enough = self.tolerance.map_or(PRINTED_LEVEL, |tolerance| tolerance / relative);
        let scaled = |piece: &Piece| Piece::new(target.scaling.apply(&piece.poly, 1), piece.multiplicity);
        let given = Structure {
            pieces: self.given.iter().map(scaled).collect(),
            gap: f64::INFINITY,
            working: Steps::default(),
        };
        let given = Some(given)
            .filter(|given| given.pieces.iter().map(Piece::full_degree).sum::<u64>() == target.poly.degree());
        match structures(target, enough, self.budget) {
            // Approximations take the search past the range of the null spaces.
            Err(Stopped::Limit) if given.is_some() => Ok(given.into_iter().collect()),
            found => Ok(found?.into_iter().chain(given).collect()),
        }
    }

    /// `relative` is the norm of the noise at level 1, over that of the polynomial.
    fn candidate(
        &self,
        target: &Target,
        shape: NoiseShape,
        relative: f64,
        start: &Structure,
        tries: f64,
    ) -> Result<Option<Candidate>, Stopped> {
        let (budget, is_univariate) = (self.budget, target.only_variable().is_some());
        budget.announce(|| format!("fitting {} factors", start.pieces.len()));
        let pieces = if is_univariate { claims::merge(&start.pieces, budget)? } else { start.pieces.clone() };
        let Some(fit) = Fit::new(target, pieces, budget)? else { return Ok(None) };
        // The squared residuals that stand for an error of the whole norm.
        let whole = target.poly.len() as f64 / (relative * relative);
        let tolerated = self
            .tolerance
            .filter(|_| shape == NoiseShape::Uniform)
            .map(|tolerance| whole * tolerance * tolerance);
        if fit.squares > tolerated.unwrap_or(whole * HOPELESS * HOPELESS) {
            return Ok(None);
        }
        let (level, misfit, newton) = (fit.level(), (fit.squares / whole).sqrt(), fit.history.clone());
        let is_split = fit.is_split();
        let pieces = fit.pieces.iter().map(|piece| u64::from(piece.multiplicity)).sum();

        // A structure that is itself beyond chance was not one try among many.
        let is_real = is_split && is_significant(chance_of_structure(target, &fit, level) + tries);
        let allowed = tolerated.unwrap_or(f64::INFINITY);
        let claimer = Claimer { target, tries: if is_real { 0.0 } else { tries }, allowed, budget };
        let Claimed { fit, claims, chance } = claimer.make_exact(fit)?;
        let chance_of_structure =
            if is_split { chance_of_structure(target, &fit, level) + tries } else { 0.0 }.min(0.0);
        let is_all_exact = fit.pieces.len() == claims.len();
        let is_as_printed = shape == NoiseShape::Printed && level <= PRINTED_LEVEL;
        let stands_out = shape != NoiseShape::OwnDigits
            && (start.gap >= CLEAR_GAP || !is_univariate && chance_of_structure < OVERWHELMING);
        let is_supported =
            is_significant(chance_of_structure + chance) && (is_as_printed || stands_out || is_all_exact);
        let is_bare_fit = is_as_printed && level <= BARE_FIT.0 && misfit <= BARE_FIT.1;
        if !(is_supported || is_bare_fit || tolerated.is_some() || !is_split && !claims.is_empty()) {
            return Ok(None);
        }

        let chance = (!claims.is_empty()).then_some(chance);
        let mut candidate = Candidate {
            chance,
            chance_of_structure,
            pieces,
            noise: fit.level() * relative,
            ..Candidate::default()
        };
        for (claim, piece) in claims.iter().zip(&fit.pieces) {
            candidate.add_exact(&claim.poly, piece.multiplicity, Method::Fitted, budget);
        }
        let free = &fit.pieces[claims.len()..];
        let free =
            if self.reading.is_multivariate { claims::split(target, free, budget)? } else { free.to_vec() };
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
