//! Fitting one structure under one shape of noise, and the evidence that it takes to accept it.

use super::claims::{Claimed, Claimer};
use super::pieces::{merge, split};
use super::starts::{CLEAR_GAP, Floor, Structure, visit_splits};
use crate::budget::{Budget, Stopped};
use crate::numeric::structure::{FittedProduct, Piece, Target};
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, PRINTED_LEVEL, Steps};
use crate::solve::inexact::luck::{LogChance, Windows, cost_of_doubt, is_significant, least_chance};
use crate::solve::inexact::noise::NoiseShape;

/// A misfit of up to this many standard errors is put down to the printing alone.
pub(in crate::solve::inexact) const ROUNDING_LEVEL: f64 = 3.0;
/// With no other evidence, a structure must fit within `ROUNDING_LEVEL`, and to this fraction of every coefficient.
const BARE_FIT: f64 = 0.02;
/// Computing in doubles may leave this much error in a coefficient, and roots are seldom so close as to mimic it.
const COMPUTED: f64 = 1e-11;
/// Noise of a quarter of the norm leaves nothing to fit.
const HOPELESS: f64 = 0.25;
/// In several variables a narrow gap will do beside a chance below `e^-28`, which is 1e-12.
const OVERWHELMING: LogChance = -28.0;
/// The structures and the shapes of noise count as this many independent tries.
/// Calibrated by `benches/inexact.py false-claims`.
const TRIES: f64 = 4.0;

/// The chance of a common root is at least this divided by the gap, so significance needs a gap of 1e5.
/// Calibrated by `benches/cancel.py false-claims`.
const CROWDING: f64 = 100.0;

/// Whether a quotient may be rounded at this level of noise. The roots of a filter lie near 1 on purpose,
/// so only the printing or the arithmetic may have moved them.
pub(in crate::solve::inexact) fn moves_no_root(shape: NoiseShape, level: f64, relative: f64) -> bool {
    /// Half a unit in the last place is 1.7 standard errors, and a whole unit is a difference that was typed.
    const HALF_A_UNIT: f64 = 2.0;
    /// Simple fractions are evidence of their own, and allow for a poorer computation.
    const EXACTLY_COMPUTED: f64 = 100.0 * COMPUTED;
    matches!(shape, NoiseShape::Printed | NoiseShape::OwnDigits) && level <= HALF_A_UNIT
        || level * relative <= EXACTLY_COMPUTED
}

/// Runs `search` on each shape of noise. `search` returns whether the whole search is over, or `None` for a shape
/// that it cannot use. A limit ends the search, and is an error only if no shape was searched to the end.
pub(super) fn search_shapes<S>(
    shapes: impl IntoIterator<Item = S>,
    mut search: impl FnMut(S) -> Result<Option<bool>, Stopped>,
) -> Result<(), Stopped> {
    let mut has_finished_one = false;
    for shape in shapes {
        match search(shape) {
            Ok(Some(true)) => return Ok(()),
            Ok(Some(false)) => has_finished_one = true,
            Ok(None) => {}
            Err(Stopped::Limit) => break,
            Err(interruption) => return Err(interruption),
        }
    }
    if has_finished_one { Ok(()) } else { Err(Stopped::Limit) }
}

pub(super) struct Fitter<'a> {
    pub(super) target: &'a Target,
    pub(super) shape: NoiseShape,
    /// The norm of the noise at level 1, divided by the norm of the polynomial.
    pub(super) relative: f64,
    pub(super) windows: Windows,
    /// How many coefficients have digits enough to be evidence.
    pub(super) long_decimals: usize,
    pub(super) tolerance: Option<f64>,
    /// Whether factors in decimals are wanted irreducible, though the target may have one variable hidden.
    pub(super) is_multivariate: bool,
    pub(super) budget: &'a Budget<'a>,
}

