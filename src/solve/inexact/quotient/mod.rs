//! Cancelling a quotient: exactly by a modular GCD, or within noise by the routes that factor an inexact polynomial.

mod answer;
pub(super) mod outcome;

pub use outcome::Cancellation;
pub(crate) use outcome::PlanePoint;

use answer::QuotientPrinter;

use super::candidate::{Candidate, Steps};
use super::full::{ROUNDING_LEVEL, moves_no_root};
use super::luck::is_significant;
use super::noise::Noise;
use super::reading::CoreReading;
use super::{cheap, full};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, ErrorKind, Result};
use crate::exact::gcd::{Gcd, gcd};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::numeric::structure::Piece;
use crate::poly::Poly;
use crate::problem::Quotient;
use crate::solve::factors::Method;
use crate::solve::options::InexactOptions;

/// Programs print four digits or more, so a shorter decimal was typed for what it says.
pub(super) const SHORT_DIGITS: u32 = 4;

/// For real coefficients.
pub(super) fn cancel(quotient: &Quotient, options: &InexactOptions) -> Result<Cancellation> {
    let (clock, tolerance) = (options.clock(), options.checked_tolerance()?);
    let printer = QuotientPrinter::new(quotient, options, &clock)?;
    let is_exact = quotient.is_exact || !printer.written.iter().any(Poly::has_decimals);
    if is_exact && tolerance.is_none() || printer.typed[0].primitive.is_zero() {
        return printer.exactly();
    }
    let readings = printer.written.each_ref().map(|side| CoreReading::without_dust(side).unhidden());
    let search =
        PairSearch { readings: &readings, tolerance, budget: &clock.with_work(limits::INEXACT_WORK) };
    let (rivals, is_cut_short) = search.rivals()?;
    let (mut rivals, doubtful): (Vec<_>, Vec<_>) =
        rivals.into_iter().partition(|rival| tolerance.is_some() || is_significant(rival.score()));
    rivals.sort_by(|a, b| {
        let (by_degree, by_support) =
            (common_degree(b).cmp(&common_degree(a)), a.support().total_cmp(&b.support()));
        if tolerance.is_some() { by_degree.then(by_support) } else { by_support.then(by_degree) }
    });
    if !rivals.first().is_some_and(Candidate::is_decisive) {
        let as_typed = search.as_typed()?;
        let degree = common_degree(&as_typed);
        if is_cut_short && degree == 0 && rivals.is_empty() {
            let error = Error::new(
                ErrorKind::Limit,
                "a numerical common factor of this size is past the limit on work and memory",
            );
            return Err(
                error.help("it needs digits enough to show its coefficients as fractions, or exact ones")
            );
        }
        // An exact common factor gives way only to a greater one, or to simpler fractions.
        rivals.retain(|rival| (common_degree(rival), rival.numerical.is_empty()) > (degree, false));
        if degree > 0 || search.is_typed_exactly() {
            rivals.push(as_typed);
        } else if rivals.is_empty() {
            rivals.push(search.undivided()?);
        }
    }
    for rival in &rivals {
        if let Some(mut answer) = printer.answer(&readings, rival)? {
            let is_greater = |other: &&Candidate| {
                common_degree(other) > common_degree(rival) && other.working.level <= ROUNDING_LEVEL
            };
            if let Some(other) = doubtful
                .iter()
                .find(is_greater)
                .map(|other| printer.answer(&readings, other))
                .transpose()?
                .flatten()
            {
                advise_tolerance(&other, &mut answer);
            }
            return Ok(answer);
        }
    }
    // Rounding took every rival past the tolerance.
    printer.answer(&readings, &search.undivided()?)?.map_or_else(|| printer.exactly(), Ok)
}

