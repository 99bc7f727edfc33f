//! Both routes and the polynomial as typed, and the order in which their answers are preferred.

use super::candidate::{Candidate, ExactPart, Steps};
use super::cheap;
use super::full::FullRoute;
use super::noise::Noise;
use super::reading::CoreReading;
use crate::budget::{Budget, Stopped};
use crate::number::Literal;
use crate::numeric::structure::Piece;
use crate::solve::factors::Method;

/// The candidates for one reading.
#[derive(Default)]
pub(super) struct Rivals {
    pub(super) candidates: Vec<Candidate>,
    /// Whether the full route ended at a limit, so that a better answer may have been missed.
    pub(super) is_cut_short: bool,
}

/// Tries the cheap route, and then the full route unless the cheap one leaves no doubt.
pub(super) fn rivals(
    reading: &CoreReading,
    tolerance: Option<f64>,
    given: &[Piece],
    budget: &Budget,
) -> Result<Rivals, Stopped> {
    let mut rivals = Rivals::default();
    // Whole numbers have no noise, unless a tolerance says so or they have been through doubles.
    let is_settled = reading.core.is_constant() || tolerance.is_none() && reading.is_noiseless();
    if is_settled || tolerance.is_some() && reading.is_plainly_exact() {
        rivals.candidates.push(without_dust(reading, budget)?);
    }
    if is_settled {
        return Ok(rivals);
    }
    let shapes = Noise::shapes(reading);
    rivals.candidates.extend(within_limit(cheap::candidate(reading, &shapes, budget))?.flatten());
    if tolerance.is_none() && rivals.candidates.iter().any(Candidate::is_clear) {
        return Ok(rivals);
    }
    if !reading.dropped.is_empty() {
        let as_typed = within_limit(cheap::as_typed(reading, budget))?;
        rivals.candidates.extend(as_typed.filter(|found| found.count() > 1));
    }
    let route = FullRoute { reading, tolerance, given, budget };
    rivals.is_cut_short = within_limit(route.run(&shapes, &mut rivals.candidates))?.is_none();
    Ok(rivals)
}

/// `None` for a search that ended at a limit. Only a timeout or a cancellation is an error.
pub(super) fn within_limit<T>(outcome: Result<T, Stopped>) -> Result<Option<T>, Stopped> {
    match outcome {
        Err(Stopped::Limit) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The exact factors of a core with no noise of its own. The evidence is that the dropped terms were so small.
fn without_dust(reading: &CoreReading, budget: &Budget) -> Result<Candidate, Stopped> {
    let least = reading.core.coefficients().map(Literal::log2).fold(f64::MAX, f64::min);
    let chance = reading
        .dropped
        .iter()
        .map(|dust| (dust.log2() - least).min(0.0) * std::f64::consts::LN_2)
        .reduce(|a, b| a + b);
    Ok(Candidate { chance, ..cheap::as_typed(reading, budget)? })
}

/// For an explanation: adds the steps of the full route to an answer from the cheap route, if the full route
/// quickly finds the same factors.
pub(super) fn with_second_opinion(
    reading: &CoreReading,
    candidate: &Candidate,
    budget: &Budget,
) -> Candidate {
    /// About a second.
    const WORK: u64 = 1_000_000_000;
    let (mut candidate, mut others) = (candidate.clone(), Vec::new());
    if candidate.exact.iter().all(|part| part.method == Method::Lattice)
        && candidate.count() > 1
        && candidate.numerical.is_empty()
    {
        let route = FullRoute { reading, tolerance: None, given: &[], budget: &budget.with_work(WORK) };
        // A limit or a timeout only shortens the explanation.
        route.run(&Noise::shapes(reading), &mut others).ok();
    }
    let has = |other: &Candidate, part: &ExactPart| {
        other.exact.iter().any(|own| own.poly == part.poly && own.multiplicity == part.multiplicity)
    };
    if let Some(other) = others.into_iter().find(|other| candidate.exact.iter().all(|part| has(other, part)))
    {
        let Steps { distinct, forms, newton, claims, .. } = other.working;
        candidate.working.claims.extend(claims);
        candidate.working = Steps { distinct, forms, newton, is_second_opinion: true, ..candidate.working };
    }
    candidate
}

/// Sorts the best first. With a tolerance that is the most factored, and without one the best supported.
pub(super) fn rank(candidates: &mut [(&CoreReading, Candidate)], has_tolerance: bool) {
    candidates.sort_by(|a, b| {
        let (by_fineness, by_support) =
            (fineness(b).cmp(&fineness(a)), a.1.support().total_cmp(&b.1.support()));
        let by_exactness = b.1.numerical.is_empty().cmp(&a.1.numerical.is_empty());
        if has_tolerance {
            by_fineness.then(by_exactness).then(a.0.dropped.len().cmp(&b.0.dropped.len())).then(by_support)
        } else {
            by_support.then(by_exactness).then(by_fineness)
        }
    });
}

/// How far a candidate is factored, and then how far by repeated factors.
fn fineness((reading, candidate): &(&CoreReading, Candidate)) -> (u64, u64) {
    let (repeats, plain) = (candidate.repeats(), reading.layout().degree(&reading.monomial));
    // In one variable everything splits over the reals, and only repeated roots are structure.
    let factors = if reading.core.variables().len() == 1 {
        repeats + plain.saturating_sub(1)
    } else {
        candidate.count().max(candidate.pieces) + plain
    };
    (factors, repeats)
}
