//! Candidates by structure: for each shape of noise, fit each likely structure, and round its factors.

use std::rc::Rc;

use super::claims::{Claimed, Claimer};
use super::fields::Recognizer;
use super::given;
use super::groups::merge;
use super::rounder::GroupRounder;
use super::structures::{Structure, visit_common_factors, visit_splits, visit_structures};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::numeric::structure::{FittedProduct, Piece, Scaling, Target, resolution};
use crate::priors::FLOOR_LENGTH;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Claim, FittedStructure, Steps};
use crate::solve::inexact::contest::{Contest, Entrant};
use crate::solve::inexact::noise::{Misfit, Noise, NoiseShape, price_at};
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::score::{chance_of_structure, is_decisive, is_significant};

/// A few rounded operations leave up to this many standard errors of rounding.
const PRINTED_LEVEL: f64 = 16.0;
/// Noise of a quarter of the norm leaves nothing to fit.
const HOPELESS: f64 = 0.25;
/// With more terms than this, all within `FLAT_BITS` of each other, a quotient is first tried in the plain 2-norm.
const MANY_TERMS: usize = 32;
const FLAT_BITS: f64 = 12.0;

/// Enters the candidates as it goes, so that a limit loses nothing. That is an error only if no shape of noise was
/// searched to the end.
pub(in crate::solve::inexact) fn by_fitting<'a>(
    reading: &'a CoreReading,
    witnesses: usize,
    contest: &mut Contest<'a>,
    budget: &Budget,
) -> Result<()> {
    let variables: Vec<_> = reading.cores.iter().map(|core| core.terms.variables()).collect();
    if !variables[0].iter().any(|variable| variables[variables.len() - 1].contains(variable)) {
        return Ok(());
    }
    let highest =
        (0..reading.cores.len()).rev().max_by_key(|&side| reading.cores[side].terms.degree()).unwrap_or(0);
    if reading.cores[highest].terms.degree() > limits::INEXACT_DEGREE {
        return Err(Stopped::Limit.into());
    }
    let mut hypotheses = Noise::hypotheses(reading, &reading.cores);
    if prefers_uniform(reading) {
        hypotheses.sort_by_key(|noises| noises[0].shape != NoiseShape::Uniform);
    }
    let claims: Vec<Claim> =
        contest.entrants.iter().flat_map(|entrant| entrant.candidate.claims.clone()).collect();
    let (mut known, mut has_finished_one) = (None, false);
    for noises in &hypotheses {
        let scaling = noises[highest].scaling(&reading.cores[highest]);
        let targets =
            noises.iter().zip(&reading.cores).map(|(noise, core)| noise.target(core, scaling.clone()));
        // Noise of a shape that is out of range would drown most of the terms.
        let Some(mut targets) = targets.collect::<Option<Vec<_>>>() else { continue };
        let target =
            Target { partner: (targets.len() > 1).then(|| targets.remove(1).into()), ..targets.remove(0) };
        let fitter = Fitter { reading, noises, claims: &claims, witnesses, target: &target, budget };
        match fitter.search(contest, &mut known) {
            Ok(true) => return Ok(()),
            Ok(false) => has_finished_one = true,
            Err(error) if error.kind() == ErrorKind::Limit => break,
            Err(interruption) => return Err(interruption),
        }
    }
    if has_finished_one { Ok(()) } else { Err(Stopped::Limit.into()) }
}

/// A tolerance is on the 2-norm. That is the natural measure too where many terms are alike in size, and in several
/// variables, where small terms are more often noise than precise.
fn prefers_uniform(reading: &CoreReading) -> bool {
    let is_flat = reading.cores.iter().all(|core| {
        let sizes: Vec<f64> = core.terms.coefficients().map(|term| term.size).collect();
        sizes.iter().all(|size| size - FLAT_BITS <= sizes[0].min(sizes[sizes.len() - 1]))
    });
    reading.question.options.tolerance.is_some()
        || match reading.is_quotient() {
            true => is_flat && reading.cores.iter().any(|core| core.terms.len() > MANY_TERMS),
            false => !reading.is_univariate(),
        }
}

/// The search under one shape of noise.
struct Fitter<'a, 'f> {
    reading: &'a CoreReading<'a>,
    noises: &'f [Rc<Noise>],
    /// The claims of the candidates that were entered before.
    claims: &'f [Claim],
    witnesses: usize,
    target: &'f Target,
    budget: &'f Budget<'f>,
}

