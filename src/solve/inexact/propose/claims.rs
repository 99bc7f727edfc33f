//! Making the factors of a fit exact, one group at a time. Each is then held fixed, and the rest gain digits.

use super::groups::{GroupClaim, MeasuredPieces, merge, split_into_roots};
use super::rounder::GroupRounder;
use crate::budget::{Budget, Stopped};
use crate::number::Precise;
use crate::numeric::norm;
use crate::numeric::structure::{FittedProduct, FloatPoly, Piece, Target};
use crate::poly::{FieldPoly, Poly};
use crate::priors::{HIDDEN_TIE_ODDS, HIDDEN_TIE_ODDS_IN_A_FACTOR, OUTLIER};
use crate::solve::inexact::candidate::Claim;
use crate::solve::inexact::score::{is_significant, prior_of_tied, weakest_rounding};

/// Beyond this degree, taking a factor apart into its roots takes seconds, and they have few digits.
const SPLIT_DEGREE: u64 = 200;
/// More roots than this are not tried one at a time, which may take a fit for each pair of them.
const MOST_SINGLE_ROOTS: usize = 48;

/// A fit whose first pieces are fixed, one for each of `claims`.
#[derive(Clone)]
pub(super) struct Claimed {
    pub(super) fit: FittedProduct,
    pub(super) claims: Vec<Claim>,
}

pub(super) struct Claimer<'a> {
    pub(super) target: &'a Target,
    pub(super) rounder: GroupRounder<'a>,
    /// The squared residuals that the tolerance allows.
    pub(super) allowed: f64,
    pub(super) budget: &'a Budget<'a>,
}

