//! The next factors to make exact: the groups of pieces that round best.

use std::rc::Rc;

use super::fields::Recognizer;
use super::groups::{GroupClaim, MeasuredPieces, groups_by_size};
use super::rounding::{Earlier, Estimate};
use crate::budget::{Budget, Stopped};
use crate::priors::{HIDDEN_TIE_ODDS, THRESHOLD};
use crate::solve::inexact::candidate::Claim;
use crate::solve::inexact::noise::Noise;
use crate::solve::inexact::score::is_significant;

/// A claim too weak to stand alone is followed up if its chance is below `e^-1`.
const PROMISING: f64 = -1.0;

#[derive(Clone, Copy)]
pub(super) struct GroupRounder<'a> {
    pub(super) noises: &'a [Rc<Noise>],
    /// What the lattice found. A fit that rounds to the same needs no evidence of its own.
    pub(super) known: &'a [Claim],
    /// The logarithm of the number of fits that this one was chosen from.
    pub(super) tries: f64,
    pub(super) hidden_tie_odds: f64,
    /// Whether the product of all the pieces is left out.
    pub(super) skips_whole: bool,
    /// If there is one, it is asked where no fractions fit.
    pub(super) recognizer: Option<&'a Recognizer<'a>>,
    pub(super) budget: &'a Budget<'a>,
}

impl<'a> GroupRounder<'a> {
    pub(super) fn new(noises: &'a [Rc<Noise>], budget: &'a Budget) -> Self {
        Self {
            noises,
            known: &[],
            tries: 0.0,
            hidden_tie_odds: HIDDEN_TIE_ODDS,
            skips_whole: false,
            recognizer: None,
            budget,
        }
    }

    /// The best claim, and any sure ones on other pieces. Those each stand alone, so they are fixed in one step.
    pub(super) fn claims(&self, fit: &MeasuredPieces, claims: &[Claim]) -> Result<Vec<GroupClaim>, Stopped> {
        let earlier = self.earlier(fit, claims);
        let mut found: Vec<GroupClaim> = Vec::new();
        let mut tried = 0;
        for mut groups in groups_by_size(fit.pieces) {
            groups.retain(|group| !self.skips_whole || group.len() < fit.pieces.len());
            tried += groups.len();
            let tries = self.tries + (tried as f64).ln();
            for group in groups {
                found.extend(self.claim(fit, &group, &earlier, tries)?.map(|claim| (group, claim)));
            }
            if found.iter().any(|(_, claim)| is_sure(claim)) {
                break;
            }
        }
        if let Some(recognizer) =
            self.recognizer.filter(|_| !found.iter().any(|own| is_significant(own.1.chance)))
        {
            found.extend(recognizer.claims(fit, claims, self.tries)?);
        }
        found.sort_by(|a, b| a.1.chance.total_cmp(&b.1.chance));
        let mut taken: Vec<usize> = Vec::new();
        found.retain(|(group, claim)| {
            let is_taken =
                taken.is_empty() || is_sure(claim) && group.iter().all(|piece| !taken.contains(piece));
            if is_taken {
                taken.extend_from_slice(group);
            }
            is_taken
        });
        Ok(found)
    }

    fn earlier(&self, fit: &MeasuredPieces, claims: &[Claim]) -> Earlier<'a> {
        let rational = claims.iter().filter(|claim| claim.algebraic.is_none());
        let mut denominators: Vec<_> =
            rational.map(|claim| claim.poly.real().leading_coefficient().clone()).collect();
        denominators.sort();
        denominators.dedup();
        Earlier {
            squares: fit.squares,
            count: fit.freedom,
            denominators,
            hidden_tie_odds: self.hidden_tie_odds,
            ..Earlier::nothing(self.noises)
        }
    }

    /// The rounding of one group, if it is promising. `tries` is the logarithm of the number of groups that were
    /// tried, which is Bonferroni's correction to its chance.
    fn claim(
        &self,
        fit: &MeasuredPieces,
        group: &[usize],
        earlier: &Earlier,
        tries: f64,
    ) -> Result<Option<Claim>, Stopped> {
        let Some((poly, errors)) = (fit.estimate)(group, self.budget)? else { return Ok(None) };
        let estimate = Estimate::correlated(&poly, errors, self.budget)?;
        let Some(claim) = estimate.best_claim(earlier, self.budget)? else { return Ok(None) };
        let same = self.known.iter().filter(|known| known.poly == claim.poly);
        let chance = same.fold(claim.chance + tries, |least, known| least.min(known.chance));
        let is_promising = chance < PROMISING && claim.poly.degree() == poly.degree();
        Ok(is_promising.then_some(Claim { independent: claim.independent + tries, chance, ..claim }))
    }
}

/// Whether a claim is significant, and for independent coefficients would be so twice over.
fn is_sure(claim: &Claim) -> bool {
    claim.independent < 2.0 * THRESHOLD.ln() && is_significant(claim.chance)
}
