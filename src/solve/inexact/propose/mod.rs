//! Where candidates come from. Nothing here judges one: `score` does, and says when to stop looking.
//!
//! | Source | Needs digits for |
//! |---|---|
//! | `lattice`: round the coefficients themselves to a common denominator, and factor that exactly | The whole product |
//! | `fitted`: find a structure, or take the user's, fit it, and round its factors one by one | Each factor |
//! | `fields`: over R, C or a number field, recognize the factors that `fitted` leaves in decimals | Each coefficient |
//! | `derived`: round the entries of a matrix, or the clusters of its eigenvalues or of roots alone | Each entry, or each factor |
//! | `typed`: take the decimals as they stand | Nothing |
//!
//! `fitted` takes its starts from `structures` and `given`. `claims` then fixes one exact factor after another, which
//! `rounder` picks among the `groups` of pieces. Every source rounds with `rounding`, which discounts `ties`.

mod claims;
mod derived;
mod fields;
mod fitted;
mod given;
mod groups;
mod lattice;
mod rounder;
mod rounding;
mod structures;
pub(in crate::solve) mod ties;
mod typed;

pub(super) use derived::from_derivation;
pub(super) use fitted::by_fitting;
pub(super) use groups::split_into_roots;

use lattice::Shown;

use super::contest::{Contest, Entrant};
use super::reading::{Core, CoreReading, Purpose};
use super::score::is_decisive;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::problem::uncertainty::Writing;

/// Enters every candidate for `reading`.
pub(super) fn all<'a>(reading: &'a CoreReading, contest: &mut Contest<'a>, budget: &Budget) -> Result<()> {
    let has_tolerance = reading.question.options.tolerance.is_some();
    let is_noisy =
        |core: &Core| !core.terms.is_constant() && (core.writing != Writing::Exactly || has_tolerance);
    let mut shown: Vec<Shown> = reading.cores.iter().map(Shown::as_written).collect();
    if reading.is_searched() && reading.cores.iter().any(is_noisy) {
        guesses(reading, &mut shown, contest, budget)?;
    }
    let is_exact: Vec<bool> = shown.iter().map(|side| side.is_exact).collect();
    if let Some(typed) = typed::beside_guesses(reading, &is_exact, contest, budget)?
        && (reading.purpose != Purpose::Verbatim || typed.is_split(reading))
    {
        contest.enter(reading, typed);
    }
    Ok(())
}

/// Enters what the lattice finds, and then what fits find, unless the lattice leaves no doubt.
fn guesses<'a>(
    reading: &'a CoreReading,
    shown: &mut [Shown],
    contest: &mut Contest<'a>,
    budget: &Budget,
) -> Result<()> {
    if let Some(rounded) = within_limit(lattice::candidate(reading, shown, budget))?.flatten() {
        let Entrant { candidate, score, .. } = contest.enter(reading, rounded);
        // Within an error that the user has stated, a finer factorization would still win.
        if candidate.is_all_exact()
            && is_decisive(reading, score.chance)
            && !reading.question.options.states_error()
        {
            return Ok(());
        }
    }
    let witnesses = shown.iter().map(|side| side.witnesses).sum();
    contest.is_cut_short |= within_limit(by_fitting(reading, witnesses, contest, budget))?.is_none();
    Ok(())
}

/// `None` for a search that ended at a limit. Only a timeout or a cancellation is an error.
fn within_limit<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        outcome => outcome.map(Some),
    }
}
