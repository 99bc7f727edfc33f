//! Making the factors of a fit exact, one group at a time. Each is then held fixed, and the rest gain digits.

use std::collections::BTreeSet;

use super::pieces::{groups_by_size, merge, split};
use crate::budget::{Budget, Stopped};
use crate::number::{DoubleDouble, Int};
use crate::numeric::dot;
use crate::numeric::structure::{FittedProduct, Piece, Target};
use crate::poly::Poly;
use crate::solve::inexact::luck::{LogChance, Windows, is_significant, is_simple};
use crate::solve::inexact::rounding::{Claim, Estimate, Prior};

/// A claim too weak to stand alone is followed up if it is simple, and its chance is below `e^-1`.
const PROMISING: LogChance = -1.0;
/// Claims with a chance below `e^-14`, which is 1e-6, each stand alone, so several are fixed in one step.
const SURE: LogChance = -14.0;
/// Where all other factors are rational the last one nearly always is. If it is simple
/// too, `e^-4.6`, which is 1e-2, will do for it.
const COMPLETING: LogChance = -4.6;
/// Beyond this degree, taking a factor apart into its roots takes seconds, and they have few digits.
const SPLIT_DEGREE: u64 = 200;

/// A fit whose first pieces are fixed, one for each of `claims`.
#[derive(Clone)]
pub(super) struct Claimed {
    pub(super) fit: FittedProduct,
    pub(super) claims: Vec<Claim>,
    pub(super) chance: LogChance,
}

pub(super) struct Claimer<'a> {
    pub(super) target: &'a Target,
    pub(super) windows: &'a Windows,
    /// The logarithm of the number of structures and noises that this one was chosen from.
    pub(super) tries: f64,
    /// The squared residuals that the tolerance allows.
    pub(super) allowed: f64,
    pub(super) budget: &'a Budget<'a>,
}

