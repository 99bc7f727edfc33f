//! Where candidates come from. Nothing here judges one: `score` does, and says when to stop looking.
//!
//! | Source | Needs digits for |
//! |---|---|
//! | `lattice`: round the coefficients themselves to a common denominator, and factor that exactly | The whole product |
//! | `fitted`: find a structure, or take the user's, fit it, and round its factors one by one | Each factor |
//! | `fields`: over R, C or a number field, recognize the factors that `fitted` leaves in decimals | Each coefficient |
//! | `derived`: round the entries of a matrix, or the clusters of its eigenvalues or of roots alone | Each entry, or each factor |
//! | As typed | Nothing |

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

pub(super) use derived::all as derived;
pub(super) use fitted::search as by_fitting;
pub(super) use groups::split as by_roots;

use std::f64::consts::LOG10_2;

use lattice::Shown;

use super::candidate::{Candidate, ExactPart};
use super::contest::Contest;
use super::reading::{Core, CoreReading, Purpose};
use super::score::is_decisive;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::poly::FieldPoly;
use crate::problem::uncertainty::Writing;
use crate::solve::factors::Method;

/// The work for the exact factors as typed, beside a guess with decimals and beside one without: about 100 ms and
/// 0.1 ms. Only short factors could still win, and those are quick to find.
const WORK_AS_TYPED: [u64; 2] = [100_000_000, 100_000];

/// The coefficients of a factor of decimals may be this much shorter than they, by a common divisor such as 8.
const SHARED_DIGITS: f64 = 2.0;

/// Enters every candidate for `reading`.
pub(super) fn all<'a>(reading: &'a CoreReading, contest: &mut Contest<'a>, budget: &Budget) -> Result<()> {
    let options = reading.question.options;
    let at_first =
        |core: &Core| Shown { is_exact: core.writing != Writing::Rounded, witnesses: 2 * core.terms.len() };
    let mut shown: Vec<Shown> = reading.cores.iter().map(at_first).collect();
    let is_noisy = |core: &Core| {
        !core.terms.is_constant() && (core.writing != Writing::Exactly || options.tolerance.is_some())
    };
    if reading.is_searched() && reading.cores.iter().any(is_noisy) {
        let mut is_settled = false;
        if let Some(rounded) = within_limit(lattice::candidate(reading, &mut shown, budget))?.flatten() {
            is_settled = rounded.numerical.is_empty() && !options.states_error();
            is_settled &= is_decisive(reading, contest.enter(reading, rounded).score.chance);
        }
        if !is_settled {
            let witnesses = shown.iter().map(|side| side.witnesses).sum();
            contest.is_cut_short |=
                within_limit(fitted::search(reading, witnesses, contest, budget))?.is_none();
        }
    }
    let is_exact: Vec<bool> = shown.iter().map(|side| side.is_exact).collect();
    let guesses =
        contest.entrants.iter().filter(|entrant| entrant.candidate.is_guess && entrant.score.is_admitted);
    let quick = guesses.map(|guess| WORK_AS_TYPED[usize::from(guess.candidate.numerical.is_empty())]).min();
    let mut typed = match quick {
        Some(work) => within_limit(as_typed(reading, &is_exact, &budget.with_work(work)))?,
        None => Some(as_typed(reading, &is_exact, &budget.renewed())?),
    };
    // Exact factors may win, and must then be all there.
    let is_unfinished = |typed: &Candidate| typed.exact.iter().any(|part| !part.is_irreducible);
    if quick.is_some() && !reading.is_quotient() && typed.as_ref().is_some_and(is_unfinished) {
        typed = Some(as_typed(reading, &is_exact, &budget.renewed())?);
    }
    if let Some(typed) = typed.filter(|typed| reading.purpose != Purpose::Verbatim || typed.is_split(reading))
    {
        contest.enter(reading, typed);
    }
    Ok(())
}

/// The cores as typed: in exact factors if they split, and otherwise in decimals, unless a side `is_exact`.
fn as_typed(reading: &CoreReading, is_exact: &[bool], budget: &Budget) -> Result<Candidate> {
    budget.announce(|| "factoring the polynomial as typed".into());
    let with = |is_exact: &dyn Fn(usize) -> bool| {
        let exact = |(side, core): (usize, &'_ Core)| is_exact(side) || core.terms.is_constant();
        let cores = reading.cores.iter().enumerate();
        let polys: Vec<Option<&FieldPoly>> = cores.map(|each| exact(each).then_some(&each.1.typed)).collect();
        let mut candidate = Candidate::new(reading);
        candidate.add_cores(reading, &polys, Method::Modular, budget).map(|()| candidate)
    };
    if reading.question.is_rounded {
        return with(&|_| false);
    }
    // Dust shows that the other decimals were rounded too. An exact split of them is then no answer.
    if reading.cores.iter().any(|core| core.dust.is_some()) {
        return with(&|side| is_exact[side]);
    }
    let exact = with(&|_| true)?;
    // Over R or C, a factor that keeps all the digits would pass its rounding errors on as algebraic numbers.
    let digits = f64::from(reading.cores[0].digits);
    let keeps_digits = |part: &ExactPart| {
        part.poly.degree() > 1 && part.poly.height() as f64 * LOG10_2 > digits - SHARED_DIGITS
    };
    let is_spoiled = reading.question.options.wants_roots()
        && !reading.is_quotient()
        && exact.exact.iter().any(keeps_digits);
    if exact.is_split(reading) && !is_spoiled || !reading.is_searched() || !is_exact.contains(&false) {
        Ok(exact)
    } else {
        with(&|side| is_exact[side])
    }
}

/// `None` for a search that ended at a limit. Only a timeout or a cancellation is an error.
fn within_limit<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        outcome => outcome.map(Some),
    }
}
