//! Whether a sound computation could have printed the inputs.
//!
//! Printed digits excuse only an error that they can account for. It takes a *witness*: values that round to the
//! printed ones, and that are the true factors or have the backward error of doubles. A looser bound would excuse
//! nearly anything where the roots are ill conditioned.
//!
//! | Step | File |
//! |---|---|
//! | Bound the values that round to each input | `printed` |
//! | Move the inputs toward the true factors, and test their product | `true_factors`, `snap`, `residual` |
//! | Failing that, try to prove that there is no witness | `refute` |
//! | Failing that, search for one by Gauss-Newton | `search` |

mod printed;
mod refute;
mod residual;
mod search;
mod snap;
mod true_factors;

use printed::{Printed, Unrounded, written_degree};
use refute::is_refuted;
pub(super) use residual::WeightedNorm;
use search::WitnessSearch;
use snap::{Snap, snap};
use true_factors::true_factors;

use super::roots::truth::TrueRoots;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;
use crate::problem::{HalfUnits, Problem};
use crate::solve::factors::Factor;

/// The product of the true factors, as far as the digits let the inputs move toward them, may be off by 2^2 times
/// the default tolerance in a small coefficient.
const WITNESS_LENIENCY_BITS: f64 = 2.0;
/// Word multiplications for Gauss-Newton, all of which a wrong input wastes: a few seconds.
const DESCENT_WORK: u64 = 5_000_000_000;

/// Tries the true factors as a witness, and then searches for one. An error means that the search was stopped.
/// `factors` and `roots` are the exact ones, as far as they are known.
/// `stray` receives the approximation that is furthest beyond its digits, even if the search is then stopped.
pub(super) fn has_witness(
    problem: &Problem,
    factors: &[Factor],
    roots: Option<&TrueRoots>,
    has_constant: bool,
    stray: &mut Option<usize>,
    clock: &Budget,
) -> Result<bool> {
    let half_units = HalfUnits::new(problem);
    let given = problem.approximations.iter().chain(problem.constants.iter().filter(|_| has_constant));
    let inputs: Vec<_> = given.map(|each| Printed::new(each, &half_units)).collect();
    let all: Vec<&Printed> = inputs.iter().collect();
    let degree = written_degree(&all);
    if degree < problem.polynomial.degree() {
        return Ok(false);
    }
    let budget = &clock.with_work(limits::SEARCH_WORK);
    let norm = WeightedNorm::new(problem, WITNESS_LENIENCY_BITS, clock)?;
    let layout = problem.layout().holding(degree);
    let search = WitnessSearch { inputs: &all, pinned: &[], norm: &norm, layout, has_constant, budget };

    let targets = true_factors(problem, factors, roots, budget)?;
    let snapped = targets.map(|targets| snap(problem, &inputs, &targets, has_constant));
    *stray = snapped.as_ref().and_then(|snapped| snapped.stray);
    if let Some(snapped) = &snapped
        && stray.is_none()
        && search.confirms(snapped.offsets.clone())?
    {
        return Ok(true);
    }
    let norm = &WeightedNorm::of_doubles(problem, WITNESS_LENIENCY_BITS, budget)?;
    if let Some(roots) = roots.filter(|_| degree == problem.polynomial.degree())
        && is_refuted(&inputs, roots, norm, budget)?
    {
        return Ok(false);
    }
    let search = WitnessSearch { norm, budget: &clock.with_work(DESCENT_WORK), ..search };
    if let Some(snapped) = &snapped
        && descend_unsettled(&search, snapped)?
    {
        return Ok(true);
    }
    search.descend()
}

/// Searches with the settled inputs held at their true factors. One cluster among many roots is then a small problem.
fn descend_unsettled(search: &WitnessSearch, snapped: &Snap) -> Result<bool> {
    let (mut moving, mut settled) = (Vec::new(), Vec::new());
    for ((&input, offsets), &is_settled) in
        search.inputs.iter().zip(&snapped.offsets).zip(&snapped.is_settled)
    {
        if is_settled { settled.push(input.moved(offsets)) } else { moving.push(input) }
    }
    if moving.is_empty() || settled.len() <= moving.len() {
        return Ok(false);
    }
    let pinned = Unrounded::product(search.layout, settled.iter(), written_degree(&moving), search.budget)?;
    WitnessSearch { inputs: &moving, pinned: &[pinned], ..*search }.descend()
}