impl Claimer<'_> {
    /// In one variable, `fit` and the result have one free piece for each multiplicity.
    pub(super) fn make_exact(&self, fit: FittedProduct) -> Result<Claimed, Stopped> {
        let state = self.claim_with_roots(Claimed { fit, claims: Vec::new(), chance: 0.0 })?;
        match self.pruned(&state)? {
            Some(sparse) => self.claim_with_roots(sparse),
            None => Ok(state),
        }
    }

    /// The fit without the terms that are within their error of zero, if there are any and it is about as good.
    fn pruned(&self, state: &Claimed) -> Result<Option<Claimed>, Stopped> {
        /// A term within this many standard errors of zero may be noise.
        const ZERO: f64 = 4.0;
        let fit = &state.fit;
        let (mut pieces, mut dropped) = (fit.pieces.clone(), 0);
        // A polynomial that is not split keeps the terms that it was given.
        for (index, piece) in
            pieces.iter_mut().enumerate().skip(state.claims.len()).filter(|_| fit.is_split())
        {
            let (values, errors) = fit.estimate(self.target, &[index], self.budget)?;
            let least = errors.iter().map(|error| ZERO * fit.level() * dot(error, error).sqrt());
            let mut verdicts =
                values.coefficients().zip(least).map(|(value, least)| value.high.abs() > least);
            let kept = piece.poly.filtered(|_, _| verdicts.next() == Some(true));
            if kept.degree() == piece.poly.degree() && kept.len() > 1 {
                dropped += piece.poly.len() - kept.len();
                *piece = piece.replaced_by(kept);
            }
        }
        if dropped == 0 {
            return Ok(None);
        }
        let allowed = self.allowed.min(fit.squares + (ZERO * fit.level()).powi(2) * dropped as f64);
        Ok(self.refit(state, pieces)?.filter(|sparse| sparse.fit.squares <= allowed))
    }

    /// In one variable, what is not exact as a whole is taken apart into its roots, and tried again.
    fn claim_with_roots(&self, state: Claimed) -> Result<Claimed, Stopped> {
        let mut state = self.claim_all(state)?;
        // The parts of a quotient are wanted whole.
        if self.target.only_variable().is_none()
            || self.target.partner.is_some()
            || state.fit.pieces.iter().any(|piece| piece.poly.degree() > SPLIT_DEGREE)
        {
            return Ok(state);
        }
        loop {
            let roots = split(self.target, &state.fit.pieces, self.budget)?;
            if roots.len() == state.fit.pieces.len() {
                return Ok(state);
            }
            let Some(apart) = self.refit(&state, roots.clone())? else { return Ok(state) };
            let is_ill_conditioned = apart.fit.is_ill_conditioned();
            let mut apart = self.claim_all(apart)?;
            if apart.claims.len() == state.claims.len() && is_ill_conditioned {
                apart = self.claim_one_root(&state, &roots)?;
            }
            if apart.claims.len() == state.claims.len() {
                return Ok(state);
            }
            let Some(together) = self.refit(&apart, merge(&apart.fit.pieces, self.budget)?)? else {
                return Ok(apart);
            };
            state = self.claim_all(together)?;
        }
    }

    /// Roots with few digits spoil a fit of all the roots at once, as in Wilkinson's polynomial.
    /// So each is fitted beside the product of the others, until one is exact.
    fn claim_one_root(&self, state: &Claimed, roots: &[Piece]) -> Result<Claimed, Stopped> {
        /// There may be a fit for each pair of roots.
        const MOST_ROOTS: usize = 48;
        let claimer = Self { tries: self.tries + (roots.len() as f64).ln(), ..*self };
        for index in (state.claims.len()..roots.len()).filter(|_| roots.len() <= MOST_ROOTS) {
            let mut pieces = merge(&[&roots[..index], &roots[index + 1..]].concat(), self.budget)?;
            pieces.push(roots[index].clone());
            if let Some(apart) = self.refit(state, pieces)?
                && let claimed = claimer.claim_all(apart)?
                && claimed.claims.len() > state.claims.len()
            {
                return Ok(claimed);
            }
        }
        Ok(state.clone())
    }

    fn refit(&self, state: &Claimed, pieces: Vec<Piece>) -> Result<Option<Claimed>, Stopped> {
        Ok(FittedProduct::new(self.target, pieces, self.budget)?.map(|fit| Claimed { fit, ..state.clone() }))
    }

    /// Follows the best claims, and keeps them up to the last point at which they were significant together.
    fn claim_all(&self, mut kept: Claimed) -> Result<Claimed, Stopped> {
        let mut state = kept.clone();
        loop {
            let mut claims = self.claims(&state)?;
            let mut next = self.fix(&state, &claims)?;
            if next.is_none() && claims.len() > 1 {
                claims.truncate(1);
                next = self.fix(&state, &claims)?;
            }
            let Some(next) = next else { return Ok(kept) };
            // Once a factor is rounded, rightly or not, one with the same coefficients up to sign and order rounds
            // too, and adds no evidence.
            let (earlier, last) =
                (&state.claims[kept.claims.len()..], &next.claims[next.claims.len() - 1].poly);
            let sizes = |poly: &Poly| poly.coefficients().map(Int::abs).collect::<BTreeSet<_>>();
            let is_mirrored = earlier.iter().any(|claim| sizes(&claim.poly) == sizes(last));
            state = Claimed { chance: if is_mirrored { state.chance } else { next.chance }, ..next };
            let pending = state.chance - kept.chance + self.tries;
            let is_last = !kept.claims.is_empty() && state.claims.len() == state.fit.pieces.len();
            if is_significant(pending) || is_last && pending < COMPLETING {
                state.chance += self.tries;
                kept = state.clone();
            }
        }
    }

    /// The best claim, and any sure ones on other pieces.
    fn claims(&self, Claimed { fit, claims, .. }: &Claimed) -> Result<Vec<(Vec<usize>, Claim)>, Stopped> {
        let mut denominators: Vec<f64> =
            claims.iter().map(|claim| DoubleDouble::from(claim.poly.leading_coefficient()).high).collect();
        denominators.sort_by(f64::total_cmp);
        denominators.dedup();
        let before = Prior {
            squares: fit.squares,
            count: fit.freedom,
            denominators,
            has_tolerance: self.allowed.is_finite(),
        };
        let mut found: Vec<(Vec<usize>, Claim)> = Vec::new();
        let mut tried = 0;
        for groups in groups_by_size(fit) {
            tried += groups.len();
            for group in groups {
                let (poly, errors) = fit.estimate(self.target, &group, self.budget)?;
                let degree = poly.degree();
                let claim =
                    Estimate::correlated(poly, errors, self.budget)?.best_claim(&before, self.budget)?;
                if let Some(claim) =
                    claim.filter(|claim| claim.chance < PROMISING && claim.poly.degree() == degree)
                {
                    found.push((group, Claim { chance: claim.chance + (tried as f64).ln(), ..claim }));
                }
            }
            if found.iter().any(|(_, claim)| claim.chance + self.tries < SURE) {
                break;
            }
        }
        found.retain(|(_, claim)| is_significant(claim.chance + self.tries) || is_simple(&claim.poly));
        found.sort_by(|a, b| a.1.chance.total_cmp(&b.1.chance));
        let mut taken: Vec<usize> = Vec::new();
        found.retain(|(group, claim)| {
            let is_taken = taken.is_empty()
                || claim.chance + self.tries < SURE && group.iter().all(|piece| !taken.contains(piece));
            if is_taken {
                taken.extend_from_slice(group);
            }
            is_taken
        });
        Ok(found)
    }

    /// Holds the claimed factors fixed, and fits the others again.
    /// `None` if there are no claims, or the product with them fits much worse than they predicted.
    fn fix(&self, state: &Claimed, claims: &[(Vec<usize>, Claim)]) -> Result<Option<Claimed>, Stopped> {
        /// The prediction is linear, and treats the claims as independent.
        const SLACK: f64 = 4.0;
        if claims.is_empty() {
            return Ok(None);
        }
        let (old, mut next) = (&state.fit.pieces, state.clone());
        let mut pieces = old[..state.claims.len()].to_vec();
        let mut predicted = state.fit.squares;
        for (group, claim) in claims {
            let scaled = self.target.scaling.apply(&claim.poly.map(|whole| DoubleDouble::from(whole)), 1);
            pieces.push(old[group[0]].fixed_at(scaled));
            predicted += claim.squares + claim.level.powi(2) * claim.poly.len() as f64;
            next.chance += claim.chance;
            next.claims.push(claim.clone());
        }
        let is_left = |index: &usize| claims.iter().all(|(group, _)| !group.contains(index));
        pieces.extend((state.claims.len()..old.len()).filter(is_left).map(|index| old[index].clone()));
        let fits = |next: &Claimed| next.fit.squares <= self.allowed.min(SLACK * predicted);
        let Some(next) = self.refit(&next, pieces)?.filter(fits) else { return Ok(None) };
        // Roots crowd together at high degree, so a fixed coefficient is no more evidence than one of the polynomial's own.
        let fixed: usize = claims.iter().map(|(_, claim)| claim.poly.len() - 1).sum();
        let least = state.chance + fixed as f64 * self.windows.quantile(0.25, next.fit.level()).ln();
        Ok(Some(Claimed { chance: next.chance.max(least), ..next }))
    }
}
