//! The candidates for a real quotient: by the cheap route, by the full route, as typed, and undivided.

use crate::budget::{Budget, Stopped};
use crate::exact::gcd::{Gcd, gcd};
use crate::numeric::structure::Piece;
use crate::poly::Poly;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Steps};
use crate::solve::inexact::cheap;
use crate::solve::inexact::full::{self, moves_no_root};
use crate::solve::inexact::noise::Noise;
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::search::within_limit;

/// Programs print four digits or more, so a shorter decimal is meant exactly.
pub(in crate::solve::inexact) const SHORT_DIGITS: u32 = 4;

pub(super) fn common_degree(candidate: &Candidate) -> u64 {
    let exact = candidate.exact.iter().map(|part| (part.side, part.poly.degree()));
    let numerical = candidate.numerical.iter().map(|piece| (piece.side, piece.poly.degree()));
    exact.chain(numerical).filter(|(side, _)| side.is_none()).map(|(_, degree)| degree).sum()
}

pub(super) struct PairSearch<'a> {
    pub(super) readings: &'a [CoreReading; 2],
    pub(super) tolerance: Option<f64>,
    pub(super) budget: &'a Budget<'a>,
}

impl PairSearch<'_> {
    /// The candidates with a common factor, and whether the full route ended at a limit.
    pub(super) fn rivals(&self) -> Result<(Vec<Candidate>, bool), Stopped> {
        let mut found = Vec::new();
        let (first, second) = (self.readings[0].core.variables(), self.readings[1].core.variables());
        if !first.iter().any(|variable| second.contains(variable))
            || self.tolerance.is_none() && self.readings.iter().all(CoreReading::is_noiseless)
        {
            return Ok((found, false));
        }
        let shapes = self.readings.each_ref().map(|reading| Noise::shapes_among(reading, self.readings));
        if let Some(rounded) = self.rounded(&shapes)? {
            let is_clear = rounded.is_clear();
            found.extend(Some(rounded).filter(|rounded| common_degree(rounded) > 0));
            if is_clear && self.tolerance.is_none() {
                return Ok((found, false));
            }
        }
        let outcome = full::search_pair(self.readings, &shapes, self.tolerance, self.budget, &mut found);
        Ok((found, within_limit(outcome)?.is_none()))
    }

    /// One side as an integer polynomial, if it is whole or its digits support one. The evidence is added to `all`.
    fn round(&self, side: usize, shapes: &[Noise], all: &mut Candidate) -> Result<Option<Poly>, Stopped> {
        let reading = &self.readings[side];
        if reading.core.is_constant() || reading.is_plainly_exact() {
            return reading.primitive(self.budget).map(Some);
        }
        let Some((claim, noise)) = cheap::claim(reading, shapes, self.budget)? else { return Ok(None) };
        if self.tolerance.is_none() && !moves_no_root(noise.shape, claim.level, noise.relative(reading)) {
            return Ok(None);
        }
        all.chance = Some(all.chance.unwrap_or(0.0) + claim.chance);
        all.noise = all.noise.max(claim.level * noise.relative(reading));
        all.working =
            Steps { shape: Some(noise.shape), level: claim.level, ..std::mem::take(&mut all.working) };
        all.working.claims.push(claim.clone());
        Ok(Some(claim.poly))
    }

    /// The cheap route: the exact common factor of two integer polynomials.
    fn rounded(&self, shapes: &[Vec<Noise>; 2]) -> Result<Option<Candidate>, Stopped> {
        let mut candidate = Candidate::default();
        let Some(above) = self.round(0, &shapes[0], &mut candidate)? else { return Ok(None) };
        let Some(below) = self.round(1, &shapes[1], &mut candidate)? else { return Ok(None) };
        add_parts(&mut candidate, gcd(&above, &below, self.budget)?, Method::Lattice);
        let parts = || candidate.exact.iter().map(|part| &part.poly);
        let is_supported =
            candidate.working.claims.iter().all(|claim| cheap::are_each_supported(parts(), claim));
        let windows = shapes[0][0].windows(&self.readings[0]).with(shapes[1][0].windows(&self.readings[1]));
        candidate.weigh(&windows, candidate.working.level.max(1.0));
        Ok(is_supported.then_some(candidate))
    }

    /// Whether each side is whole, or has decimals that are too short to be rounded or too far apart for doubles.
    pub(super) fn is_typed_exactly(&self) -> bool {
        let is_short =
            |reading: &CoreReading| reading.core.coefficients().all(|value| value.digits < SHORT_DIGITS);
        self.readings.iter().all(|reading| reading.is_plainly_exact() || is_short(reading))
            || !self.readings.iter().all(CoreReading::is_in_range)
    }

    pub(super) fn as_typed(&self) -> Result<Candidate, Stopped> {
        let (mut candidate, budget) = (Candidate::default(), self.budget.renewed());
        let (above, below) = (self.readings[0].primitive(&budget)?, self.readings[1].primitive(&budget)?);
        add_parts(&mut candidate, gcd(&above, &below, &budget)?, Method::Modular);
        Ok(candidate)
    }

    /// With nothing cancelled. Each side is exact if its own digits support that.
    pub(super) fn undivided(&self) -> Result<Candidate, Stopped> {
        let mut candidate = Candidate::default();
        for (side, reading) in self.readings.iter().enumerate() {
            let shapes = Noise::shapes_among(reading, self.readings);
            match self.round(side, &shapes, &mut candidate)? {
                Some(poly) => candidate.add_part(poly, Some(side), Method::Lattice),
                None => {
                    candidate.numerical.push(Piece::new(reading.floats().0, 1).on_side(side));
                    candidate.noise = candidate.noise.max(shapes[0].relative(reading));
                }
            }
        }
        Ok(candidate)
    }
}

fn add_parts(candidate: &mut Candidate, Gcd { divisor, cofactors: [above, below] }: Gcd, method: Method) {
    for (poly, side) in [(divisor, None), (above, Some(0)), (below, Some(1))] {
        candidate.add_part(poly, side, method);
    }
}