impl Claimer<'_> {
    /// In one variable, `fit` and the result have one free piece for each multiplicity.
    pub(super) fn make_exact(&self, fit: FittedProduct) -> Result<Claimed, Stopped> {
        let state = self.claim_with_roots(Claimed { fit, claims: Vec::new() })?;
        match self.pruned(&state)? {
            Some(sparse) => self.claim_with_roots(sparse),
            None => Ok(state),
        }
    }

    /// The fit without the terms that are within their error of zero, if there are any and it is about as good.
    fn pruned(&self, state: &Claimed) -> Result<Option<Claimed>, Stopped> {
        let fit = &state.fit;
        // A polynomial that is not split keeps the terms that it was given.
        if !fit.is_split() {
            return Ok(None);
        }
        let (mut pieces, mut dropped) = (fit.pieces.clone(), 0);
        for (index, piece) in pieces.iter_mut().enumerate().skip(state.claims.len()) {
            let (values, errors) = fit.estimate(self.target, &[index], self.budget)?;
            let least = errors
                .chunks(errors.len() / values.len())
                .map(|parts| OUTLIER * fit.level() * norm(&parts[0]));
            let mut verdicts =
                values.coefficients().zip(least).map(|(value, least)| value.magnitude() > least);
            let kept = piece.poly.filtered(|_, _| verdicts.next() == Some(true));
            if kept.degree() == piece.poly.degree() && kept.len() > 1 {
                dropped += piece.poly.len() - kept.len();
                *piece = piece.replaced_by(kept);
            }
        }
        if dropped == 0 {
            return Ok(None);
        }
        let allowed = self.allowed.min(fit.squares + (OUTLIER * fit.level()).powi(2) * dropped as f64);
        Ok(self.refit(state, pieces)?.filter(|sparse| sparse.fit.squares <= allowed))
    }

    /// In one variable, what is not exact as a whole is taken apart into its roots, and tried again.
    pub(super) fn claim_with_roots(&self, state: Claimed) -> Result<Claimed, Stopped> {
        let mut state = self.claim_all(state)?;
        // The parts of a quotient are wanted whole.
        if self.target.only_variable().is_none()
            || self.target.partner.is_some()
            || state.fit.pieces.iter().any(|piece| piece.poly.degree() > SPLIT_DEGREE)
        {
            return Ok(state);
        }
        loop {
            let roots = split_into_roots(&state.fit.pieces, true, self.budget)?;
            if roots.len() == state.fit.pieces.len() {
                return Ok(state);
            }
            let Some(apart) = self.refit(&state, roots.clone())? else { return Ok(state) };
            let is_ill_conditioned = apart.fit.is_ill_conditioned();
            let mut apart = self.claim_all(apart)?;
            if apart.claims.len() == state.claims.len()
                && is_ill_conditioned
                && roots.len() <= MOST_SINGLE_ROOTS
            {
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
        let rounder = GroupRounder { tries: self.rounder.tries + (roots.len() as f64).ln(), ..self.rounder };
        let claimer = Self { rounder, ..*self };
        for index in state.claims.len()..roots.len() {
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

    /// Follows the best claims. One that is too weak to stand alone is kept only if all the rest become exact too.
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
            state = next;
            let is_complete = state.claims.len() == state.fit.pieces.len();
            if is_complete && !is_significant(weakest_rounding(&state.claims, false)) {
                self.weigh_again(&mut state)?;
            }
            if is_significant(weakest_rounding(&state.claims, is_complete)) {
                kept = state.clone();
            }
        }
    }

    /// Gives each weak claim the chance that it has once all the others are known. The others may be tied to the
    /// claim, and are then no evidence. So it gains no more than the odds against a tie.
    fn weigh_again(&self, state: &mut Claimed) -> Result<(), Stopped> {
        let weak = (0..state.claims.len() - 1).filter(|&index| !is_significant(state.claims[index].chance));
        for index in weak.collect::<Vec<_>>() {
            let (mut pieces, mut claims) = (state.fit.pieces.clone(), state.claims.clone());
            let (piece, own) = (pieces.remove(index), claims.remove(index));
            pieces.push(piece.replaced_by(piece.poly.clone()));
            let Some(fit) = FittedProduct::new(self.target, pieces, self.budget)? else { continue };
            let again = self.claims(&Claimed { fit, claims })?.pop().filter(|again| again.1.poly == own.poly);
            let if_tied = own.chance + prior_of_tied(&own) - self.hidden_tie_odds(&state.fit).ln();
            state.claims[index].chance = again.map_or(own.chance, |again| again.1.chance.max(if_tied));
        }
        Ok(())
    }

    fn hidden_tie_odds(&self, fit: &FittedProduct) -> f64 {
        let is_factor = self.target.only_variable().is_none() && fit.is_split();
        if is_factor { HIDDEN_TIE_ODDS_IN_A_FACTOR } else { HIDDEN_TIE_ODDS }
    }

    fn claims(&self, Claimed { fit, claims }: &Claimed) -> Result<Vec<GroupClaim>, Stopped> {
        let estimate = |group: &[usize], budget: &Budget| fit.estimate(self.target, group, budget).map(Some);
        let measured = MeasuredPieces {
            pieces: &fit.pieces,
            squares: fit.squares,
            freedom: fit.freedom,
            estimate: &estimate,
        };
        // Rounding the whole polynomial to fractions is left to `lattice`, which knows how its digits were typed.
        let skips_whole = fit.pieces[0].multiplicity == 1 && fit.freedom == 0;
        GroupRounder { hidden_tie_odds: self.hidden_tie_odds(fit), skips_whole, ..self.rounder }
            .claims(&measured, claims)
    }

    /// Holds the claimed factors fixed, and fits the others again.
    /// `None` if there are no claims, or the product with them fits much worse than they predicted.
    fn fix(&self, state: &Claimed, claims: &[GroupClaim]) -> Result<Option<Claimed>, Stopped> {
        /// The prediction is linear, and treats the claims as independent.
        const SLACK: f64 = 4.0;
        if claims.is_empty() {
            return Ok(None);
        }
        let (old, mut next) = (&state.fit.pieces, state.clone());
        let mut pieces = old[..state.claims.len()].to_vec();
        let mut predicted = state.fit.squares;
        for (group, claim) in claims {
            let floats = floats_of(&claim.poly, self.target.poly.is_long());
            predicted += claim.squares + claim.level.powi(2) * floats.len() as f64;
            pieces.push(old[group[0]].fixed_at(self.target.scaling.apply(&floats)));
            next.claims.push(claim.clone());
        }
        let is_left = |index: &usize| claims.iter().all(|(group, _)| !group.contains(index));
        pieces.extend((state.claims.len()..old.len()).filter(is_left).map(|index| old[index].clone()));
        Ok(self.refit(&next, pieces)?.filter(|next| next.fit.squares <= self.allowed.min(SLACK * predicted)))
    }
}

/// With the largest coefficient near 1.
fn floats_of(poly: &FieldPoly, is_long: bool) -> FloatPoly {
    let shift = -(poly.height() as i64);
    let term = |(monomial, ())| {
        let value = Precise::new(&poly.number_at(&monomial).map(Into::into), shift, is_long);
        (monomial, value)
    };
    Poly { layout: poly.layout(), terms: poly.support().terms.into_iter().map(term).collect() }
}