fn advise_tolerance(doubtful: &Cancellation, answer: &mut Cancellation) {
    let (degree, tolerance) = (doubtful.common().polynomial.degree(), 2.0 * doubtful.backward_error);
    /// A pole and a zero that differ in the second digit are plainly apart.
    const APART: f64 = 0.01;
    if tolerance > APART {
        return;
    }
    let note = format!(
        "a factor of degree {degree} would cancel within the rounding, but so few digits may fit by luck; \
         an error of {tolerance:.0e} can be allowed"
    );
    answer.notes.advise(NoteKind::Rounded, note, Setting::Tolerance);
}

fn common_degree(candidate: &Candidate) -> u64 {
    let exact = candidate.exact.iter().filter(|part| part.side.is_none()).map(|part| part.poly.degree());
    exact
        .chain(
            candidate.numerical.iter().filter(|piece| piece.side.is_none()).map(|piece| piece.poly.degree()),
        )
        .sum()
}

struct PairSearch<'a> {
    readings: &'a [CoreReading; 2],
    tolerance: Option<f64>,
    budget: &'a Budget<'a>,
}

impl PairSearch<'_> {
    /// Those with a common factor, and whether the full route ended at a limit.
    fn rivals(&self) -> std::result::Result<(Vec<Candidate>, bool), Stopped> {
        let mut found = Vec::new();
        let (first, second) = (self.readings[0].core.variables(), self.readings[1].core.variables());
        let is_whole = |reading: &CoreReading| reading.is_plainly_exact() && reading.is_within_doubles();
        if !first.iter().any(|variable| second.contains(variable))
            || self.tolerance.is_none() && self.readings.iter().all(is_whole)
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
        match full::search_pair(self.readings, &shapes, self.tolerance, self.budget, &mut found) {
            Err(Stopped::Limit) => Ok((found, true)),
            outcome => outcome.map(|()| (found, false)),
        }
    }

    /// One side as an integer polynomial, if it is whole or its digits support one. The evidence is added to `all`.
    fn round(
        &self,
        side: usize,
        shapes: &[Noise],
        all: &mut Candidate,
    ) -> std::result::Result<Option<Poly>, Stopped> {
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
    fn rounded(&self, shapes: &[Vec<Noise>; 2]) -> std::result::Result<Option<Candidate>, Stopped> {
        let mut candidate = Candidate::default();
        let Some(above) = self.round(0, &shapes[0], &mut candidate)? else { return Ok(None) };
        let Some(below) = self.round(1, &shapes[1], &mut candidate)? else { return Ok(None) };
        add_parts(&mut candidate, gcd(&above, &below, self.budget)?, Method::Lattice);
        let parts = || candidate.exact.iter().map(|part| &part.poly);
        let is_earned = candidate.working.claims.iter().all(|claim| cheap::are_earned(parts(), claim));
        let windows = shapes[0][0].windows(&self.readings[0]).with(shapes[1][0].windows(&self.readings[1]));
        candidate.weigh(&windows, candidate.working.level.max(1.0));
        Ok(is_earned.then_some(candidate))
    }

    /// Whether each side is whole, or has decimals that are too short to be rounded or too far apart for doubles.
    fn is_typed_exactly(&self) -> bool {
        let is_short =
            |reading: &CoreReading| reading.core.coefficients().all(|value| value.digits < SHORT_DIGITS);
        self.readings.iter().all(|reading| reading.is_plainly_exact() || is_short(reading))
            || !self.readings.iter().all(CoreReading::is_in_range)
    }

    fn as_typed(&self) -> std::result::Result<Candidate, Stopped> {
        let (mut candidate, budget) = (Candidate::default(), self.budget.renewed());
        let (above, below) = (self.readings[0].primitive(&budget)?, self.readings[1].primitive(&budget)?);
        add_parts(&mut candidate, gcd(&above, &below, &budget)?, Method::Modular);
        Ok(candidate)
    }

    /// With nothing cancelled. Each side is exact if its own digits support that.
    fn undivided(&self) -> std::result::Result<Candidate, Stopped> {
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