impl Fitter<'_> {
    /// The squared residuals that stand for an error of this fraction of the norm.
    fn squares_at(&self, error: f64) -> f64 {
        self.target.sides().map(|side| side.poly.len()).sum::<usize>() as f64
            * (error / self.relative).powi(2)
    }

    /// The level of noise at which a structure would be accepted.
    pub(super) fn accepted_level(&self) -> f64 {
        self.tolerance.map_or(PRINTED_LEVEL, |tolerance| tolerance / self.relative)
    }

    /// Whether the printed digits, and a few rounded operations, account for a misfit of this level.
    fn is_as_printed(&self, level: f64) -> bool {
        self.shape == NoiseShape::Printed && level <= PRINTED_LEVEL
    }

    /// The squared residuals that the tolerance allows. Only under uniform noise do they measure the 2-norm.
    fn tolerated(&self) -> Option<f64> {
        self.tolerance.filter(|_| self.shape == NoiseShape::Uniform).map(|error| self.squares_at(error))
    }

    /// Adds the candidate if there is one, and returns whether it ends the search.
    pub(super) fn try_structure(
        &self,
        start: &Structure,
        found: &mut Vec<Candidate>,
    ) -> Result<bool, Stopped> {
        let (target, budget) = (self.target, self.budget);
        let own = start.pieces.iter().filter(|piece| piece.side != Some(1));
        if own.map(Piece::full_degree).sum::<u64>() != target.poly.degree() {
            return Ok(false);
        }
        budget.announce(|| format!("fitting {} factors", start.pieces.len()));
        let is_univariate = target.only_variable().is_some();
        let is_pair = target.partner.is_some();
        let pieces =
            if is_univariate && !is_pair { merge(&start.pieces, budget)? } else { start.pieces.clone() };
        let most = self.tolerated().unwrap_or(self.squares_at(HOPELESS));
        let Some(mut fit) = FittedProduct::new(target, pieces, budget)?.filter(|fit| fit.squares <= most)
        else {
            return Ok(false);
        };
        let is_as_printed = self.is_as_printed(fit.level());
        // More repeated structures were tried before, and nothing can fit better than the rounding.
        let is_final =
            is_as_printed && start.gap.is_finite() && start.gap >= CLEAR_GAP && self.tolerance.is_none();
        // In one variable the next structure costs little, and may fit close roots better.
        let may_end = !is_univariate || is_as_printed || self.tolerance.is_some();
        // Later structures have smaller common factors. So this one ends the search if both sides
        // are within the tolerance, or if it fits down to the noise.
        let is_greatest = is_pair
            && match self.tolerated() {
                Some(most) => fit.squares <= most / 2.0,
                None => {
                    self.tolerance.is_none()
                        && start.floor == Floor::Long
                        && fit.level() * CLEAR_GAP <= start.ceiling
                }
            };
        loop {
            let candidate = self.candidate(start, fit.clone())?;
            let is_over = |found: &Candidate| {
                is_greatest
                    || may_end && found.is_decisive()
                    || is_final && found.chance_of_structure < OVERWHELMING
            };
            let is_over = candidate.as_ref().is_some_and(is_over);
            found.extend(candidate);
            if is_over || is_univariate || is_pair || start.gap >= CLEAR_GAP || !self.is_beyond_chance(&fit) {
                return Ok(is_over);
            }
            // Two factors that noise has blurred into one are easier to tell apart without the others.
            let Some(finer) = self.split_further(&fit, most)? else { return Ok(false) };
            fit = finer;
        }
    }

    /// Whether the structure is itself beyond chance.
    fn is_beyond_chance(&self, fit: &FittedProduct) -> bool {
        fit.is_split() && is_significant(self.chance_of_structure(fit, fit.level()))
    }

    /// The chance that random coefficients would fit a product of this structure as well.
    fn chance_of_structure(&self, fit: &FittedProduct, level: f64) -> LogChance {
        let unknowns = match (&self.target.partner, self.target.only_variable()) {
            // Each common root is one condition, however many terms are absent.
            (Some(partner), Some(_)) => {
                let common = fit
                    .pieces
                    .iter()
                    .filter(|piece| piece.side.is_none())
                    .map(Piece::full_degree)
                    .sum::<u64>();
                (self.target.poly.len() + partner.poly.len()).saturating_sub(common as usize)
            }
            _ => {
                self.target.sides().count()
                    + fit.pieces.iter().map(|piece| piece.poly.len() - 1).sum::<usize>()
            }
        };
        (self.windows.chance_of_fit(level, unknowns) + TRIES.ln()).min(0.0)
    }

    /// Whether the singular values level off at the noise. The close roots of two polynomials can mimic a short floor.
    fn has_floor(&self, start: &Structure) -> bool {
        start.floor >= if self.target.partner.is_some() { Floor::Long } else { Floor::Short }
    }

    /// Whether a structure in decimals is to be believed, though it needs more noise than the digits show.
    fn stands_out(&self, start: &Structure, level: f64, chance: LogChance) -> bool {
        let has_gap = start.gap >= CLEAR_GAP && level * CLEAR_GAP.sqrt() <= start.ceiling;
        self.shape != NoiseShape::OwnDigits
            && match self.target.only_variable() {
                Some(_) => {
                    has_gap
                        && (self.has_floor(start)
                            || self.windows.quantile(0.5, level).max(level * self.relative) <= COMPUTED)
                }
                None => has_gap || chance < OVERWHELMING,
            }
    }

    /// The fit with one more piece split, if that is about as good.
    fn split_further(&self, fit: &FittedProduct, most: f64) -> Result<Option<FittedProduct>, Stopped> {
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
            if visit_splits(&piece.poly, None, &Structure::granted(Vec::new()), budget, &mut visit)? {
                break;
            }
        }
        Ok(finer)
    }

    /// `None` unless the evidence or the tolerance supports it.
    fn candidate(&self, start: &Structure, fit: FittedProduct) -> Result<Option<Candidate>, Stopped> {
        let (target, shape, budget) = (self.target, self.shape, self.budget);
        let (level, is_split, newton) = (fit.level(), fit.is_split(), fit.history.clone());
        let is_as_printed = self.is_as_printed(level);
        let is_within_rounding = is_as_printed && level <= ROUNDING_LEVEL;
        let is_bare_fit = is_split && is_within_rounding && self.windows.quantile(1.0, level) <= BARE_FIT;
        let pieces = fit.pieces.iter().map(|piece| u64::from(piece.multiplicity)).sum();

        // A structure that is beyond chance was not one try among many.
        let tries = if self.is_beyond_chance(&fit) { 0.0 } else { TRIES.ln() };
        let is_doubted = target.only_variable().is_some()
            && self.tolerance.is_none()
            && !is_as_printed
            && !(is_split && self.has_floor(start));
        let tries = tries + if is_doubted { cost_of_doubt(level) } else { 0.0 };
        let allowed = self.tolerated().unwrap_or(f64::INFINITY);
        let Claimed { fit, claims, chance } =
            Claimer { target, windows: &self.windows, tries, allowed, budget }.make_exact(fit)?;
        let chance_of_structure = if is_split { self.chance_of_structure(&fit, level) } else { 0.0 };
        // Real poles and zeros crowd together far more often than random coefficients would have them.
        // The gap tells how near the next pair is, and so how lucky this one was.
        let may_be_crowded =
            target.partner.is_some() && target.only_variable().is_some() && start.floor < Floor::Long;
        let chance_of_structure = if may_be_crowded {
            chance_of_structure.max((CROWDING / start.gap).ln().min(0.0))
        } else {
            chance_of_structure
        };
        let is_unmoved = !may_be_crowded || moves_no_root(shape, level.max(fit.level()), self.relative);
        let is_all_exact = is_unmoved && fit.pieces.len() == claims.len();
        let least = least_chance(self.long_decimals, fit.level() * self.relative);
        let is_supported = is_significant(least.max(chance_of_structure + chance))
            && (is_within_rounding && is_unmoved
                || is_all_exact
                || !is_split
                || self.stands_out(start, level, chance_of_structure));
        // A form in two variables has real factors whatever its coefficients are.
        let is_form = self.is_multivariate && target.only_variable().is_some() && !is_split && is_as_printed;
        if !(is_supported || is_form || is_bare_fit || is_split && self.tolerated().is_some()) {
            return Ok(None);
        }

        // A common factor that merely fits is kept for a note, and has no evidence.
        let is_doubtful = target.partner.is_some() && !is_supported && self.tolerance.is_none();
        let (chance, chance_of_structure) =
            if is_doubtful { (0.0, 0.0) } else { (chance, chance_of_structure) };
        let (chance, noise) = ((!claims.is_empty()).then_some(chance), fit.level() * self.relative);
        let mut candidate = Candidate { chance, chance_of_structure, pieces, noise, ..Candidate::default() };
        for (claim, piece) in claims.iter().zip(&fit.pieces) {
            match target.partner {
                Some(_) => candidate.add_part(claim.poly.clone(), piece.side, Method::Fitted),
                None => candidate.add_exact(&claim.poly, piece.multiplicity, Method::Fitted, budget),
            }
        }
        let free = &fit.pieces[claims.len()..];
        let free = if self.is_multivariate { split(target, free, budget)? } else { free.to_vec() };
        candidate.numerical =
            free.iter().map(|piece| piece.replaced_by(target.scaling.apply(&piece.poly, -1))).collect();
        candidate.weigh(&self.windows, fit.level());
        candidate.working =
            Steps { shape: Some(shape), level: fit.level(), newton, claims, ..start.working.clone() };
        Ok(Some(candidate))
    }
}