impl<'a> Fitter<'a, '_> {
    /// Returns whether the whole search is over. `known` carries the structures from one shape of noise to the next.
    fn search(
        &self,
        contest: &mut Contest<'a>,
        known: &mut Option<(Scaling, Vec<Structure>)>,
    ) -> Result<bool> {
        let Self { reading, target, budget, .. } = *self;
        let enough = self.tolerance().map_or(PRINTED_LEVEL, |tolerance| tolerance / self.relative());
        let mut tried = Vec::new();
        let mut visit = |start: Structure| {
            tried.push(start.clone());
            self.try_structure(&start, contest)
        };
        let is_over = match known.take() {
            _ if reading.is_quotient() => visit_common_factors(target, enough, budget, &mut visit)?,
            // In several variables the null spaces depend on the scaling, and not on the weights.
            Some((scaling, starts)) if !reading.is_univariate() && scaling == target.scaling => starts
                .into_iter()
                .try_fold(false, |is_over, start| Ok::<_, Error>(is_over || visit(start)?))?,
            // Approximations come first, since they take the search past the range of the null spaces.
            _ => {
                visit(Structure::given(given::pieces(reading.question.given, target, budget)?))?
                    || visit_structures(target, enough, budget, &mut visit)?
            }
        };
        *known = Some((target.scaling.clone(), tried));
        Ok(is_over)
    }

    fn tolerance(&self) -> Option<f64> {
        self.reading.question.options.tolerance
    }

    /// The noise at level 1, as a fraction of the norm.
    fn relative(&self) -> f64 {
        self.noises.iter().map(|noise| noise.relative).fold(0.0, f64::max)
    }

    /// The squared residuals that stand for an error of this fraction of the norm.
    fn squares_at(&self, error: f64) -> f64 {
        self.target.sides().map(|side| side.poly.len()).sum::<usize>() as f64
            * (error / self.relative()).powi(2)
    }

    /// The squared residuals that the tolerance allows. Only under uniform noise do they measure the 2-norm.
    fn tolerated(&self) -> Option<f64> {
        self.tolerance()
            .filter(|_| self.noises[0].shape == NoiseShape::Uniform)
            .map(|error| self.squares_at(error))
    }

    fn misfits(&self, fit: &FittedProduct) -> Vec<Misfit> {
        Misfit::of_sides(self.noises, fit.level(), fit.freedom)
    }

    /// Enters the candidates that `start` leads to, and returns whether one ends the search.
    fn try_structure(&self, start: &Structure, contest: &mut Contest<'a>) -> Result<bool> {
        let Self { reading, target, budget, .. } = *self;
        let own = start.pieces.iter().filter(|piece| piece.side != Some(1));
        if own.map(Piece::full_degree).sum::<u64>() != target.poly.degree() {
            return Ok(false);
        }
        budget.announce(|| format!("fitting {} factors", start.pieces.len()));
        let may_split = !reading.is_univariate() && !reading.is_quotient();
        // In one variable the roots of each multiplicity are fitted as one piece, which is better conditioned.
        let is_merged = reading.is_univariate() && !reading.is_quotient();
        let pieces = if is_merged { merge(&start.pieces, budget)? } else { start.pieces.clone() };
        let most = self.tolerated().unwrap_or(self.squares_at(HOPELESS));
        let mut next = FittedProduct::new(target, pieces, budget)?.filter(|fit| fit.squares <= most);
        while let Some(fit) = next.take() {
            let (mut is_blurred, mut is_over) = (false, false);
            for candidate in self.candidates(start, fit.clone())? {
                is_blurred |= candidate.structure.as_ref().is_some_and(|structure| {
                    may_split
                        && !start.has_clear_gap()
                        && is_significant(chance_of_structure(reading, structure))
                });
                is_over |= self.is_last(start, &fit, contest.enter(reading, candidate));
            }
            if is_over {
                return Ok(true);
            }
            // Two factors that noise has blurred into one are easier to tell apart without the others.
            if is_blurred {
                next = self.split_further(&fit, most)?;
            }
        }
        Ok(false)
    }

    /// Whether later structures, which are less degenerate, and other shapes of noise are not worth the time.
    fn is_last(
        &self,
        start: &Structure,
        fit: &FittedProduct,
        Entrant { candidate, score, .. }: &Entrant,
    ) -> bool {
        let (reading, is_stated) = (self.reading, self.reading.question.options.states_error());
        if reading.is_quotient() && is_stated {
            // Half the squares leave each side within a tolerance.
            return score.is_admitted
                && self.tolerated().map_or(self.tolerance().is_none(), |most| fit.squares <= most / 2.0);
        }
        let is_as_printed = self.noises[0].shape == NoiseShape::Printed && fit.level() <= PRINTED_LEVEL;
        let is_settled = match candidate.is_all_exact() {
            // In one variable the next structure costs little, and may fit close roots better.
            true => is_as_printed || is_stated || !reading.is_univariate(),
            false => {
                let is_noise_known = is_as_printed || reading.is_quotient() && fit.freedom > FLOOR_LENGTH;
                is_noise_known && !is_stated && start.has_clear_gap() && is_significant(score.of_structure)
            }
        };
        is_settled && score.is_admitted && is_decisive(reading, score.length)
    }

    /// The fit with one more piece split, if that is about as good.
    fn split_further(&self, fit: &FittedProduct, most: f64) -> Result<Option<FittedProduct>> {
        /// A true split leaves the level as it is, up to the scatter of a few dozen residuals.
        const GROWTH: f64 = 1.5;
        let (budget, mut finer) = (self.budget, None);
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
                    let fits =
                        |new: &FittedProduct| new.squares <= most && new.level() <= GROWTH * fit.level();
                    finer = FittedProduct::new(self.target, pieces, budget)?.filter(fits);
                }
                Ok(finer.is_some())
            };
            if visit_splits(&piece.poly, None, &Structure::given(Vec::new()), budget, &mut visit)? {
                break;
            }
        }
        Ok(finer)
    }

    /// The evidence for the degrees and the multiplicities of `fit`.
    fn measured(&self, start: &Structure, fit: &FittedProduct) -> Result<FittedStructure> {
        let Self { reading, target, budget, .. } = *self;
        let variable = target.only_variable().filter(|_| start.gap.is_some());
        let mut structure = FittedStructure {
            misfits: self.misfits(fit),
            conditions: fit.conditions(),
            pieces: fit.pieces.iter().map(|piece| u64::from(piece.multiplicity)).sum(),
            resolution: variable.map(|_| 1.0),
            gap: start.gap.clone(),
            is_tolerated: self.tolerated().is_some(),
        };
        // The resolution takes as long as the fit, and can only add to the evidence.
        if let Some(variable) = variable.filter(|_| !is_significant(chance_of_structure(reading, &structure)))
        {
            structure.resolution =
                Some(resolution(fit, target, variable, fit.level() * self.relative(), budget)?);
        }
        Ok(structure)
    }

    /// The fit with the factors that round to fractions, and then with those that lie in a number field too.
    /// One is left out if it says nothing that the digits as typed do not.
    fn candidates(&self, start: &Structure, fit: FittedProduct) -> Result<Vec<Candidate>> {
        let Self { reading, noises, claims: known, witnesses, target, budget } = *self;
        if price_at(noises, fit.level(), fit.freedom).is_infinite() {
            return Ok(Vec::new());
        }
        let structure = fit.is_split().then(|| self.measured(start, &fit)).transpose()?;
        let steps = Steps { newton: fit.history.clone(), ..start.steps.clone() };
        let allowed = self.tolerated().unwrap_or(f64::INFINITY);
        let rounder = GroupRounder { known, ..GroupRounder::new(noises, budget) };
        let claimer = Claimer { target, rounder, allowed, budget };
        let rational = claimer.make_exact(fit)?;
        let mut algebraic = None;
        if rational.claims.len() < rational.fit.pieces.len()
            && let Some(recognizer) = Recognizer::new(reading.question, noises, budget)
        {
            let rounder = GroupRounder { recognizer: Some(&recognizer), ..rounder };
            let claimed = Claimer { rounder, ..claimer }.claim_with_roots(rational.clone())?;
            algebraic = claimed.claims.iter().any(|claim| claim.algebraic.is_some()).then_some(claimed);
        }
        let candidate = |Claimed { fit, claims }| {
            let mut candidate = Candidate {
                is_guess: true,
                structure: structure.clone(),
                witnesses,
                steps: steps.clone(),
                ..Candidate::with_misfits(self.misfits(&fit))
            };
            claims.iter().zip(&fit.pieces).try_for_each(|(claim, piece)| {
                candidate.add_claim(reading, claim, piece, Method::Fitted, budget)
            })?;
            let unscaled = |piece: &Piece| piece.replaced_by(target.scaling.undo(&piece.poly));
            candidate.numerical = fit.pieces[claims.len()..].iter().map(unscaled).collect();
            Ok(Candidate { claims, ..candidate })
        };
        let is_telling = |own: &Claimed| structure.is_some() || !own.claims.is_empty();
        [rational].into_iter().chain(algebraic).filter(is_telling).map(candidate).collect()
    }
}
